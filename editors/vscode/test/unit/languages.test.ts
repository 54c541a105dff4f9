// What a further language must not leave out.

import assert from "node:assert/strict";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import * as toml from "smol-toml";

import { languagesOf, runArguments } from "../../src/languages";
import { manifest, mote, read } from "../support";

const { grammars, snippets, configurationDefaults, breakpoints, debuggers } = manifest.contributes;

test("the extension has the program's version", () => {
  assert.equal(mote(["--version"]).stdout.trim(), `mote ${manifest.version}`);
});

test("--lang is passed only where the file's name does not tell", () => {
  const zslip = { id: "zslip", extensions: [".zs"] };
  const settings = { stubHost: false };
  assert.deepEqual(runArguments("/a/B.ZS", zslip, settings), ["run", "/a/B.ZS"]);
  assert.deepEqual(runArguments("/a/b.txt", zslip, settings), [
    "run",
    "--lang",
    "zslip",
    "/a/b.txt",
  ]);
  const fscript = { id: "fscript", sharedExtensions: [".fs"] };
  assert.deepEqual(runArguments("/a/b.fs", fscript, settings), ["run", "/a/b.fs"]);
});

test("--stub-host is passed for wrench, fscript and Melang, unless the setting is off", () => {
  const stubbed = (stubHost: boolean) =>
    languagesOf(manifest)
      .filter((language) => runArguments("a", language, { stubHost }).includes("--stub-host"))
      .map(({ id }) => id);
  assert.deepEqual(stubbed(true), ["wrench", "fscript", "melang"]);
  assert.deepEqual(stubbed(false), []);
});

test("the matcher of faults reads what the program prints", () => {
  const matcher = manifest.contributes.problemMatchers.find(({ name }) => name === "mote-fault");
  const pattern = new RegExp((matcher?.pattern as { regexp: string }).regexp);
  const { stderr } = mote(["run", "a b.fs"], { "a b.fs": "print(a)\n  beep()\neval('print(b)')" });
  assert.deepEqual(
    stderr.split("\n").flatMap((line) => pattern.exec(line)?.slice(1, 5).join("|") ?? []),
    ["a b.fs|1|7|error", "a b.fs|2|3|warning"],
  );
});

for (const { id, extensions = [], sharedExtensions = [] } of languagesOf(manifest)) {
  test(`${id} has a grammar`, () => {
    assert.ok(grammars.some(({ language }) => language === id));
  });

  test(`no default for ${id} rewrites a file, or takes Enter after a whole word`, () => {
    assert.deepEqual(configurationDefaults[`[${id}]`], {
      "editor.defaultFormatter": `${manifest.publisher}.${manifest.name}`,
      // Without semicolons, a line may end in a new name that starts like a known one: `catch e`.
      "editor.acceptSuggestionOnEnter": ["fscript", "covscript"].includes(id) ? "off" : "smart",
      "editor.wordBasedSuggestions": "off",
    });
  });

  test(`${id} takes breakpoints, and F5 chooses mote for it`, () => {
    assert.ok(breakpoints.some(({ language }) => language === id));
    assert.ok(debuggers[0].languages.includes(id));
  });

  test(`the program knows ${id} by its id and its extensions`, () => {
    // No two of the languages find the same in this.
    const text = "let a = 1;\nprint(a);\nvar b = 2\nprintln(b);\n";
    const findings = (name: string, ...flags: string[]) => {
      const { stdout } = mote(["check", "--output-format=json", ...flags, name], { [name]: text });
      return (JSON.parse(stdout) as { message: string }[]).map(({ message }) => message);
    };
    for (const name of [...extensions, ...sharedExtensions].map((extension) => `a${extension}`)) {
      for (const other of languagesOf(manifest)) {
        const isSame = isDeepStrictEqual(findings(name), findings("a.txt", "--lang", other.id));
        assert.equal(isSame, other.id === id, `${name} as ${other.id}`);
      }
    }
  });

  test(`Helix has ${id}, and does not format it unasked`, () => {
    const helix = toml.parse(read("../helix/languages.toml")) as {
      language: { name: string; "file-types": string[]; "language-servers": string[] }[];
    };
    const entry = helix.language.find(({ name }) => name === id);
    assert.deepEqual(
      entry?.["file-types"],
      extensions.map((extension) => extension.slice(1)),
    );
    assert.deepEqual(entry["language-servers"], ["mote"]);
    assert.ok(!("auto-format" in entry));
  });
}

for (const { language, path } of snippets) {
  test(`the snippets in ${path} expand to ${language} that parses`, () => {
    const entries = JSON.parse(read(path)) as Record<string, { body: string[] }>;
    for (const [name, { body }] of Object.entries(entries)) {
      const code = body
        .join("\n")
        .replace(/\$\{\d:(\w+)\}|\{\$\d\}/g, (_, word?: string) => word ?? "{a}")
        .replace(/\$1(?= [<=+])/g, "a")
        .replace(/\$(\d|TM_\w+)/g, "")
        .replaceAll("\\$", "$");
      const { status, stderr } = mote(["fmt", "--lang", language, "a.txt"], { "a.txt": code });
      assert.equal(status, 0, `${name}: ${stderr}`);
    }
  });
}
