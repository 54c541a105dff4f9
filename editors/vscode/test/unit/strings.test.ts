import assert from "node:assert/strict";
import { test } from "node:test";

import { hasScripts } from "../../src/strings";
import { MOTE } from "../support";

test("the server is started only for the files in which the program finds a script", async () => {
  for (const [file, text, expected] of [
    ["a.cpp", 'const char* s = "a +* 1;"; void f() { wr_compile(s, 2); }', true],
    ["a.c", 'fscript_eval(object, "1", &v);', true],
    ["a.ts", "f(/* language=wrench */ `var a;`)", true],
    ["a.cpp", 'void f(char* s) { puts("a"); wr_compile(s, 2); }', false],
    ["a.ts", "// language=SQL\nf(`a`)", false],
  ] as const) {
    assert.equal(await hasScripts({ command: MOTE }, file, text), expected, text);
  }
});

test("the program is not even run for an ordinary file", async () => {
  const absent = { command: `${MOTE}-absent` };
  assert.equal(await hasScripts(absent, "a.c", 'int main() { puts("a"); }'), false);
  assert.equal(await hasScripts(absent, "a.c", "wr_compile(s);"), true);
});
