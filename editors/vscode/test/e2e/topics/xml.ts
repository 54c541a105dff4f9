// Scripts inside UI XML.

import assert from "node:assert/strict";

import { write } from "../../support";
import { code, folder, scenario, squiggle } from "../session";
import { eventually } from "../workbench";

write(folder, {
  "home.xml": `<window name="home">
  <button text="温度" on:click="if (x &lt; 1) { print(1 2) }"/>
  <button text="Go" on:click="print('half open)" w="80"/>
  <button on:click="widget_set('title.text', y) // note" h="30"/>
  <edit validator="len(text) &gt; 3" tips="Name"/>
  <label v-data:text="{'Hi, ' + name, Mode=OneWay}" v-if="{count > 0}"/>
  <button v-on:click="{fscript, Args=print(self.name)}">
    <property name="on:pointer_down"><![CDATA[
      var limit = 10
      if (x < limt && ctrl) { return RET_STOP }
      print(limit)
    ]]></property>
  </button>
</window>
`,
});

scenario("a mistake in UI XML is marked in its place, and has its quick fix", async () => {
  await code.closeAll();
  await code.openFile("home.xml");
  await squiggle().waitFor({ state: "attached" });
  await code.language("XML").waitFor();
  await code.showProblems();
  await code.problem("[Ln 2, Col 55]").waitFor();
  await code.problem("limt").waitFor();
  await code.openFile("home.xml");
  await code.goTo(10, 16);
  const fix = code.page.locator(".action-widget .monaco-list-row.focused", { hasText: "limit" });
  await code.ask("Quick Fix...", fix);
  await code.press("Enter");
  await eventually(async () => assert.match(await code.text(), /x < limit &&/));
});

scenario("a script in UI XML has completion, hover, signature help and definitions", async () => {
  await code.openFile("home.xml");
  await code.goTo(2, 36);
  await code.ask("Trigger Suggest", code.suggestion("x"));
  await code.goTo(4, 30);
  await code.ask("Trigger Suggest", code.suggestion("widget_set"));
  await code.goTo(4, 46);
  await code.ask("Show or Focus Hover", code.page.locator(".monaco-hover", { hasText: "pointer" }));
  await code.goTo(4, 46);
  const hints = code.page.locator(".parameter-hints-widget", { hasText: "widget_set" });
  await code.ask("Trigger Parameter Hints", hints);
  await code.goTo(11, 15);
  await code.ask("Go to Definition", code.cursorAt(9, 11));
});

scenario("mote is no formatter for XML", async () => {
  await code.openFile("home.xml");
  await code.command("Format Document");
  const refusal = code.page.getByText("There is no formatter for 'xml' files installed");
  await refusal.first().waitFor();
  await code.press("Escape");
});
