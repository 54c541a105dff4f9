// Scripts in the strings of C++ and TypeScript.

import assert from "node:assert/strict";

import { write } from "../../support";
import { code, folder, scenario } from "../session";
import { eventually } from "../workbench";

write(folder, {
  "lamp.cpp": `const char* blink =
    "var level = 10; // percent\\n"
    "function dim(by) { return math::abs(level - by); }\\n"
    "print(\\"level\\", dim(2) +* 1);\\n";

const char* fade = R"(
  for (var step = 0; step < 8; ++step) { print("step", step); }
)";

void setup() {
  puts("while (this) is no script");
  wr_compile(blink, strlen(blink), &out, &length);
  wr_compile(fade, strlen(fade), &out, &length);
}
`,
  "game.ts": "// language=wrench\nexport const game = `\n  var score = 1 2;\n`;\n",
});

/** The colour in which the editor draws a word. */
const colourOf = (word: string) =>
  code.editor
    .locator(".view-line span span", { hasText: new RegExp(`\\b${word}\\b`) })
    .first()
    .evaluate((span) => getComputedStyle(span).color);

scenario("a script in a string has diagnostics, colours, hover and completion", async () => {
  await code.closeAll();
  await code.openFile("lamp.cpp");
  await code.language("C++").waitFor();
  await code.showProblems();
  await code.problem("[Ln 4, Col 31]").waitFor();
  await code.openFile("lamp.cpp");
  await eventually(async () => {
    const colours = await Promise.all(["while", "function", "percent", "by"].map(colourOf));
    assert.equal(new Set(colours).size, colours.length);
  });
  const pictures = process.env.MOTE_SCREENSHOTS;
  if (pictures) await code.page.screenshot({ path: `${pictures}/strings.png` });

  await code.goTo(4, 24);
  await code.ask("Show or Focus Hover", code.page.locator(".monaco-hover", { hasText: "dim(by" }));
  await code.goTo(3, 38);
  await code.ask("Trigger Suggest", code.suggestion("math::acos"));
  await code.command("Format Document");
  await code.page.getByText("There is no formatter for 'cpp' files installed").first().waitFor();
  await code.press("Escape");

  await code.openFile("game.ts");
  await code.language("TypeScript").waitFor();
  await code.problem("[Ln 3, Col 1").waitFor();
});
