// Finds and calls the `mote` program.

import { execFile } from "node:child_process";
import * as os from "node:os";
import { promisify } from "node:util";
import * as vscode from "vscode";

import { locate } from "./locate";

export class Program {
  readonly command: string;
  /** Never the workspace: Windows looks for a bare name in the working folder first. */
  readonly cwd: string;
  private readonly isBundled: boolean;

  /** The program that the settings name now. */
  constructor(context: vscode.ExtensionContext) {
    const bundled = context.asAbsolutePath(`bin/mote${process.platform === "win32" ? ".exe" : ""}`);
    const { isTrusted, workspaceFolders } = vscode.workspace;
    // VS Code withholds an untrusted workspace's value: see `restrictedConfigurations`.
    const setting = vscode.workspace.getConfiguration("mote").get("path");
    this.command = locate(typeof setting === "string" ? setting : "", {
      bundled,
      home: os.homedir(),
      trustedFolder: isTrusted ? workspaceFolders?.[0]?.uri.fsPath : undefined,
    });
    this.cwd = context.extensionPath;
    this.isBundled = this.command === bundled;
  }

  async output(...args: string[]): Promise<string> {
    const options = { cwd: this.cwd, timeout: 30_000 };
    return (await promisify(execFile)(this.command, args, options)).stdout;
  }

  /** Whether the program runs. If it does not, the user is told what to do. */
  async check(): Promise<boolean> {
    try {
      await this.output("--version");
      return true;
    } catch (error) {
      // Not awaited: a message can stay up for hours.
      void this.complain(error as NodeJS.ErrnoException);
      return false;
    }
  }

  private async complain(error: NodeJS.ErrnoException): Promise<void> {
    const fault = error.code === "ENOENT" ? "was not found" : `cannot be run (${error.message})`;
    const advice = this.isBundled
      ? "Install the .vsix for this platform, or name a mote program in the setting mote.path."
      : "Correct the setting mote.path, or clear it to use the program inside the extension.";
    const message = `The mote program "${this.command}" ${fault}. ${advice}`;
    if (await vscode.window.showErrorMessage(message, "Open Settings")) {
      await vscode.commands.executeCommand("workbench.action.openSettings", "mote.path");
    }
  }
}
