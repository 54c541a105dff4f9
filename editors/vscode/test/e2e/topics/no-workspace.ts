// A window with one file. It leaves the workspace for good.

import { write } from "../../support";
import { code, home, scenario } from "../session";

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
