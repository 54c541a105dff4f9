import { test } from "node:test";

import { checkScripts, checkerFor } from "./tokenize";

const check = checkerFor("fscript");

test("a control word is a keyword only when it is called", async () => {
  const words = ["if", "while", "until", "for", "for_in", "repeat", "repeat_times"];
  await check(words.map((word) => `${word} (a)`).join(" "), "keyword.control", words);
  await check(words.join(" "), "variable", words);
});

test("the other keywords, and constants", async () => {
  const source = "var a = true; else { break; continue } return(false) return RET_STOP";
  await check(source, "storage", ["var"]);
  await check(source, "keyword.control", ["else", "break", "continue", "return", "return"]);
  await check(source, "constant.language", ["true", "false"]);
  await check(source, "support.constant", ["RET_STOP"]);
});

test("a word is taken whole", async () => {
  const words = ["variable", "my_return", "$else", "@true", "a[0]", "温度var", "x1", "null"];
  await check(words.join(" "), "variable", words);
});

test("functions and members", async () => {
  const source = "function f(a) { g (a.b.[0].#size, m.h(), var.if) }";
  await check(source, "entity.name.function", ["f", "g", "h"]);
  await check(source, "variable.other.property", ["b", "[0]", "#size", "if"]);
});

test("numbers and operators", async () => {
  const numbers = ["0", "10.", "2.5e3", "0xFF", "0b101"];
  await check(numbers.join("+"), "constant.numeric", numbers);
  const operators = ["<<", ">=", "&&", "|", "^", "~", "!=", "=", "?", "%"];
  await check(operators.join(" a "), "keyword.operator", operators);
});

test("strings and comments span lines", async () => {
  await check("'a\\'\nb\"' c \"// d\" e // f\n/* g\n*/ h", "variable", ["c", "e", "h"]);
  await check(String.raw`"\n\q"`, "constant.character", ["\\n", "\\q"]);
});

test("full-width punctuation is invalid in code only", async () => {
  await check('f("，")； // ，', "invalid", ["；"]);
});

test("nothing in the scripts that run is invalid", async () => {
  await checkScripts("fscript", "tests/cases/fscript/run", /\.fs$/);
});
