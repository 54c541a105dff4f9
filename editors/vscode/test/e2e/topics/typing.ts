// Whole programs typed key by key, with suggestions and closing brackets as VS Code has them by
// default. What comes out must be what was typed, with the indentation left to the editor.

import assert from "node:assert/strict";

import { mote, read, write } from "../../support";
import { code, folder, scenario, squiggle } from "../session";
import { BRIEFLY, eventually } from "../workbench";

const PROGRAMS = [
  {
    language: "zSlip",
    file: "keys.zs",
    comment: "//",
    text: `/**
 * Says how big it is.
 * Twice if need be.
 */
fn size(n) {
    if (n > 9)
        print('big');
    else if (n > 1)
        print(1);
    else
        print(2);
    return n;
}
for (let i = 0; i < 2; i++)
    if (i)
        size(i);
size(3);`,
  },
  {
    language: "wrench",
    file: "keys.w",
    comment: "//",
    text: `struct Lamp
{
    var level;
}
function dim(n) {
    /**
     * Never below one.
     */
    while (n > 9)
        n--;
    if (n)
    {
        print("on");
    }
    else
        print(2);
    do
        n++;
    while (n < 3);
    return n;
}
dim(3);`,
  },
  {
    language: "fscript",
    file: "keys.fs",
    comment: "//",
    text: `/**
 * Counts.
 */
var total = 0
var totals = total
if (total, print(1), print(2))
function add(n) {
    if (n > 1) {
        return n
    } else {
        return 0
    }
}
var done = totals
print(add(2))`,
  },
  {
    language: "CovScript",
    file: "keys.csp",
    comment: "#",
    text: `var PointList = 0
struct Point
    var x = PointList
end
var n = 0
loop
    if n > 1
        break
    else
        ++n
    end
until n > 5
try
    var ok = true
catch e
    n = 1
end
block
    n = 2
end
system.out.println(n)`,
  },
  {
    language: "Melang",
    file: "keys.mln",
    comment: "//",
    text: `Sys = Import('sys');
/**
 * Picks one.
 */
@Pick(a) {
    if (a)
        Sys.print(1);
    else if (a == 0)
        Sys.print(2);
    fi
    if (a) {
        return 1;
    } fi
    return 0;
}
Pick(1);`,
  },
];

write(folder, {
  "keys/mote.toml": "[[overrides]]\nfiles = ['*.fs']\nlanguage = 'fscript'\n",
  // A mistake, whose squiggle shows that the server has the file.
  ...Object.fromEntries(PROGRAMS.map(({ file }) => [`keys/${file}`, ")"])),
});

/** The word at the end of `line`, if suggestions open for it. They need not for a new name. */
function suggestedWord(line: string): string | undefined {
  if (/^(\*|struct |catch )/.test(line)) return undefined;
  return /\b[a-z]\w*$/i.exec(line)?.[0];
}

/**
 * Keys that come faster than a person's may leave the list closed, and the last is then typed
 * again. Ctrl+Space would not do: Enter always accepts from a list that was asked for.
 */
const suggestionsOpen = (word: string) =>
  eventually(async () => {
    try {
      await code.suggestion(word).first().waitFor(BRIEFLY);
    } catch (error) {
      await code.press("Backspace");
      await code.page.keyboard.type(word.slice(-1));
      throw error;
    }
  });

async function typeProgram(text: string): Promise<void> {
  const lines = text.split("\n").map((line) => line.trim());
  for (const [index, line] of lines.entries()) {
    // The editor has put these closers on a line of their own already.
    const closer = /^(\}|\*\/)/.exec(line)?.[0] ?? "";
    if (closer) {
      await code.press("Escape");
      await code.press("ArrowDown");
      await code.press("End");
    } else if (index > 0) {
      await code.press("Enter");
    }
    // VS Code indents and closes brackets only once it has coloured the lines above.
    await code.idle();
    // The star that continues a comment is the editor's to type.
    await code.page.keyboard.type(line.slice(closer.length).replace(/^\* /, ""));
    // Enter must meet the list open, as it does for anyone who types slower than a test.
    const word = suggestedWord(line);
    if (word) await suggestionsOpen(word);
  }
}

for (const { language, file, comment, text } of PROGRAMS) {
  scenario(`a program in ${language} comes out as it is typed`, async () => {
    assert.equal(mote(["check", file], { [file]: text }).status, 0);
    await code.closeAll();
    await code.openFile(file);
    await code.language(language).waitFor();
    await squiggle().waitFor({ state: "attached" });
    // A language's editing rules load a while after its first file opens.
    await eventually(async () => {
      await code.press("Control+A");
      await code.page.keyboard.insertText("a");
      await code.press("Control+/");
      assert.equal(await code.text(), `${comment} a`);
    });
    await code.press("Control+A");
    await code.press("Delete");

    await typeProgram(text);
    await code.press("Control+S");
    await code.page.locator(".tab.dirty").waitFor({ state: "detached" });
    assert.equal(read(folder, "keys", file), text);
  });
}
