// The packaged extension in real VS Code. Starting one is slow, so the tests share a window, and
// run in order: it opens in Restricted Mode and is trusted halfway.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import { after, before, test } from "node:test";
import type { Browser } from "playwright-core";

import { EXTENSION, MOTE, read, temporaryFolder, write } from "../support";
import { type CodeServer, serve } from "./code-server";
import { SHOWCASE, takeDebuggerScreenshot, takeScreenshot } from "./screenshot";
import { BRIEFLY, Workbench, eventually, launchBrowser } from "./workbench";

const home = temporaryFolder();
const folder = `${home}/greenhouse`;

/** A shell would split this name, and run a part of it. */
const ODD_NAME = "门铃 it's $(echo x);.zs";

const FILES = {
  ".vscode/settings.json": JSON.stringify({ "mote.path": `${folder}/tools/mote` }),
  // Stands for another build of the program, and notes each server's process id.
  "tools/mote": `#!/bin/sh\n[ "$1" = lsp ] && echo $$ >>'${home}/servers'\nexec '${MOTE}' "$@"\n`,
  "typo.zs": "const limit = 3;\nprint('😀', limit, limt);\n",
  "hover.zs":
    "// Gives twice as much.\nfn double(num n) {\n    return n * 2;\n}\nprint(double(2));\n",
  "complete.zs": "const temperature = 20;\nprint(temp);\n",
  "rename.zs": "let old = 1;\nprint('😀 old', $'{old}', old);\n",
  "messy.zs": "if(true){print( 1+2 );}\n",
  "unused.zs": "let spare = 1;\n",
  "wrong.zs": "print(nowhere);\n",
  [ODD_NAME]: "fn last(pins) {\n    return pins[3];\n}\nprint('sum', 40 + 2);\nlast([1]);\n",
  "${env:HOME}.zs": "print('unexpanded');\n",
  "jump.w": "while (true) {\n    if (millis() > 9) break;\n}\n",
  "lamp/mote.toml": `[host.functions]
setBrightness = { params = ["level: int"], doc = "Dims the lamp." }
readLight = { params = [], value = 700 }
`,
  "lamp/dim.wr": "setBri(1);\n",
  "lamp/sense.w": "setBrightness(readLight() + 77);\n",
  "bell/mote.toml": "host = 'board.toml'\n",
  "bell/board.toml": "functions.beep = {}\n",
  "bell/ring.wrench": "beep();\nvibrate();\n",
  "count.fs": "var total = 0\nprint(totl)\n",
  "Program.fs": 'module Program\n\nlet main () = printfn "%d" absent\n',
  "Pinned.FS": "print(absent)\n",
  "chosen.fs": "print(picked)\n",
  "new.fs": "",
  "told/told.fs": "let spoken = 1\n",
  "faults/main.fs": "var m = require('part.fs')\nm.f()\nprint(1,  array_get(array_create(), 5))\n",
  "faults/part.fs": "function f() {\n    print(lost)\n}\n",
  "home.xml": `<window name="home">
  <button text="温度" on:click="if (x &lt; 1) { print(1 2) }"/>
  <button text="Go" on:click="print('half open)" w="80"/>
  <button on:click="widget_set('title.text', y) // note" h="30"/>
  <edit validator="len(text) &gt; 3" tips="Name"/>
  <label v-data:text="{'Hi, ' + name, Mode=OneWay}" v-if="{count > 0}"/>
  <button v-on:click="{fscript, Args=print(self.name)}">
    <property name="on:pointer_down"><![CDATA[
      var limit = 10
      if (x < limt && ctrl) { return RET_STOP }
      print(limit)
    ]]></property>
  </button>
</window>
`,
  "plot/mote.toml": "import-paths = ['../../packages']\n",
  "plot/shapes.csp":
    "package shapes\n\n# Of a rectangle.\nfunction area(w, h)\n    return w * h\nend\n",
  "plot/field.csc": "import shapes\nsystem.out.println(shapes.area(6, 7))\n",
  "plot/closed.csc": "import shapes\nshapes.area(1, 2)\n",
  "plot/far.csc": "import units\nsystem.out.println(units.metre)\n",
  "plot/untidy.csc": "if true\nsystem.out.println( 1+lacking )\nend\n",
  "plot/typed.csp": "",
  "plot/radio.csc": '<?xml version="1.0"?>\n<simconf>\n<simulation/>\n</simconf>\n',
  "fan/View.m": '#import "View.h"\n@implementation View\n@end\n',
  "fan/solve.m": "function y = solve(x)\n  y = x';\nend\n",
  "fan/loose.m": "sys=Import('sys');\n@F(){if(1){sys.print(1);}fi}\nF();\n",
  "fan/typed.mln": "",
  "fan/limits.m": "// The fastest that is safe.\n#define TOP 1200\n",
  "fan/spin.m": `#include "@/limits.m"
Sys = Import('sys');
#if TOP
Sys.print(#TOP + 34);
#else
Sys.print('unlimited');
#endif
`,
  "fan/store.m":
    "Sys = Import('sys');\nImport('mysql');\ndb = $Mysql;\ndb.commit();\nSys.print('stored');\n",
  "steps/twice.zs": `fn twice(n) {
    let result = n * 2;
    return result;
}
let pins = [4, 17];
print('before');
let answer = twice(21);
print('answer', answer);
`,
  "steps/stop.zs": "let level = 41;\nlevel += 1;\nprint('zSlip', level);\n",
  "steps/stop.w": "var level = 41;\nlevel += 1;\nglow(level);\n",
  "steps/stop.fs": "var level = 41\nlevel = level + 1\nprint('fscript', level)\n",
  "steps/stop.csc": 'var level = 41\nlevel += 1\nsystem.out.println("CovScript " + level)\n',
  "steps/stop.m": "Sys = Import('sys');\nlevel = 41;\nlevel += 1;\nSys.print(level + 100);\n",
  "steps/mote.toml": "[[overrides]]\nfiles = ['lax.w']\nlanguage = 'wrench-nostrict'\n",
  "steps/lax.w": "undeclared = 58;\nglow(undeclared);\n",
  "steps/plain.txt": "let level = 7;\nprint('plain', level);\n",
  "steps/notes.md": "Not a script.\n",
  "steps/sketch.w":
    "var ticks = 0;\nfunction setup() {\n    ticks = 10;\n}\nfunction loop() {\n    glow(++ticks);\n}\n",
  ...SHOWCASE,
};

let server: CodeServer | undefined;
let browser: Browser | undefined;
let code: Workbench;

before(
  async () => {
    write(folder, FILES);
    write(home, { servers: "" });
    fs.chmodSync(`${folder}/tools/mote`, 0o755);
    server = await serve(home);
    browser = await launchBrowser();
    code = await Workbench.open(browser, server.url, folder);
  },
  { timeout: 600_000 },
);

after(async () => {
  await browser?.close();
  await server?.stop();
  fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
});

/** A test that leaves a screenshot and VS Code's logs behind if it fails. */
function scenario(name: string, body: () => Promise<void>): void {
  test(name, async (context) => {
    try {
      await body();
    } catch (error) {
      const evidence = `${EXTENSION}/out/failures/${name.replace(/\W+/g, "-")}`;
      fs.cpSync(`${home}/data/logs`, evidence, { recursive: true });
      await code.page.screenshot({ path: `${evidence}/window.png` });
      context.diagnostic(`see ${evidence}`);
      throw error;
    }
  });
}

const shows = (text: string) => eventually(async () => assert.equal(await code.text(), text));

/** Types `text` without its indentation. Repeated, as a language's rules load after its first file. */
const typesAs = (text: string) =>
  eventually(async () => {
    await code.press("Control+A");
    await code.press("Delete");
    await code.page.keyboard.type(text.replace(/^ +/gm, ""), { delay: 20 });
    assert.equal(await code.text(), text);
  });

const saved = (name: string, text: string) =>
  eventually(() => assert.equal(read(folder, name), text));

/** The process ids of the servers that tools/mote has started. */
const servers = () => read(home, "servers").split("\n").filter(Boolean).map(Number);

const dimmed = async () =>
  (await code.editor.locator(".squiggly-inline-unnecessary").allTextContents()).join("");

const squiggle = () => code.editor.locator(".squiggly-error").first();

scenario("a mistake has a squiggle and a row in Problems", async () => {
  await code.openFile("typo.zs");
  await squiggle().waitFor({ state: "attached" });
  await code.showProblems();
  const label = await code.problem("limt").getAttribute("aria-label");
  assert.match(String(label), /^Error.*`limt` is not defined.*line 2 and character 20/s);
});

scenario("a rule's name links to its explanation", async () => {
  await code.problem("limt").getByText("undefined-name").click();
  await code.activeTab("undefined-name.md").waitFor();
  await eventually(async () => assert.match(await code.text(), /^# undefined-name\n\nA name is/));
});

scenario("a quick fix repairs the mistake", async () => {
  await code.openFile("typo.zs");
  await code.goTo(2, 20);
  const fix = code.page.locator(".action-widget .monaco-list-row.focused", { hasText: "limit" });
  await code.ask("Quick Fix...", fix);
  await code.press("Enter");
  await shows("const limit = 3;\nprint('😀', limit, limit);\n");
  await squiggle().waitFor({ state: "detached" });
  await code.problem("limt").waitFor({ state: "detached" });
});

scenario("hover shows the signature and the comment", async () => {
  await code.openFile("hover.zs");
  await code.goTo(5, 9);
  const hover = code.page.locator(".monaco-hover", { hasText: "Gives twice as much." });
  await code.ask("Show or Focus Hover", hover.filter({ hasText: /fn\sdouble\(num\sn\)/ }));
});

scenario("completion inserts a name in scope", async () => {
  await code.openFile("complete.zs");
  await code.goTo(2, 11);
  const row = code.page.locator(".suggest-widget .focused", { hasText: "temperature" });
  await code.ask("Trigger Suggest", row);
  await code.press("Enter");
  await shows("const temperature = 20;\nprint(temperature);\n");
});

scenario("rename changes every use, and no text", async () => {
  await code.openFile("rename.zs");
  await code.goTo(1, 6);
  await code.rename("fresh");
  await eventually(async () => {
    assert.match(
      await code.text(),
      /^let fresh\b.* = 1;\nprint\('😀 old', \$'\{fresh\}', fresh\);/,
    );
  });
});

scenario("saving formats", async () => {
  await code.openFile("messy.zs");
  await code.press("Control+S");
  await saved("messy.zs", "if (true) {\n    print(1 + 2);\n}\n");
});

scenario("an untitled buffer is checked", async () => {
  await code.command("File: New Untitled Text File");
  await code.activeTab("Untitled").waitFor();
  await code.chooseLanguage("zSlip");
  await code.page.keyboard.insertText("unsaved;");
  await code.problem("`unsaved` is not defined").waitFor();
  await code.command("View: Revert and Close Editor");
  await code.problem("`unsaved`").waitFor({ state: "detached" });
});

scenario("a change to mote.toml applies by itself", async () => {
  await code.openFile("unused.zs");
  await code.problem("spare").waitFor();
  await eventually(async () => {
    // Written again on each try, as VS Code starts to watch files a while after it opens.
    write(folder, { "mote.toml": "rules.unused-variable = 'off'\n" });
    await code.problem("spare").waitFor({ state: "detached", ...BRIEFLY });
  });
  fs.rmSync(`${folder}/mote.toml`);
  await code.problem("spare").waitFor();
});

scenario("a wrench file gets a warning of wrench's own, and its quick fix", async () => {
  await code.openFile("jump.w");
  await code.problem("unbraced-jump").waitFor();
  await code.goTo(2, 24);
  const fix = code.page.locator(".action-widget .monaco-list-row.focused", { hasText: "braces" });
  await code.ask("Quick Fix...", fix);
  await code.press("Enter");
  await eventually(async () => assert.match(await code.text(), /9\) \{\s+break;\s+\}/));
  await code.problem("unbraced-jump").waitFor({ state: "detached" });
});

scenario("a host's function completes, and hovers with its doc", async () => {
  await code.openFile("dim.wr");
  await code.goTo(1, 7);
  const row = code.page.locator(".suggest-widget .focused", { hasText: "setBrightness" });
  await code.ask("Trigger Suggest", row);
  await code.press("Enter");
  await eventually(async () => assert.match(await code.text(), /^setBrightness\(/));
  await code.goTo(1, 3);
  const hover = code.page.locator(".monaco-hover", { hasText: "Dims the lamp." });
  await code.ask("Show or Focus Hover", hover);
});

scenario("a change to a host's description applies by itself", async () => {
  await code.openFile("ring.wrench");
  await code.problem("vibrate").waitFor();
  write(folder, { "bell/board.toml": "functions.vibrate = {}\n" });
  await code.problem("`beep`").waitFor();
  await code.problem("vibrate").waitFor({ state: "detached" });
});

scenario("a .fs file with fscript in it becomes fscript, and is checked", async () => {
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
  assert.equal(read(folder, "new.fs"), "a = 1\nopen System\n", "it was formatted as fscript");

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

scenario("a mistake in UI XML is marked in its place, and has its quick fix", async () => {
  await code.openFile("home.xml");
  await squiggle().waitFor({ state: "attached" });
  await code.language("XML").waitFor();
  await code.showProblems();
  await code.problem("[Ln 2, Col 55]").waitFor();
  await code.problem("limt").waitFor();
  await code.openFile("home.xml");
  await code.goTo(10, 16);
  const fix = code.page.locator(".action-widget .monaco-list-row.focused", { hasText: "limit" });
  await code.ask("Quick Fix...", fix);
  await code.press("Enter");
  await eventually(async () => assert.match(await code.text(), /x < limit &&/));
});

scenario("a script in UI XML has completion, hover, signature help and definitions", async () => {
  const suggestion = (name: string) =>
    code.page.locator(".suggest-widget .label-name").getByText(name, { exact: true });
  await code.openFile("home.xml");
  await code.goTo(2, 36);
  await code.ask("Trigger Suggest", suggestion("x"));
  await code.goTo(4, 30);
  await code.ask("Trigger Suggest", suggestion("widget_set"));
  await code.goTo(4, 46);
  await code.ask("Show or Focus Hover", code.page.locator(".monaco-hover", { hasText: "pointer" }));
  await code.goTo(4, 46);
  const hints = code.page.locator(".parameter-hints-widget", { hasText: "widget_set" });
  await code.ask("Trigger Parameter Hints", hints);
  await code.goTo(11, 15);
  await code.ask("Go to Definition", code.cursorAt(9, 11));
});

scenario("mote is no formatter for XML", async () => {
  await code.openFile("home.xml");
  await code.command("Format Document");
  const refusal = code.page.getByText("There is no formatter for 'xml' files installed");
  await refusal.first().waitFor();
  await code.press("Escape");
});

scenario("a .csc file is CovScript, checked and formatted, unless it is Contiki's", async () => {
  await code.closeAll();
  await code.openFile("radio.csc");
  await code.openFile("untidy.csc");
  await code.language("CovScript").waitFor();
  await code.showProblems();
  await code.problem("`lacking` is not defined").waitFor();
  await code.openFile("untidy.csc");
  await code.press("Control+S");
  await saved("plot/untidy.csc", "if true\n    system.out.println(1 + lacking)\nend\n");
  await code.openFile("radio.csc");
  await code.language("XML").waitFor();
  assert.equal(await code.problem("radio.csc").count(), 0);
});

scenario("CovScript is indented as it is typed, and commented with #", async () => {
  await code.openFile("typed.csp");
  await code.language("CovScript").waitFor();
  await typesAs("loop\n    if a\n        b\n    else\n        c\n    end\nuntil d\ne");
  await code.press("Control+/");
  await eventually(async () => assert.match(await code.text(), /\n# e$/));
  await code.command("View: Revert and Close Editor");
});

scenario("an edit to a package reaches its importer before it is saved", async () => {
  await code.closeAll();
  await code.openFile("field.csc");
  await code.goTo(2, 28);
  await code.ask("Go to Definition", code.activeTab("shapes.csp"));
  await code.cursorAt(4, 10).waitFor();
  await code.goTo(4, 19);
  await code.page.keyboard.insertText(", _depth");
  await code.problem("argument-count").waitFor();
  await code.command("View: Revert and Close Editor");
  await code.problem("argument-count").waitFor({ state: "detached" });
});

scenario("rename reaches the package, and an importer that is not open", async () => {
  await code.openFile("field.csc");
  await code.goTo(2, 28);
  await code.rename("size");
  for (const name of ["plot/field.csc", "plot/shapes.csp", "plot/closed.csc"] as const) {
    await saved(name, FILES[name].replace("area", "size"));
  }
});

scenario(
  "a package that changes on disk applies by itself, outside the workspace too",
  async () => {
    await code.closeAll();
    await code.openFile("far.csc");
    const unresolved = code.editor.locator(".squiggly-hint");
    await unresolved.waitFor({ state: "attached" });
    write(home, { "packages/units.csp": "package units\nconstant foot = 0.3\n" });
    await code.problem("`metre`").waitFor();
    write(home, { "packages/units.csp": "package units\nconstant metre = 1\n" });
    await code.problem("far.csc").waitFor({ state: "detached" });
    fs.rmSync(`${home}/packages/units.csp`);
    await unresolved.waitFor({ state: "attached" });
  },
);

scenario(
  "a .m file is Melang, checked and formatted, unless it is Objective-C or MATLAB",
  async () => {
    const others = ["View.m", "solve.m"];
    await code.closeAll();
    for (const name of [...others, "loose.m"]) await code.openFile(name);
    await code.language("Melang").waitFor();
    await code.problem("invisible-name").waitFor();
    await code.press("Control+S");
    await saved(
      "fan/loose.m",
      "sys = Import('sys');\n@F() {\n    if (1) {\n        sys.print(1);\n    } fi\n}\nF();\n",
    );
    for (const name of others) {
      await code.openFile(name);
      await code.language("Objective-C").waitFor();
      assert.equal(await code.problem(name).count(), 0);
    }
  },
);

scenario("Melang is indented as it is typed, with the common configuration too", async () => {
  await code.openFile("typed.mln");
  await code.language("Melang").waitFor();
  await typesAs("if (a)\n    b;\nelse if (c)\n    d;\nfi\ne;");
  await code.press("Control+/");
  await eventually(async () => assert.match(await code.text(), /\n\/\/ e;$/));
  await code.command("View: Revert and Close Editor");
});

scenario("inactive text is dimmed, and #include links to its file", async () => {
  await code.closeAll();
  await code.openFile("spin.m");
  await eventually(async () => assert.equal(await dimmed(), "Sys.print('unlimited');"));
  await code.goTo(1, 15);
  await code.ask("Open Link", code.activeTab("limits.m"));
});

scenario("a macro has hover, definition and rename across #include", async () => {
  await code.closeAll();
  await code.openFile("spin.m");
  await code.goTo(4, 13);
  await code.ask("Show or Focus Hover", code.page.locator(".monaco-hover", { hasText: "1200" }));
  await code.goTo(4, 13);
  await code.ask("Go to Definition", code.activeTab("limits.m"));
  await code.cursorAt(2, 9).waitFor();
  await code.openFile("spin.m");
  await code.rename("MOST");
  for (const name of ["fan/spin.m", "fan/limits.m"] as const) {
    await saved(name, FILES[name].replaceAll("TOP", "MOST"));
  }
});

scenario("a macro completes, and an edit to its file reaches the includer", async () => {
  await code.openFile("spin.m");
  await code.goTo(8, 1);
  await code.page.keyboard.insertText("#define LEAST 1\nx = #LE");
  await code.ask(
    "Trigger Suggest",
    code.page.locator(".suggest-widget .focused", { hasText: "LEAST" }),
  );
  await code.press("Enter");
  await eventually(async () => assert.match(await code.text(), /\nx = #LEAST$/));
  await code.command("File: Revert File");
  write(folder, { "fan/limits.m": "#define OTHER\n" });
  await eventually(async () => assert.match(await dimmed(), /#MOST/));
  write(folder, { "fan/limits.m": "#define MOST 1200\n" });
});

scenario("an untrusted workspace cannot run a script or choose the program", async () => {
  await code.openFile("typo.zs");
  await code.restrictedMode().waitFor();
  await code.page.locator(".editor-actions .disabled [aria-label='Run File']").waitFor();
  assert.deepEqual(servers(), []);
});

scenario("F5 in an untrusted workspace asks for trust, and runs nothing without it", async () => {
  await code.openFile("stop.zs");
  await code.press("F5");
  const dialog = code.page.locator(".monaco-dialog-box", { hasText: "trust" });
  await dialog.getByRole("button", { name: "Cancel" }).click();
  await code.restrictedMode().waitFor();
  assert.equal(await code.page.locator(".debug-toolbar:visible, .repl").count(), 0);
});

scenario("a trusted workspace chooses the program", async () => {
  await code.trust();
  await eventually(() => assert.equal(servers().length, 1));
  await code.openFile("wrong.zs");
  await code.problem("nowhere").waitFor();
});

scenario("restart replaces the server", async () => {
  await code.command("mote: Restart Language Server");
  await eventually(() => assert.equal(servers().length, 2));
  await eventually(() => assert.throws(() => process.kill(Number(servers()[0]), 0), /ESRCH/));
  write(folder, { "wrong.zs": "print(elsewhere);\n" });
  await code.problem("elsewhere").waitFor();
});

const pictures = process.env.MOTE_SCREENSHOTS;
if (pictures) {
  scenario("the editor's screenshot", () => takeScreenshot(code, `${pictures}/vscode.png`));
}

scenario("Run File shows the output, and a failure that leads to its place", async () => {
  await code.openFile(ODD_NAME);
  await code.command("mote: Run File");
  await code.terminal(/sum\s42.*call\sstack/s).waitFor();
  await code.openFile("hover.zs");
  await code.showProblems();
  await code.problem("index 3 is out of range").click();
  await code.activeTab(ODD_NAME).waitFor();
  await code.cursorAt(2, 12).waitFor();
});

scenario("Run File stubs the host of a wrench script", async () => {
  await code.openFile("sense.w");
  await code.command("mote: Run File");
  await code.terminal(/setBrightness\(777\)/).waitFor();
});

scenario("Run File lists the faults that fscript goes on after", async () => {
  await code.closeAll();
  await code.openFile("main.fs");
  await code.language("fscript").waitFor();
  await code.command("mote: Run File");
  await code.terminal(/index\s5/).waitFor();
  await code.showProblems();
  // The rows move while the run's faults come in.
  await eventually(async () => {
    await code.problem("not found var lost").click();
    await code.activeTab("part.fs").waitFor(BRIEFLY);
  });
  await code.cursorAt(2, 11).waitFor();
  await code.problem("index 5 is outside").click();
  await code.activeTab("main.fs").waitFor();
  await code.cursorAt(3, 11).waitFor();
});

scenario("Run File runs CovScript with its packages", async () => {
  await code.openFile("field.csc");
  await code.language("CovScript").waitFor();
  await code.command("mote: Run File");
  await code.terminal(/^\s*42/).waitFor();
});

scenario("Run File runs Melang with its includes", async () => {
  await code.openFile("spin.m");
  await code.language("Melang").waitFor();
  await code.command("mote: Run File");
  await code.terminal(/1234/).waitFor();
});

scenario("Run File stubs Melang's mysql", async () => {
  await code.openFile("store.m");
  await code.language("Melang").waitFor();
  await code.command("mote: Run File");
  await code.terminal(/Mysql\.commit.*stored/s).waitFor();
});

scenario("Run File refuses a name that VS Code would expand", async () => {
  await code.openFile("${env:HOME}.zs");
  await code.ask("mote: Run File", code.notification("cannot run a file with ${...} in its path"));
});

for (const [language, file, line, output] of [
  ["zSlip", "stop.zs", 2, /zSlip 42/],
  ["wrench", "stop.w", 2, /\[host\] glow\(42\)/],
  ["fscript", "stop.fs", 2, /fscript\s*42/],
  ["CovScript", "stop.csc", 2, /CovScript 42/],
  ["Melang", "stop.m", 3, /142/],
] as const) {
  scenario(`F5 with no launch.json stops at a breakpoint in ${language}`, async () => {
    await code.closeAll();
    await code.openFile(file);
    await code.language(language).waitFor();
    await code.breakOnlyAt(line);
    await code.press("F5");
    await code.frame("top level", line).waitFor();
    await code.evaluate("level + 1000");
    await code.debugConsole(/^1041$/).waitFor();
    await code.press("F5");
    await code.debugConsole(output).waitFor();
    await code.debuggingEnds();
  });
}

scenario("F5 shows variables and output, and steps in, over and out", async () => {
  await code.openFile("twice.zs");
  await code.breakOnlyAt(7);
  await code.press("F5");
  await code.frame("top level", 7).waitFor();
  await code.debugConsole(/before/).waitFor();
  await code.press("F11");
  await code.frame("twice", 2).waitFor();
  await code.variable("n", "21").waitFor();
  await code.press("F10");
  await code.frame("twice", 3).waitFor();
  await code.variable("result", "42").waitFor();
  await code.page.locator(".debug-variables").getByLabel("Scope Globals").click();
  await code.variable("pins", "[4, 17]").locator(".monaco-tl-twistie").click();
  await code.variable("[1]", "17").waitFor();
  await code.evaluate("result = 99");
  await code.variable("result", "99").waitFor();
  await code.press("Shift+F11");
  await code.frame("top level", 8).waitFor();
  await code.press("F5");
  await code.debugConsole(/answer 99/).waitFor();
  await code.debuggingEnds();
});

scenario("F5 stops at a run-time error, and Shift+F5 ends the session", async () => {
  await code.openFile(ODD_NAME);
  await code.press("F5");
  await code.frame("last", 2).waitFor();
  await code.page.locator(".debug-pane").getByText("Paused on exception").first().waitFor();
  await code.press("Shift+F5");
  await code.debuggingEnds();
});

scenario("Ctrl+F5 passes breakpoints by, in the mode that mote.toml gives", async () => {
  await code.openFile("lax.w");
  await code.breakOnlyAt(2);
  await code.press("Control+F5");
  await code.debugConsole(/glow\(58\)/).waitFor();
  await code.debuggingEnds();
});

scenario("F5 takes the editor's language for a name that mote cannot place", async () => {
  await code.openFile("plain.txt");
  await code.chooseLanguage("zSlip");
  await code.breakOnlyAt(2);
  await code.press("F5");
  await code.frame("top level", 2).waitFor();
  await code.press("F5");
  await code.debugConsole(/plain 7/).waitFor();
  await code.debuggingEnds();
});

scenario("F5 runs a file whose name VS Code would expand", async () => {
  await code.openFile("${env:HOME}.zs");
  await code.press("F5");
  await code.debugConsole(/unexpanded/).waitFor();
  await code.debuggingEnds();
});

scenario("F5 refuses an untitled buffer that is not saved", async () => {
  await code.command("File: New Untitled Text File");
  await code.activeTab("Untitled").waitFor();
  await code.chooseLanguage("zSlip");
  await code.page.keyboard.insertText("print(1);");
  await code.press("F5");
  await code.page.locator(".quick-input-title", { hasText: "Save As" }).waitFor();
  await code.press("Escape");
  await code.notification("Save the script to a file to debug it.").waitFor();
  await code.command("View: Revert and Close Editor");
});

if (pictures) {
  scenario("the debugger's screenshot", () =>
    takeDebuggerScreenshot(code, `${pictures}/debugger.png`),
  );
}

/** Starts a configuration by its name, which waits until VS Code has read the file. */
async function launch(name: string, keys: object): Promise<void> {
  const configurations = [{ type: "mote", request: "launch", name, ...keys }];
  write(folder, { ".vscode/launch.json": JSON.stringify({ version: "0.2.0", configurations }) });
  await code.pick(`debug ${name}`, name);
}

scenario("launch.json names a script, stops on entry and calls entry points", async () => {
  await code.closeAll();
  await launch("Sketch", {
    program: "steps/sketch.w",
    stopOnEntry: true,
    call: ["setup", "loop:3"],
  });
  await code.frame("top level", 1).waitFor();
  await code.activeTab("sketch.w").waitFor();
  await code.press("F5");
  await code.debugConsole(/glow\(13\)/).waitFor();
  await code.debuggingEnds();
});

scenario("launch.json with ${file} refuses a file that is no script", async () => {
  await code.openFile("notes.md");
  await launch("Whichever", { program: "${file}" });
  await code.notification("Open a script to debug it.").waitFor();
});

scenario("launch.json with a missing script gets the adapter's message", async () => {
  await launch("Missing", { program: "absent.zs" });
  const dialog = code.page.locator(".monaco-dialog-box", { hasText: "absent.zs" });
  await dialog.getByRole("button", { name: "Cancel" }).click();
  await code.debuggingEnds();
  fs.rmSync(`${folder}/.vscode/launch.json`);
});

scenario("a missing program gets a message that says what to do", async () => {
  await code.openFile("wrong.zs");
  await code.showProblems();
  await code.problem("elsewhere").waitFor();
  write(folder, { ".vscode/settings.json": JSON.stringify({ "mote.path": "tools/absent" }) });
  const message = code.notification('tools/absent" was not found. Correct the setting mote.path');
  await message.getByRole("button", { name: "Open Settings" }).waitFor();
  await code.problem("elsewhere").waitFor({ state: "detached" });

  write(folder, { ".vscode/settings.json": "{}" });
  await code.problem("elsewhere").waitFor();
});

scenario("a file outside any workspace is checked, runs and takes F5", async () => {
  write(home, { "alone.zs": "let spare = 1;\nprint('alone', 6 * 7);\n" });
  await code.openAlone(`${home}/alone.zs`);
  await code.editor.locator(".squiggly-warning").waitFor({ state: "attached" });
  await code.trust();
  await code.page.locator(".tab", { hasText: "alone.zs" }).click();
  await code.command("mote: Run File");
  await code.terminal(/alone\s42/).waitFor();
  await code.breakOnlyAt(2);
  await code.press("F5");
  await code.frame("top level", 2).waitFor();
});
