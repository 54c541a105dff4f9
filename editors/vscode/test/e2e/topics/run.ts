// Run File. Some of its scripts are those of other topics.

import { write } from "../../support";
import { code, folder, trustedScenario } from "../session";
import { BRIEFLY, eventually } from "../workbench";

/** A shell would split this name, and run a part of it. */
export const ODD_NAME = "门铃 it's $(echo x);.zs";

write(folder, {
  [ODD_NAME]: "fn last(pins) {\n    return pins[3];\n}\nprint('sum', 40 + 2);\nlast([1]);\n",
  "${env:HOME}.zs": "print('unexpanded');\n",
  "faults/main.fs": "var m = require('part.fs')\nm.f()\nprint(1,  array_get(array_create(), 5))\n",
  "faults/part.fs": "function f() {\n    print(lost)\n}\n",
  "fan/store.m":
    "Sys = Import('sys');\nImport('mysql');\ndb = $Mysql;\ndb.commit();\nSys.print('stored');\n",
});

trustedScenario("Run File shows the output, and a failure that leads to its place", async () => {
  await code.openFile(ODD_NAME);
  await code.command("mote: Run File");
  await code.terminal(/sum\s42.*call\sstack/s).waitFor();
  await code.openFile("hover.zs");
  await code.showProblems();
  await code.problem("index 3 is out of range").click();
  await code.activeTab(ODD_NAME).waitFor();
  await code.cursorAt(2, 12).waitFor();
});

trustedScenario("Run File stubs the host of a wrench script", async () => {
  await code.openFile("sense.w");
  await code.command("mote: Run File");
  await code.terminal(/setBrightness\(777\)/).waitFor();
});

trustedScenario("Run File lists the faults that fscript goes on after", async () => {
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

trustedScenario("Run File runs CovScript with its packages", async () => {
  await code.openFile("field.csc");
  await code.language("CovScript").waitFor();
  await code.command("mote: Run File");
  await code.terminal(/^\s*42/).waitFor();
});

trustedScenario("Run File runs Melang with its includes", async () => {
  await code.openFile("spin.m");
  await code.language("Melang").waitFor();
  await code.command("mote: Run File");
  await code.terminal(/1234/).waitFor();
});

trustedScenario("Run File stubs Melang's mysql", async () => {
  await code.openFile("store.m");
  await code.language("Melang").waitFor();
  await code.command("mote: Run File");
  await code.terminal(/Mysql\.commit.*stored/s).waitFor();
});

trustedScenario("Run File refuses a name that VS Code would expand", async () => {
  await code.openFile("${env:HOME}.zs");
  await code.ask("mote: Run File", code.notification("cannot run a file with ${...} in its path"));
});
