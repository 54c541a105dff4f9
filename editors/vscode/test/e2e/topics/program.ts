// Which program serves the workspace, before it is trusted and after.

import assert from "node:assert/strict";
import * as fs from "node:fs";

import { MOTE, read, write } from "../../support";
import { code, folder, home, scenario, trustedScenario } from "../session";
import { eventually } from "../workbench";

write(folder, {
  ".vscode/settings.json": JSON.stringify({ "mote.path": `${folder}/tools/mote` }),
  // Stands for another build of the program, and notes each server's process id.
  "tools/mote": `#!/bin/sh\n[ "$1" = lsp ] && echo $$ >>'${home}/servers'\nexec '${MOTE}' "$@"\n`,
  "wrong.zs": "print(nowhere);\n",
});
write(home, { servers: "" });
fs.chmodSync(`${folder}/tools/mote`, 0o755);

/** The process ids of the servers that tools/mote has started. */
const servers = () => read(home, "servers").split("\n").filter(Boolean).map(Number);

scenario("an untrusted workspace cannot run a script or choose the program", async () => {
  await code.closeAll();
  await code.openFile("wrong.zs");
  await code.restrictedMode().waitFor();
  await code.page.locator(".editor-actions .disabled [aria-label='Run File']").waitFor();
  assert.deepEqual(servers(), []);
});

scenario("F5 in an untrusted workspace asks for trust, and runs nothing without it", async () => {
  await code.openFile("wrong.zs");
  await code.press("F5");
  const dialog = code.page.locator(".monaco-dialog-box", { hasText: "trust" });
  await dialog.getByRole("button", { name: "Cancel" }).click();
  await code.restrictedMode().waitFor();
  assert.equal(await code.page.locator(".debug-toolbar:visible, .repl").count(), 0);
});

trustedScenario("a trusted workspace chooses the program", async () => {
  await eventually(() => assert.equal(servers().length, 1));
  await code.openFile("wrong.zs");
  await code.problem("nowhere").waitFor();
});

trustedScenario("restart replaces the server", async () => {
  await code.command("mote: Restart Language Server");
  await eventually(() => assert.equal(servers().length, 2));
  await eventually(() => assert.throws(() => process.kill(Number(servers()[0]), 0), /ESRCH/));
  write(folder, { "wrong.zs": "print(elsewhere);\n" });
  await code.problem("elsewhere").waitFor();
});

trustedScenario("a missing program gets a message that says what to do", async () => {
  await code.openFile("wrong.zs");
  await code.showProblems();
  await code.problem("elsewhere").waitFor();
  write(folder, { ".vscode/settings.json": JSON.stringify({ "mote.path": "tools/absent" }) });
  const message = code.notification('tools/absent" was not found. Correct the setting mote.path');
  await message.getByRole("button", { name: "Open Settings" }).waitFor();
  // It would stay, and cover the rows of Problems.
  await code.command("Notifications: Clear All Notifications");
  await code.problem("elsewhere").waitFor({ state: "detached" });

  write(folder, { ".vscode/settings.json": "{}" });
  await code.problem("elsewhere").waitFor();
});
