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
  /** Whether its scripts call what mote can only stub, such as a device's firmware. */
  callsHost?: boolean;
}

/** The settings under `mote.run`. */
export interface RunSettings {
  stubHost: boolean;
}

export interface RunOptions {
  lang: string | undefined;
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

/** Whether the name of `file` is one that scripts in `language` have. */
export function isNamedAs(file: string, language: Language): boolean {
  const { extensions = [], sharedExtensions = [] } = language;
  return [...extensions, ...sharedExtensions].includes(path.extname(file).toLowerCase());
}

/** How Run File and the debugger both run `file`, which the editor shows as `language`. */
export function runOptions(file: string, language: Language, settings: RunSettings): RunOptions {
  return {
    // `lang` would overrule mote.toml, so it is only for names that mote cannot place.
    lang: isNamedAs(file, language) ? undefined : language.id,
    stubHost: language.callsHost === true && settings.stubHost,
  };
}

export function runArguments(file: string, language: Language, settings: RunSettings): string[] {
  const { lang, stubHost } = runOptions(file, language, settings);
  return ["run", ...(lang ? ["--lang", lang] : []), ...(stubHost ? ["--stub-host"] : []), file];
}
