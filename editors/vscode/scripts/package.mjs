// Builds the .vsix for this platform, with the `mote` program inside.
//
//     node editors/vscode/scripts/package.mjs [OUTPUT.vsix]
//
// MOTE_BINARY names a program to pack instead of building one.

import { execFileSync, execSync } from "node:child_process";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import process from "node:process";

const extension = path.resolve(import.meta.dirname, "..");
const repository = path.resolve(extension, "../..");
const manifest = JSON.parse(fs.readFileSync(path.join(extension, "package.json"), "utf8"));

function buildProgram() {
  const messages = execFileSync(
    "cargo",
    ["build", "--release", "--locked", "--bin=mote", "--message-format=json-render-diagnostics"],
    {
      cwd: repository,
      encoding: "utf8",
      maxBuffer: Infinity,
      stdio: ["ignore", "pipe", "inherit"],
    },
  );
  // Only Cargo knows where its target folder is.
  const lines = messages.trim().split("\n");
  return lines.map((line) => JSON.parse(line).executable).findLast(Boolean);
}

/** This platform, as VS Code names it. */
function target() {
  const isMusl =
    process.platform === "linux" && !process.report.getReport().header.glibcVersionRuntime;
  return `${isMusl ? "alpine" : process.platform}-${process.arch === "arm" ? "armhf" : process.arch}`;
}

/** The licences of the npm packages that the bundled `files` come from. */
function notices(files) {
  const folders = files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  const notice = (relative) => {
    const folder = path.join(extension, relative);
    const licence = fs.readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${path.basename(folder)}\n\n${fs.readFileSync(path.join(folder, licence), "utf8")}`;
  };
  return [...new Set(folders)].sort().map(notice).join("\n\n");
}

if (!fs.existsSync(path.join(extension, "node_modules"))) {
  execSync("npm ci --ignore-scripts", { cwd: extension, stdio: "inherit" });
}
const { build } = await import("esbuild");
const { createVSIX } = await import("@vscode/vsce");

const program = process.env.MOTE_BINARY || buildProgram();
const output = process.argv[2] ?? path.join(extension, `mote-${manifest.version}-${target()}.vsix`);

// What is packed is gathered in a folder of its own, so nothing gets in by accident.
const stage = fs.mkdtempSync(path.join(os.tmpdir(), "mote-vsix-"));
try {
  const { metafile } = await build({
    absWorkingDir: extension,
    entryPoints: ["src/extension.ts"],
    outfile: path.join(stage, manifest.main),
    bundle: true,
    external: ["vscode"],
    metafile: true,
    minify: true,
    platform: "node",
    target: "node20",
  });
  const copy = (from, to) =>
    fs.cpSync(from, path.join(stage, to), { recursive: true, dereference: true });
  for (const name of ["package.json", "README.md", "languages", "schemas"]) {
    copy(path.join(extension, name), name);
  }
  copy(path.join(repository, "LICENSE"), "LICENSE");
  copy(program, `bin/mote${process.platform === "win32" ? ".exe" : ""}`);
  fs.writeFileSync(path.join(stage, "NOTICES.txt"), notices(Object.keys(metafile.inputs)));
  // Without one, vsce warns.
  fs.writeFileSync(path.join(stage, ".vscodeignore"), "");

  await createVSIX({
    cwd: stage,
    packagePath: path.resolve(output),
    target: target(),
    dependencies: false,
    allowMissingRepository: true,
  });
} finally {
  fs.rmSync(stage, { recursive: true, force: true });
}
