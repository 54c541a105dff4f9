import Ajv from "ajv";
import assert from "node:assert/strict";
import { test } from "node:test";

import { languagesOf } from "../../src/languages";
import { type Launch, type Surroundings, completeLaunch } from "../../src/launch";
import { languageModes, manifest } from "../support";

const complete = (launch: Launch, changes: Partial<Surroundings> = {}) =>
  completeLaunch(launch, {
    folder: "/project",
    languages: languagesOf(manifest),
    shownAs: () => undefined,
    settingsFor: () => ({ stubHost: true }),
    ...changes,
  });

test("a script is debugged from its own folder, in the mode that mote.toml gives it", () => {
  assert.deepEqual(complete({ program: "/lamp/dim.w" }, { shownAs: () => "wrench" }), {
    program: "/lamp/dim.w",
    cwd: "/lamp",
    lang: undefined,
    stubHost: true,
    consoleInput: true,
  });
});

test("a launch's relative paths start at the workspace folder", () => {
  const { program, cwd } = complete({ program: "lamp/dim.w", cwd: "data" });
  assert.deepEqual([program, cwd], ["/project/lamp/dim.w", "/project/data"]);
});

test("a name that mote cannot place is debugged in the editor's language", () => {
  const { lang, stubHost } = complete({ program: "a.txt" }, { shownAs: () => "fscript" });
  assert.deepEqual([lang, stubHost], ["fscript", true]);
  assert.equal(complete({ program: "a.txt" }, { shownAs: () => "plaintext" }).lang, undefined);
});

test("a launch stubs the host as Run File does, for a script that is not open too", () => {
  const stubbed = (stubHost: boolean) =>
    ["a.zs", "a.w", "a.fs", "a.csc", "a.m"].filter(
      (program) => complete({ program }, { settingsFor: () => ({ stubHost }) }).stubHost,
    );
  assert.deepEqual(stubbed(true), ["a.w", "a.fs", "a.m"]);
  assert.deepEqual(stubbed(false), []);
  assert.equal(complete({ program: "a.txt", lang: "wrench-nostrict" }).stubHost, true);
});

test("what a launch configuration says stands", () => {
  const launch = {
    program: "/a.w",
    cwd: "/b",
    lang: "wrench-nostrict",
    stubHost: false,
    consoleInput: false,
  };
  assert.deepEqual(complete(launch, { shownAs: () => "zslip" }), launch);
});

const [{ configurationAttributes, initialConfigurations, configurationSnippets }] =
  manifest.contributes.debuggers;

test("a launch's languages are the program's", () => {
  assert.deepEqual(configurationAttributes.launch.properties.lang.enum, languageModes());
});

test("the launch schema takes the offered configurations, and no wrong ones", () => {
  // VS Code has keywords of its own, such as `markdownDescription`.
  const validate = new Ajv({ strict: false }).compile(configurationAttributes.launch);
  const good = [
    ...initialConfigurations,
    ...configurationSnippets.map(({ body }) => body),
    { program: "a.w", args: ["1"], call: ["setup", "loop:3"], sandbox: true },
    { program: "a.w", env: { PIN: "4", HOME: null }, stdin: "in.txt", consoleInput: false },
  ];
  const bad = [
    {},
    { program: "a.w", args: "1" },
    { program: "a.w", call: ["loop:often"] },
    { program: "a.w", env: { PIN: 4 } },
  ];
  for (const launch of [...good, ...bad]) {
    assert.equal(validate(launch), good.includes(launch), JSON.stringify(launch));
  }
});
