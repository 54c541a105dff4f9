import assert from "node:assert/strict";
import { test } from "node:test";

import { mote } from "../support";
import { checkScripts, checkerFor, tokenize } from "./tokenize";

const check = checkerFor("wrench");

test("every keyword has a colour", async () => {
  const keywords = `blank break case continue default do else enum export false float for function
    goto if int new null return struct switch true unit var while`;
  for (const keyword of keywords.split(/\s+/)) {
    const [token] = await tokenize("wrench", keyword);
    assert.match(String(token?.scopes), /^(keyword|storage|constant)\./, keyword);
  }
  await check("newer = units + format;", "variable", ["newer", "units", "format"]);
});

test("yield is a keyword only when it is called", async () => {
  await check("yield (1); var yield = 2;", "keyword.control", ["yield"]);
});

test("functions and types", async () => {
  const source = "function f(a) { g(); } unit u {} struct S {} enum E { A } enum {} s = new S(1);";
  await check(source, "entity.name.function", ["f", "g", "u"]);
  await check(source, "entity.name.type", ["S", "E", "S"]);
});

test("qualified names", async () => {
  const source = "::total = math::abs(io::O_RDWR); case Mode::default: break;";
  await check(source, "entity.name.namespace", ["math", "io", "Mode"]);
  await check(source, "entity.name.function", ["abs"]);
  await check(source, "variable.other.constant", ["O_RDWR", "default"]);
  await check(source, "variable.other.global", ["total"]);
});

test("an intrinsic follows its dot directly", async () => {
  const source = "a._count, a._exists(k), a. _hash, a._counter";
  await check(source, "keyword", ["_count", "_exists"]);
  await check(source, "variable.other.property", ["_hash", "_counter"]);
});

test("labels", async () => {
  await check("top: // a\n  end:\ngoto top;", "entity.name.label", ["top", "end", "top"]);
  await check("default:\ncase A:\nfor (v : a) h = {\n  KEY: 1,\n};", "entity.name.label", []);
});

test("a number is one to the grammar if it is one to the program", async () => {
  const good = ["0", "12", "017", "0xFf", "0b101", "1.5", ".5", "5.", "2f", "0.5F", "5.f", "09.5"];
  const bad = ["0XFF", "09", "0b12", "1e3", "1.5e3", ".5x", "3rd"];
  for (const text of [...good, ...bad]) {
    const [source, isGood] = [`a1 = ${text};`, good.includes(text)];
    await check(source, isGood ? "constant.numeric" : "invalid", [text]);
    assert.equal(mote(["fmt", "a.w"], { "a.w": source }).status === 0, isGood, text);
  }
});

test("operators", async () => {
  const operators = ["<<=", ">>", "&=", "&&", "|", "^=", "~", "!=", "++"];
  await check(operators.join(" a "), "keyword.operator", operators);
});

test("strings, characters and escapes", async () => {
  const source = String.raw`"\n\"\065\x41'// " + '\'' + '"' + '' + a`;
  await check(source, "constant.character", ["\\n", '\\"', "\\065", "\\'"]);
  await check(source, "invalid", ["\\x"]);
  await check(source, "variable", ["a"]);
});

test("an open string ends with its line", async () => {
  for (const open of ["'a", '"a', '"a\\']) await check(`${open}\nb`, "variable", ["b"]);
});

test("comments", async () => {
  await check("a // b\n/* c /* d\n*/ e", "variable", ["a", "e"]);
});

test("a directive and full-width punctuation are invalid in code only", async () => {
  await check('#define A 1\nf("#，")； // #，', "invalid", ["#define A 1", "；"]);
});

test("nothing in the scripts that run is invalid", async () => {
  await checkScripts("wrench", "tests/cases/wrench/run", /\.w$/);
});
