// Colours text with the libraries that VS Code itself uses.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import { OnigScanner, OnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, Registry, parseRawGrammar } from "vscode-textmate";

import { REPOSITORY, manifest, read } from "../support";

export interface Token {
  text: string;
  /** Outermost first, without the grammar's name at the end. */
  scopes: string[];
}

const wasm = fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"));

const { grammars } = manifest.contributes;

/** The rules of VS Code's XML grammar that the injections meet, in short. */
const XML = {
  scopeName: "text.xml",
  patterns: [
    { include: "#comments" },
    {
      name: "meta.tag.xml",
      begin: "</?[-\\w.:]+",
      end: "/?>",
      patterns: [{ include: "#tagStuff" }],
    },
    { name: "string.unquoted.cdata.xml", begin: "<!\\[CDATA\\[", end: "]]>" },
  ],
  repository: {
    comments: { name: "comment.block.xml", begin: "<!--", end: "-->" },
    tagStuff: {
      patterns: [
        { name: "entity.other.attribute-name.xml", match: "(?:^|\\s+)[-\\w.:]+\\s*=" },
        { name: "string.quoted.xml", begin: "(['\"])", end: "\\1" },
      ],
    },
  },
};

const registry = new Registry({
  onigLib: loadWASM(wasm).then(() => ({
    createOnigScanner: (patterns) => new OnigScanner(patterns),
    createOnigString: (text) => new OnigString(text),
  })),
  loadGrammar: (scope) => {
    if (scope === XML.scopeName)
      return Promise.resolve(parseRawGrammar(JSON.stringify(XML), "xml.json"));
    const entry = grammars.find(({ scopeName }) => scopeName === scope);
    return Promise.resolve(entry && parseRawGrammar(read(entry.path), entry.path));
  },
  getInjections: (scope) =>
    grammars.filter(({ injectTo }) => injectTo?.includes(scope)).map(({ scopeName }) => scopeName),
});

/** The tokens of `source` that are not ASCII blanks. */
export async function tokenize(language: string, source: string): Promise<Token[]> {
  const grammar = await registry.loadGrammar(
    language === "xml" ? XML.scopeName : `source.${language}`,
  );
  if (!grammar) throw new Error(`there is no grammar for ${language}`);
  let state = INITIAL;
  return source.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens
      .map(({ startIndex, endIndex, scopes }) => ({
        text: line.slice(startIndex, endIndex).replace(/^ +| +$/g, ""),
        scopes: scopes
          .slice(1)
          .map((scope) => scope.replace(new RegExp(`\\.(${language}|mote)$`), "")),
      }))
      .filter(({ text }) => text !== "");
  });
}

/** Gives a check that `expected` are exactly the tokens whose innermost scope starts with `scope`. */
export function checkerFor(language: string) {
  return async (source: string, scope: string, expected: string[]): Promise<void> => {
    const tokens = await tokenize(language, source);
    const found = tokens.filter(({ scopes }) => scopes.at(-1)?.startsWith(scope));
    assert.deepEqual(
      found.map(({ text }) => text),
      expected,
      `${scope} in ${source}`,
    );
  };
}

/** Checks that the scripts in a folder of the repository have no invalid token, and leave nothing open. */
export async function checkScripts(language: string, place: string, names: RegExp): Promise<void> {
  const folder = `${REPOSITORY}/${place}`;
  const scripts = fs.readdirSync(folder).filter((name) => names.test(name));
  assert.notEqual(scripts.length, 0);
  for (const name of scripts) {
    const tokens = await tokenize(language, `${read(folder, name)}\nlast`);
    const invalid = tokens.filter(({ scopes }) => scopes.at(-1)?.startsWith("invalid"));
    assert.deepEqual(invalid, [], name);
    assert.deepEqual(tokens.at(-1)?.scopes, ["variable.other"], name);
  }
}
