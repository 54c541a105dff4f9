// Diagnostics, fixes, hover, completion, rename and formatting within one file.

import assert from "node:assert/strict";
import * as fs from "node:fs";

import { write } from "../../support";
import { code, folder, formatsAs, saved, scenario, shows, squiggle } from "../session";
import { BRIEFLY, eventually } from "../workbench";

write(folder, {
  "typo.zs": "const limit = 3;\nprint('😀', limit, limt);\n",
  "hover.zs":
    "// Gives twice as much.\nfn double(num n) {\n    return n * 2;\n}\nprint(double(2));\n",
  "complete.zs": "const temperature = 20;\nprint(temp);\n",
  "rename.zs": "let old = 1;\nprint('😀 old', $'{old}', old);\n",
  "messy.zs": "if(true){print( 1+2 );}\n",
  "unused.zs": "let spare = 1;\n",
  "jump.w": "while (true) {\n    if (millis() > 9) break;\n}\n",
});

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

scenario("Format Document formats, and saving does not", async () => {
  await code.openFile("messy.zs");
  await formatsAs("if (true) {\n    print(1 + 2);\n}\n");
  await code.press("Control+End");
  await code.page.keyboard.insertText("print( 3 );");
  await code.press("Control+S");
  await saved("messy.zs", "if (true) {\n    print(1 + 2);\n}\nprint( 3 );");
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
