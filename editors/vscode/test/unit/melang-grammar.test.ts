import { test } from "node:test";

import { checkScripts, checkerFor } from "./tokenize";

const check = checkerFor("melang");

test("keywords and constants", async () => {
  const source = "if (nil) { fix = true; } fi { do; null; } else { this.args = args; }";
  await check(source, "keyword.control", ["if", "fi", "else"]);
  await check(source, "constant.language", ["nil", "true"]);
  await check(source, "variable.language", ["this", "args"]);
  await check(source, "entity", []);
});

test("functions, captures, sets and labels", async () => {
  const source = "Lamp { on; @set(&a) $(b) { $Lamp.set(F()); } }\nagain:\ngoto again;";
  await check(source, "entity.name.type", ["Lamp", "Lamp"]);
  await check(source, "entity.name.function", ["set", "set", "F"]);
  await check(source, "storage", ["@", "$"]);
  await check(source, "entity.name.label", ["again", "again"]);
});

test("directives and macros stand anywhere but in strings and comments", async () => {
  const source = `#include "@/a.m"\n[1, #if !A #B, #else #iffy #endif '#C' A] // #D\n#undef A`;
  await check(source, "keyword.control", ["#include", "#if", "#else", "#endif", "#undef"]);
  await check(source, "entity.name.function.preprocessor", ["A", "#B", "#iffy", "A"]);
});

test("a macro's text is code, over continued lines", async () => {
  const source = "#define A 1 + \\\n  #B \\\n 2 // 3\n#define EMPTY\n4";
  await check(source, "constant.numeric", ["1", "2", "4"]);
  await check(source, "constant.character", ["\\", "\\"]);
  await check(source, "entity.name.function.preprocessor", ["A", "#B", "EMPTY"]);
});

test("numbers", async () => {
  const [good, bad] = ["0 12 017 0x1F 1.5 1.", "08 0X1F 1e5 1.2.3 0x"];
  await check(`${good} ${bad}`, "constant.numeric", good.split(" "));
  await check(`${good} ${bad}`, "invalid", bad.split(" "));
});

test("single quotes are raw, and both kinds span lines", async () => {
  await check(`'a\\' b "c\\"\nd" e 'f\n"' g`, "variable", ["b", "e", "g"]);
  const source = String.raw`"\e\'\0\x41" '\n\d'`;
  await check(source, "constant.character", ["\\e", "\\'"]);
  await check(source, "invalid", ["\\0", "\\x"]);
});

test("nothing in the scripts that run is invalid", async () => {
  await checkScripts("melang", "tests/cases/melang/run", /\.(m|inc)$/);
});
