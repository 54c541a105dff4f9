// Scripts whose host is described in mote.toml.

import assert from "node:assert/strict";

import { write } from "../../support";
import { code, folder, scenario } from "../session";
import { eventually } from "../workbench";

write(folder, {
  "lamp/mote.toml": `[host.functions]
setBrightness = { params = ["level: int"], doc = "Dims the lamp." }
readLight = { params = [], value = 700 }
`,
  "lamp/dim.wr": "setBri(1);\n",
  "lamp/sense.w": "setBrightness(readLight() + 77);\n",
  "bell/mote.toml": "host = 'board.toml'\n",
  "bell/board.toml": "functions.beep = {}\n",
  "bell/ring.wrench": "beep();\nvibrate();\n",
});

scenario("a host's function completes, and hovers with its doc", async () => {
  await code.closeAll();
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
