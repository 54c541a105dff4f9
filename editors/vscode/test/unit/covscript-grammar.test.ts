import { test } from "node:test";

import { checkScripts, checkerFor } from "./tokenize";

const check = checkerFor("covscript");

test("a statement's word is a keyword where a statement starts", async () => {
  await check("if a; return -1; else # c\n  throw(e);end", "keyword.control", [
    "if",
    "return",
    "else",
    "throw",
    "end",
  ]);
  await check("loop\nuntil !a\nreturn ++a\nreturn *p\nreturn &a", "keyword.control", [
    "loop",
    "until",
    "return",
    "return",
    "return",
  ]);
  await check("var a\nlink b\nconstant c\nconst var d", "storage", [
    "var",
    "link",
    "constant",
    "const var",
  ]);
});

test("anywhere else it is a name", async () => {
  const statements = [
    ...["a.end", "p->end", "end += 1", "end++", "end(1)", "f(end)", "x = default", "endless"],
    ...["link = 1", "link.a = 1", "link->a", "link -= 1", "case := b", "function + 1"],
    ...["system.in", "const = 5", "ifx", "if温度", "f(if)", '"; end"', "# ; end", "while or a"],
  ];
  for (const scope of ["keyword.control", "storage"]) await check(statements.join("\n"), scope, []);
  await check("var end = 1, in = 2\nreturn step", "variable", ["end", "in", "step"]);
});

test("a clause's word is a keyword after an operand", async () => {
  await check("foreach in in do do f(in)", "keyword.control", ["foreach", "in", "do"]);
  await check("for i = 0, a and to, i++ do ++step", "keyword.control", ["for", "do"]);
  await check("for i = to to f()step step", "keyword.control", ["for", "to", "step"]);
  await check("import a.b as as", "keyword.control", ["import", "as"]);
  const source = "class a extends b\nfunction override() override";
  await check(source, "storage.modifier", ["extends", "override"]);
});

test("declarations, calls and members, also in Han characters", async () => {
  const source = "package p\nstruct 点\nfunction 面积(a)\n数量 = 求和(a.宽, this.f())";
  await check(source, "entity.name", ["p", "点", "面积", "求和", "f"]);
  await check(source, "variable.other", ["a", "数量", "a", "宽"]);
  await check("this.a = null\nglobal.b = self", "variable.language", ["this", "global", "self"]);
});

test("lambdas", async () => {
  const source = "f([](a, b) -> a, [](...rest)->rest...)";
  await check(source, "variable.parameter", ["a", "b", "rest"]);
  await check(source, "storage", ["[]", "->", "[]", "->"]);
});

test("directives stand alone on their lines", async () => {
  const source = "@charset: gbk\n  @begin\n@end\n@end # c\na @begin\n@other";
  await check(source, "keyword.control.directive", ["@charset:", "@begin", "@end"]);
  await check(source, "invalid", ["@end", "@begin", "@other"]);
});

test("numbers and operators", async () => {
  await check("1 + 7. + 2.5 + 0xF + 1e5 + a1", "constant.numeric", ["1", "7.", "2.5"]);
  await check("0xF + 1e5\n1.5.f()", "invalid", ["0xF", "1e5", "1.5.f"]);
  const operators = [":=", "^=", "->", "&&", "!=", "?", "and", "not", "typeid", "gcnew", "/"];
  await check(`a ${operators.join(" a ")}`, "keyword.operator", operators);
});

test("strings, characters and comments", async () => {
  await check(`"# a" b '#' c '"' d // e # f\n"open\ng`, "variable", ["b", "c", "d", "e", "g"]);
  await check(String.raw`"\n\"\q" '\0'`, "constant.character", ["\\n", '\\"', "\\0"]);
  await check(String.raw`"\q，"，`, "invalid", ["\\q", "，"]);
  await check('"2"kb + "b" or c', "keyword.other.unit", ["kb"]);
});

test("nothing in the scripts that run is invalid", async () => {
  for (const cases of ["run", "run-2017"])
    await checkScripts("covscript", `tests/cases/covscript/${cases}`, /\.cs[cp]$/);
});
