// Melang's macros and included files.

import assert from "node:assert/strict";

import { write } from "../../support";
import { code, folder, saved, scenario } from "../session";
import { eventually } from "../workbench";

const FILES = {
  "fan/limits.m": "// The fastest that is safe.\n#define TOP 1200\n",
  "fan/spin.m": `#include "@/limits.m"
Sys = Import('sys');
#if TOP
Sys.print(#TOP + 34);
#else
Sys.print('unlimited');
#endif
`,
};
write(folder, FILES);

const dimmed = async () =>
  (await code.editor.locator(".squiggly-inline-unnecessary").allTextContents()).join("");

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
