// package.json is the only list of the languages.

import * as path from "node:path";

export interface Language {
  /** Also what `mote --lang` takes. */
  id: string;
  extensions: string[];
  /** Whether its scripts call firmware that only a device has. VS Code ignores this key. */
  callsHost?: boolean;
}

/** The settings under `mote.run`. */
export interface RunSettings {
  stubHost: boolean;
}

export function languagesOf(manifest: unknown): Language[] {
  return (manifest as { contributes: { languages: Language[] } }).contributes.languages;
}

/** The arguments that run `file`, which the editor shows as `language`. */
export function runArguments(file: string, language: Language, settings: RunSettings): string[] {
  // `--lang` would overrule mote.toml, so it is only for names that mote cannot place.
  const isKnown = language.extensions.includes(path.extname(file).toLowerCase());
  return [
    "run",
    ...(isKnown ? [] : ["--lang", language.id]),
    ...(language.callsHost && settings.stubHost ? ["--stub-host"] : []),
    file,
  ];
}
