// Debugging with no launch.json.

import { write } from "../../support";
import { code, folder, trustedScenario } from "../session";
import { ODD_NAME } from "./run";

write(folder, {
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
  "steps/ask.csc":
    'system.out.println("Name?")\nsystem.out.println("Hello, " + system.in.getline())\n',
});

for (const [language, file, line, output] of [
  ["zSlip", "stop.zs", 2, /zSlip 42/],
  ["wrench", "stop.w", 2, /\[host\] glow\(42\)/],
  ["fscript", "stop.fs", 2, /fscript\s*42/],
  ["CovScript", "stop.csc", 2, /CovScript 42/],
  ["Melang", "stop.m", 3, /142/],
] as const) {
  trustedScenario(`F5 with no launch.json stops at a breakpoint in ${language}`, async () => {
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

trustedScenario("F5 shows variables and output, and steps in, over and out", async () => {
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
  // The caller's frame shows all along, and an F5 during the step would be lost.
  await code.frame("twice", 3).waitFor({ state: "hidden" });
  await code.frame("top level", 7).waitFor();
  await code.press("F5");
  await code.debugConsole(/answer 99/).waitFor();
  await code.debuggingEnds();
});

trustedScenario("a line typed in the Debug Console is the running script's input", async () => {
  await code.openFile("ask.csc");
  await code.language("CovScript").waitFor();
  await code.press("F5");
  await code.debugConsole(/Name\?/).waitFor();
  await code.evaluate("Ada");
  await code.debugConsole(/Hello, Ada/).waitFor();
  await code.debuggingEnds();
});

trustedScenario("F5 stops at a run-time error, and Shift+F5 ends the session", async () => {
  await code.openFile(ODD_NAME);
  await code.press("F5");
  await code.frame("last", 2).waitFor();
  await code.page.locator(".debug-pane").getByText("Paused on exception").first().waitFor();
  await code.press("Shift+F5");
  await code.debuggingEnds();
});

trustedScenario("Ctrl+F5 passes breakpoints by, in the mode that mote.toml gives", async () => {
  await code.openFile("lax.w");
  await code.breakOnlyAt(2);
  await code.press("Control+F5");
  await code.debugConsole(/glow\(58\)/).waitFor();
  await code.debuggingEnds();
});

trustedScenario("F5 takes the editor's language for a name that mote cannot place", async () => {
  await code.openFile("plain.txt");
  await code.chooseLanguage("zSlip");
  await code.breakOnlyAt(2);
  await code.press("F5");
  await code.frame("top level", 2).waitFor();
  await code.press("F5");
  await code.debugConsole(/plain 7/).waitFor();
  await code.debuggingEnds();
});

trustedScenario("F5 runs a file whose name VS Code would expand", async () => {
  await code.openFile("${env:HOME}.zs");
  await code.press("F5");
  await code.debugConsole(/unexpanded/).waitFor();
  await code.debuggingEnds();
});

trustedScenario("F5 refuses an untitled buffer that is not saved", async () => {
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
