import Ajv from "ajv";
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { test } from "node:test";
import * as prettier from "prettier";
import * as toml from "smol-toml";

import { EXTENSION, REPOSITORY, languageModes, mote, read } from "../support";

interface Schema {
  properties: Record<string, Schema>;
  definitions: Record<"format" | "host-description" | "function" | "value", Schema> & {
    rules: { properties: unknown };
    types: { pattern: string };
  };
  items: Schema;
  enum: string[];
}

const FILE = `${EXTENSION}/schemas/mote.schema.json`;
const load = () => JSON.parse(read(FILE)) as Schema;

const ADVICE = "the schema is stale: run `UPDATE_EXPECT=1 npm test` in editors/vscode";

async function update(change: (schema: Schema) => unknown): Promise<void> {
  if (!process.env.UPDATE_EXPECT) return;
  const schema = load();
  change(schema);
  const options = { ...(await prettier.resolveConfig(FILE)), filepath: FILE };
  fs.writeFileSync(FILE, await prettier.format(JSON.stringify(schema, null, 2), options));
}

const checkWith = (config: string) =>
  mote(["check"], { "mote.toml": config, "host.toml": "", "a.zs": "" });

/** The names that the program offers in place of the wrong one in `config`. */
function choices(config: string): string[] {
  const list = /expected (.*)/.exec(checkWith(config).stderr)?.[1] ?? "";
  return [...list.matchAll(/`([^`]+)`/g)].map((match) => String(match[1])).sort();
}

const listed = (config: string) =>
  /; the \w+ are (.*)/.exec(checkWith(config).stderr)?.[1]?.split(", ");

test("the schema's libraries are the program's", async () => {
  const libraries = listed("host.libraries = ['zzzzzz']");
  const items = ({ definitions }: Schema) =>
    definitions["host-description"].properties.libraries?.items;
  await update((schema) => Object.assign(items(schema) ?? {}, { enum: libraries }));
  assert.deepEqual(items(load())?.enum, libraries, ADVICE);
});

test("the schema's rules are the program's", async () => {
  const rules: Record<string, unknown> = {};
  for (const row of mote(["explain"]).stdout.matchAll(/^(\S+) +(\S+) +(.*)$/gm)) {
    const [, name = "", level, description] = row;
    const isFixed = checkWith(`rules.${name} = "off"`).status !== 0;
    const levels = isFixed ? [level] : ["off", "hint", "warning", "error"];
    rules[name] = { description, default: level, enum: levels };
  }
  await update(({ definitions }) => (definitions.rules.properties = rules));
  assert.deepEqual(load().definitions.rules.properties, rules, ADVICE);
});

test("the schema's keys and languages are the program's", () => {
  const { properties, definitions } = load();
  const override = properties.overrides?.items.properties ?? {};
  assert.deepEqual(Object.keys(properties).sort(), choices("zzzzzz = 1"));
  assert.deepEqual(Object.keys(override).sort(), choices("[[overrides]]\nzzzzzz = 1"));
  assert.deepEqual(Object.keys(definitions.format.properties).sort(), choices("format.zzzzzz = 1"));
  assert.deepEqual(override.language?.enum, languageModes());
});

test("the schema's host has the program's keys and types", () => {
  const { definitions } = load();
  const host = definitions["host-description"];
  const keys = ({ properties }: Schema) => Object.keys(properties).sort();
  assert.deepEqual(keys(host), choices("host.zzzzzz = 1"));
  assert.deepEqual(keys(definitions.function), choices("host.functions.f.zzzzzz = 1"));
  assert.deepEqual(keys(definitions.value), choices("host.constants.c.zzzzzz = 1"));

  const types = /\(([\w|]+)\)/.exec(definitions.types.pattern)?.[1]?.split("|");
  assert.deepEqual(types, listed("host.globals.g.type = 'zzzzzz'"));
});

test("the schema and the program accept the same files", () => {
  const example = /```toml\n(.*?)```/s.exec(read(REPOSITORY, "docs/configuration.md"))?.[1];
  assert.ok(example);
  const good = [
    example,
    "",
    "format = { indent-width = 1, line-width = 20, indent-style = 'tab', line-ending = 'lf' }",
    "format = { indent-width = 16, line-width = 1000, line-ending = 'crlf' }",
    "format = { brace-style = 'next-line', keep-alignment = true, indent-cases = 'preserve' }",
    "rules = { syntax-error = 'error', unused-variable = 'hint', undefined-name = 'warning' }",
    "host = 'host.toml'",
    "import-paths = ['packages', '../common']",
    "extensions = ['native/libsensor.so']",
    "[[overrides]]\nfiles = []\nlanguage = 'wrench-nostrict'\nhost = 'host.toml'",
    "[[overrides]]\nfiles = []\nhost.functions.beep = {}",
    `[host]
     libraries = ['math', 'str']
     entry-points = ['loop']
     modules.gpio.doc = 'Pins.'
     functions.'led::set' = { params = ['at: int', 'to?: int | array', '...rest'], value = true }
     functions.fill = { assigns = 'string', returns = 'int', doc = 'Fills.' }
     methods.'array|string.shuffle' = { params = [], mutates = true }
     constants = { WIDTH.value = 32, GAIN.value = 1.5, NAME = { type = 'string', value = 'a' } }
     globals.speed.type = 'number'`,
  ];
  const bad = [
    "exclude = 'vendor'",
    "language = 'zslip'",
    "import-paths = 'packages'",
    "extensions = 'libsensor.so'",
    "[[overrides]]\nfiles = []\nextensions = []",
    "[[overrides]]\nfiles = []\nimport-paths = []",
    "format.indent-width = 0",
    "format.indent-width = 17",
    "format.line-width = 19",
    "format.line-width = 1001",
    "format.indent-style = 'tabs'",
    "format.line-ending = 'cr'",
    "format.space-after-commas = true",
    "rules.unused-varible = 'off'",
    "rules.unused-variable = 'loud'",
    "rules.syntax-error = 'off'",
    "[[overrides]]\nlanguage = 'zslip'",
    "[[overrides]]\nfiles = []\nlanguage = 'lua'",
    "host = 3",
    "host.libraries = ['maths']",
    "host.entry-points = 'loop'",
    "host.modules.gpio.type = 'map'",
    "host.functions.f = 'Beeps.'",
    "host.functions.f.params = ['pin: integer']",
    "host.functions.f.returns = 'int|'",
    "host.methods.shuffle = {}",
    "host.methods.'list.shuffle' = {}",
    "host.constants.A.value = [1]",
    "[[overrides]]\nfiles = []\nhost.globals.g.params = []",
  ];
  const validate = new Ajv().compile(load());
  for (const config of [...good, ...bad]) {
    const verdicts = { schema: validate(toml.parse(config)), mote: checkWith(config).status === 0 };
    const isGood = good.includes(config);
    assert.deepEqual(verdicts, { schema: isGood, mote: isGood }, config);
  }
});
