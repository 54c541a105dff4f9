// Debugging with a launch.json.

import * as fs from "node:fs";

import { write } from "../../support";
import { code, folder, trustedScenario } from "../session";

write(folder, {
  "steps/greet.csc": 'system.out.println(system.getenv("GREETING") + system.in.getline())\n',
  "steps/name.txt": "Grace\n",
  "steps/notes.md": "Not a script.\n",
  "steps/sketch.w":
    "var ticks = 0;\nfunction setup() {\n    ticks = 10;\n}\nfunction loop() {\n    glow(++ticks);\n}\n",
});

/** Starts a configuration by its name, which waits until VS Code has read the file. */
async function launch(name: string, keys: object): Promise<void> {
  const configurations = [{ type: "mote", request: "launch", name, ...keys }];
  write(folder, { ".vscode/launch.json": JSON.stringify({ version: "0.2.0", configurations }) });
  await code.pick(`debug ${name}`, name);
}

trustedScenario("launch.json names a script, stops on entry and calls entry points", async () => {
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

trustedScenario("launch.json gives a script its environment and its input", async () => {
  const keys = { program: "steps/greet.csc", env: { GREETING: "Hi " }, stdin: "name.txt" };
  await launch("Greeting", keys);
  await code.debugConsole(/Hi Grace/).waitFor();
  await code.debuggingEnds();
});

trustedScenario("launch.json with ${file} refuses a file that is no script", async () => {
  await code.openFile("notes.md");
  await launch("Whichever", { program: "${file}" });
  await code.notification("Open a script to debug it.").waitFor();
});

trustedScenario("launch.json with a missing script gets the adapter's message", async () => {
  await launch("Missing", { program: "absent.zs" });
  const dialog = code.page.locator(".monaco-dialog-box", { hasText: "absent.zs" });
  await dialog.getByRole("button", { name: "Cancel" }).click();
  await code.debuggingEnds();
  fs.rmSync(`${folder}/.vscode/launch.json`);
});
