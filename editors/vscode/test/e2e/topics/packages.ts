// CovScript's packages.

import * as fs from "node:fs";

import { write } from "../../support";
import { code, folder, home, saved, scenario } from "../session";

const FILES = {
  "plot/mote.toml": "import-paths = ['../../packages']\n",
  "plot/shapes.csp":
    "package shapes\n\n# Of a rectangle.\nfunction area(w, h)\n    return w * h\nend\n",
  "plot/field.csc": "import shapes\nsystem.out.println(shapes.area(6, 7))\n",
  "plot/closed.csc": "import shapes\nshapes.area(1, 2)\n",
  "plot/far.csc": "import units\nsystem.out.println(units.metre)\n",
};
write(folder, FILES);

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
