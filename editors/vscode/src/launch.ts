// Fills in what a launch configuration leaves out, so that a script runs as under Run File.

import * as path from "node:path";

import { type Language, type RunSettings, isNamedAs, runOptions } from "./languages";

/** The keys that have a default here. The others go to `mote dap` as they are. */
export interface Launch {
  program: string;
  cwd?: string;
  lang?: string;
  stubHost?: boolean;
  consoleInput?: boolean;
}

export interface Surroundings {
  /** Where relative paths start. */
  folder: string;
  languages: Language[];
  /** The id of the language that the editor shows `file` in, if it is open. */
  shownAs: (file: string) => string | undefined;
  settingsFor: (file: string) => RunSettings;
}

export function completeLaunch(launch: Launch, surroundings: Surroundings): Launch {
  const { folder, languages, shownAs, settingsFor } = surroundings;
  const program = path.resolve(folder, launch.program);
  // A mode such as `wrench-nostrict` is its language's id and a suffix.
  const chosen = launch.lang?.split("-")[0] ?? shownAs(program);
  const language =
    languages.find(({ id }) => id === chosen) ??
    languages.find((language) => isNamedAs(program, language));
  const defaults = language && runOptions(program, language, settingsFor(program));
  return {
    program,
    cwd: path.resolve(folder, launch.cwd ?? path.dirname(program)),
    lang: launch.lang ?? defaults?.lang,
    stubHost: launch.stubHost ?? defaults?.stubHost,
    consoleInput: launch.consoleInput ?? true,
  };
}
