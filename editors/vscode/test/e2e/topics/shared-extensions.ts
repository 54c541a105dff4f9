// Files whose extension other languages have too.

import assert from "node:assert/strict";

import { write } from "../../support";
import { code, folder, formatsAs, scenario } from "../session";

write(folder, {
  "count.fs": "var total = 0\nprint(totl)\n",
  "Program.fs": 'module Program\n\nlet main () = printfn "%d" absent\n',
  "Pinned.FS": "print(absent)\n",
  "chosen.fs": "print(picked)\n",
  "new.fs": "",
  "told/told.fs": "let spoken = 1\n",
  "plot/untidy.csc": "if true\nsystem.out.println( 1+lacking )\nend\n",
  "plot/radio.csc": '<?xml version="1.0"?>\n<simconf>\n<simulation/>\n</simconf>\n',
  "fan/View.m": '#import "View.h"\n@implementation View\n@end\n',
  "fan/solve.m": "function y = solve(x)\n  y = x';\nend\n",
  "fan/loose.m": "sys=Import('sys');\n@F(){if(1){sys.print(1);}fi}\nF();\n",
});

scenario("a .fs file with fscript in it becomes fscript, and is checked", async () => {
  await code.closeAll();
  await code.openFile("count.fs");
  await code.language("fscript").waitFor();
  await code.problem("totl").waitFor();
});

scenario("a .fs file that is F#, empty, or associated with F# stays F#", async () => {
  const names = ["Program.fs", "Pinned.FS", "new.fs"];
  for (const name of names) await code.openFile(name);
  // Files are decided in the order that they are opened.
  await code.openFile("chosen.fs");
  await code.problem("picked").waitFor();
  for (const name of names) {
    await code.openFile(name);
    await code.language("F#").waitFor();
  }
  assert.equal(await code.problem("absent").or(code.problem("Program.fs")).count(), 0);
});

scenario("a .fs file is decided again when it is saved, and when mote.toml changes", async () => {
  await code.openFile("new.fs");
  await code.page.keyboard.insertText("a = 1\n");
  await code.press("Control+S");
  await code.language("fscript").waitFor();
  await code.page.keyboard.insertText("open System\n");
  await code.press("Control+S");
  await code.language("F#").waitFor();

  await code.openFile("told.fs");
  await code.language("F#").waitFor();
  write(folder, { "told/mote.toml": "[[overrides]]\nfiles = ['*.fs']\nlanguage = 'fscript'\n" });
  await code.language("fscript").waitFor();
});

scenario("a language that the user picks stands, even after a reload", async () => {
  await code.openFile("chosen.fs");
  await code.chooseLanguage("F#");
  await code.problem("picked").waitFor({ state: "detached" });
  await code.command("File: Save All");
  await code.reload();
  await code.openFile("count.fs");
  await code.problem("totl").waitFor();
  await code.openFile("chosen.fs");
  await code.language("F#").waitFor();
});

scenario("a .csc file is CovScript, checked and formatted, unless it is Contiki's", async () => {
  await code.closeAll();
  await code.openFile("radio.csc");
  await code.openFile("untidy.csc");
  await code.language("CovScript").waitFor();
  await code.showProblems();
  await code.problem("`lacking` is not defined").waitFor();
  await code.openFile("untidy.csc");
  await formatsAs("if true\n    system.out.println(1 + lacking)\nend\n");
  await code.openFile("radio.csc");
  await code.language("XML").waitFor();
  assert.equal(await code.problem("radio.csc").count(), 0);
});

scenario(
  "a .m file is Melang, checked and formatted, unless it is Objective-C or MATLAB",
  async () => {
    const others = ["View.m", "solve.m"];
    await code.closeAll();
    for (const name of [...others, "loose.m"]) await code.openFile(name);
    await code.language("Melang").waitFor();
    await code.problem("invisible-name").waitFor();
    await formatsAs(
      "sys = Import('sys');\n@F() {\n    if (1) {\n        sys.print(1);\n    } fi\n}\nF();\n",
    );
    for (const name of others) {
      await code.openFile(name);
      await code.language("Objective-C").waitFor();
      assert.equal(await code.problem(name).count(), 0);
    }
  },
);
