// Which C, C++, JavaScript and TypeScript files are worth starting the server for.

import { execFile } from "node:child_process";

/** The editor's names for the languages whose strings may be scripts. Extensions differ on Arduino's. */
const C = ["c", "cpp", "arduino", "ino"];
const JAVASCRIPT = ["javascript", "javascriptreact", "typescript", "typescriptreact"];

export const STRING_HOLDERS = [...C, ...JAVASCRIPT].map((language) => ({
  language,
  scheme: "file",
}));

/** What a file with a script must have. Most files are ruled out by this alone. */
const SIGNS = /\/[/*]+\s*language=|\b(?:wr_compile|wr_runCommand|fscript_create|fscript_eval)/;

const TIMEOUT_MS = 30_000;

/** Asks one short run of `mote check` whether `text`, the content of `file`, has a script. */
export function hasScripts(
  program: { command: string; cwd?: string | undefined },
  file: string,
  text: string,
): Promise<boolean> {
  if (!SIGNS.test(text)) return Promise.resolve(false);
  const args = ["check", "--output-format=short", `--stdin-filename=${file}`];
  const options = { cwd: program.cwd, timeout: TIMEOUT_MS };
  return new Promise((resolve) => {
    // A program that fails counts as a yes, as starting the server tells the user what is wrong.
    const { stdin } = execFile(program.command, args, options, (_error, _stdout, stderr) =>
      resolve(!stderr.includes("no scripts were found")),
    );
    stdin?.on("error", () => undefined).end(text);
  });
}
