// A whole project, with the problems of its closed files. It leaves the first workspace for good.

import assert from "node:assert/strict";

import { read, write } from "../../support";
import { code, home, scenario } from "../session";
import { eventually } from "../workbench";

const project = `${home}/kitchen`;

const model = (property: string) => ({
  "design/default/scripts/kettle.js": `ViewModel("kettle", {
  data: { ${property}: 20 },
  methods: {
    heat: function () {},
  },
});
`,
});

write(project, {
  ".vscode/settings.json": JSON.stringify({ "mote.diagnostics.workspace": true }),
  "project.json": JSON.stringify({ name: "kitchen", entry: "panel", assets: {} }),
  ...model("degres"),
  "design/default/ui/panel.xml": `<window name="panel" v-model="kettle">
  <label v-data:text="{degrees}"/>
  <button v-on:click="{heat}"/>
</window>
`,
  "sketch.cpp": 'void setup() { wr_compile("var level = 1 2;", 16, &out, &length); }\n',
  "lax.wrench": "speed = 40;\nlimit = speed * 2;\nprintln(limit);\n",
});

scenario("Problems shows closed files, and follows a change to a view model", async () => {
  await code.openFolder(project);
  await code.showProblems();
  await code.problem("degrees").waitFor();
  write(project, model("degrees"));
  await code.problem("degrees").waitFor({ state: "detached" });
  await code.problem("sketch.cpp").waitFor();
});

scenario("a command in a binding leads to its JavaScript", async () => {
  await code.openFile("panel.xml");
  await code.goTo(3, 25);
  await code.ask("Go to Definition", code.activeTab("kettle.js"));
  await code.cursorAt(4, 5).waitFor();
});

scenario("a quick fix saves in mote.toml that a wrench script is non-strict", async () => {
  await code.openFile("lax.wrench");
  await code.goTo(1, 2);
  const fix = code.page.locator(".action-widget .monaco-list-row.focused", { hasText: "Record" });
  await code.ask("Quick Fix...", fix);
  await code.press("Enter");
  await eventually(() => assert.match(read(project, "mote.toml"), /wrench-nostrict/));
  await code.problem("lax.wrench").first().waitFor({ state: "detached" });
});
