// package.json is the only list of the languages.

import * as path from "node:path";

export interface Language {
  /** Also what `mote --lang` takes. */
  id: string;
  /** Those that are the language's alone. */
  extensions?: string[];

  // VS Code ignores the keys below.

  /** Those that other languages have too. The server tells by a file's text whose it is. */
  sharedExtensions?: string[];
  /** The files of other languages that may have its scripts inside. */
  embeddedIn?: { language: string; pattern: string }[];
  /** Whether its scripts call firmware that only a device has. */
  callsHost?: boolean;
}

/** The settings under `mote.run`. */
export interface RunSettings {
  stubHost: boolean;
}

/** A language's second entry only lays a configuration of its own over the common one. */
export function languagesOf(manifest: unknown): Language[] {
  const { languages } = (manifest as { contributes: { languages: Language[] } }).contributes;
  return languages.filter((entry) => entry === languages.find(({ id }) => id === entry.id));
}

export function hasSharedExtension(file: string, languages: Language[]): boolean {
  const extension = path.extname(file).toLowerCase();
  return languages.some(({ sharedExtensions }) => sharedExtensions?.includes(extension));
}

/** The arguments that run `file`, which the editor shows as `language`. */
export function runArguments(file: string, language: Language, settings: RunSettings): string[] {
  // `--lang` would overrule mote.toml, so it is only for names that mote cannot place.
  const isKnown =
    language.extensions?.includes(path.extname(file).toLowerCase()) ||
    hasSharedExtension(file, [language]);
  return [
    "run",
    ...(isKnown ? [] : ["--lang", language.id]),
    ...(language.callsHost && settings.stubHost ? ["--stub-host"] : []),
    file,
  ];
}
