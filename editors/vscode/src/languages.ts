// package.json is the only list of the languages.

import * as path from "node:path";

export interface Language {
  /** Also what `mote --lang` takes. */
  id: string;
  extensions: string[];
}

export function languagesOf(manifest: unknown): Language[] {
  return (manifest as { contributes: { languages: Language[] } }).contributes.languages;
}

/** The arguments that run `file`, which the editor shows as `language`. */
export function runArguments(file: string, language: Language): string[] {
  // `--lang` would overrule mote.toml, so it is only for names that mote cannot place.
  const isKnown = language.extensions.includes(path.extname(file).toLowerCase());
  return ["run", ...(isKnown ? [] : ["--lang", language.id]), file];
}
