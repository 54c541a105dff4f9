// A VS Code of its own for one run, with the packaged extension installed.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as path from "node:path";

import { EXTENSION, MOTE, write } from "../support";

const ENTRY = path.join(EXTENSION, "test/code-server/node_modules/code-server/out/node/entry.js");

const SETTINGS = {
  // Problems draws only the rows that fit, and the workspace is full of mistakes.
  "mote.diagnostics.workspace": false,
  // Nothing is fetched or sent.
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "json.schemaDownload.enable": false,
  "telemetry.telemetryLevel": "off",
  "workbench.enableExperiments": false,
  // Nothing happens that a test did not ask for.
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
  "workbench.startupEditor": "none",
  // Lines are coloured in the page's idle time, which a test can wait for.
  "editor.experimental.asyncTokenization": false,
  // Hints would be read as part of a line's text.
  "editor.inlayHints.enabled": "off",
  // The terminal's text is in the page, not on a canvas, and a whole report fits.
  "terminal.integrated.fontSize": 6,
  "terminal.integrated.gpuAcceleration": "off",
  // A choice of the user's, which the extension must respect.
  "files.associations": { "pinned*.fs": "fsharp" },
  // For the screenshot.
  "editor.fontFamily": "DejaVu Sans Mono",
  "editor.minimap.enabled": false,
  "editor.scrollBeyondLastLine": false,
  "window.title": "${activeEditorShort}",
  "workbench.colorTheme": "Default Dark Modern",
};

export interface CodeServer {
  url: string;
  stop(): Promise<void>;
}

/** Packages the extension, installs it and serves VS Code. All its files go under `home`. */
export async function serve(home: string): Promise<CodeServer> {
  const env = {
    ...process.env,
    EXTENSIONS_GALLERY: "{}",
    MOTE_BINARY: MOTE,
    XDG_CACHE_HOME: `${home}/cache`,
    XDG_CONFIG_HOME: `${home}/config`,
    XDG_DATA_HOME: `${home}/share`,
  };
  const command = [
    ENTRY,
    `--user-data-dir=${home}/data`,
    `--extensions-dir=${home}/extensions`,
    "--disable-telemetry",
    "--disable-update-check",
  ];
  const node = (...args: string[]) => execFileSync(process.execPath, args, { env });
  write(home, { "data/User/settings.json": JSON.stringify(SETTINGS) });
  node(`${EXTENSION}/scripts/package.mjs`, `${home}/mote.vsix`);
  node(...command, "--install-extension", `${home}/mote.vsix`);

  // With no password, it must listen on the loopback address only.
  const flags = ["--bind-addr=127.0.0.1:0", "--auth=none", "--disable-proxy"];
  const child = spawn(process.execPath, [...command, ...flags], {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const exited = once(child, "exit");
  // Its process group holds the extension host and the language server too.
  const kill = () => {
    if (child.pid && child.exitCode === null && child.signalCode === null) {
      process.kill(-child.pid, "SIGKILL");
    }
  };
  process.once("exit", kill);
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));

  const url = await new Promise<string>((resolve, reject) => {
    let log = "";
    const listen = (chunk: Buffer) => {
      log += chunk.toString();
      const url = /listening on (http:\S+)\s/.exec(log)?.[1];
      if (url) resolve(url);
    };
    child.stdout.on("data", listen);
    child.stderr.on("data", listen);
    child.once("exit", () => reject(new Error(`code-server ended:\n${log}`)));
  });
  return {
    url,
    async stop() {
      kill();
      await exited;
    },
  };
}
