import assert from "node:assert/strict";
import { test } from "node:test";

import { REPOSITORY, read } from "../support";
import { checkScripts, checkerFor, tokenize } from "./tokenize";

const check = checkerFor("zslip");

test("every keyword in the reference has a colour", async () => {
  const keywords = /The keywords are `([^`]+)`/.exec(read(REPOSITORY, "docs/zslip.md"))?.[1];
  assert.ok(keywords);
  for (const keyword of keywords.split(/\s+/)) {
    const [token] = await tokenize("zslip", keyword);
    assert.match(String(token?.scopes), /^(keyword|storage|support|constant)\./, keyword);
  }
});

test("a keyword is a name after a dot and as a key", async () => {
  await check("bits.and(a.if, b)", "keyword", []);
  await check("m = {if: 1, default: 2,\n  for: 3}", "keyword.control", []);
  await check("switch (a) {\n  default: f(1, 2);\n}", "keyword.control", ["switch", "default"]);
  await check("switch (a) {\n  default:\n}", "keyword.control", ["switch", "default"]);
  await check("s[1..null]", "constant.language", ["null"]);
});

test("in and continue are keywords only in their places", async () => {
  await check("for (let k, v in m) continue;", "keyword.control", ["for", "in", "continue"]);
  await check("let in = 1; let continue = in + 1;", "keyword.control", []);
});

test("functions", async () => {
  await check("fn f(a) { g(a.h(), fn () {}); if (a) {} }", "entity.name", ["f", "g", "h"]);
  await check("let fn f = g;", "entity.name", []);
});

test("numbers", async () => {
  const numbers = ["12", "0xFf", "0b101", "1.5", "1e3", "2.5E-3"];
  await check(numbers.join(", "), "constant.numeric", numbers);
  await check("s[2..3] + x1", "constant.numeric", ["2", "3"]);
  await check("0b12 + 3rd", "invalid", ["0b12", "3rd"]);
});

test("comments", async () => {
  await check("#!/bin/mote\na // b\n/* c /* d\n*/ e", "variable", ["a", "e"]);
  await check("'// a' + b", "comment", []);
});

test("escapes", async () => {
  const source = String.raw`'\n\'\u{4e2d}\q\u4e' + "\\" + a`;
  await check(source, "constant.character", ["\\n", "\\'", "\\u{4e2d}", "\\\\"]);
  await check(source, "invalid", ["\\q", "\\u"]);
  await check(source, "variable", ["a"]);
});

test("templates hold code between braces", async () => {
  const source = `$'a {b + f('}')} {{c}} {{{d}}} { {k: e}.k } "g' + h + '{i}'`;
  await check(source, "variable", ["b", "d", "k", "e", "k", "h"]);
  await check(source, "constant.character", ["{{", "}}", "{{", "}}"]);
  await check(source, "invalid", []);
  await check(`$"{$"{a}"} b}" + c`, "variable", ["a", "c"]);
  await check(`$'a } b'`, "invalid", ["}"]);
});

test("an open string ends with its line", async () => {
  for (const open of ["'a", '"a\\', "$'a", "$'{a", "$'{f({a", "$'{'a"]) {
    const tokens = await tokenize("zslip", `${open}\nlet`);
    assert.deepEqual(tokens.at(-1), { text: "let", scopes: ["storage.type"] }, open);
  }
});

test("full-width punctuation is invalid in code only", async () => {
  await check("f（a，b）;\u3000c【0】；", "invalid", ["（", "，", "）", "\u3000", "【", "】；"]);
  await check("'你好，世界' + $'（{a}）' // 好。", "invalid", []);
  await check("$'{f（)}'", "invalid", ["（"]);
});

test("nothing in the examples is invalid", async () => {
  await checkScripts("zslip", "examples", /\.zs$/);
});
