import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";

// Tests run from out/test.
export const EXTENSION = path.resolve(__dirname, "../..");
export const REPOSITORY = path.resolve(EXTENSION, "../..");

/** The program under test. */
export const MOTE = path.resolve(process.env.MOTE_BINARY || `${REPOSITORY}/target/debug/mote`);

export function read(...parts: string[]): string {
  return fs.readFileSync(path.resolve(EXTENSION, ...parts), "utf8");
}

export function write(folder: string, files: Record<string, string>): void {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
}

export function temporaryFolder(): string {
  return fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "mote-editors-")));
}

/** Runs the program in a folder that holds only `files`. */
export function mote(args: string[], files: Record<string, string> = {}) {
  const cwd = temporaryFolder();
  try {
    write(cwd, files);
    const result = spawnSync(MOTE, args, { cwd, encoding: "utf8" });
    if (result.error) throw result.error;
    return result;
  } finally {
    fs.rmSync(cwd, { recursive: true });
  }
}

/** What the program's `--lang` takes. */
export function languageModes(): string[] | undefined {
  const help = mote(["run", "--help"]).stdout.replace(/\s+/g, " ");
  return /--lang .*?\[possible values: (.*?)\]/.exec(help)?.[1]?.split(", ");
}

/** The parts of package.json that tests look at. */
export const manifest = JSON.parse(read("package.json")) as {
  name: string;
  publisher: string;
  version: string;
  contributes: {
    grammars: { language?: string; scopeName: string; path: string; injectTo?: string[] }[];
    snippets: { language: string; path: string }[];
    breakpoints: { language: string }[];
    debuggers: [
      {
        languages: string[];
        configurationAttributes: { launch: { properties: { lang: { enum: string[] } } } };
        initialConfigurations: object[];
        configurationSnippets: { body: object }[];
      },
    ];
    problemMatchers: { name: string; pattern: unknown }[];
    configurationDefaults: Record<string, Record<string, unknown>>;
  };
};
