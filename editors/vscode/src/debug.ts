// The debugger. `mote dap` is its adapter.

import * as os from "node:os";
import * as vscode from "vscode";

import type { Language } from "./languages";
import { type Launch, completeLaunch } from "./launch";
import { Program } from "./program";
import { refuse, runSettings } from "./run";

const TYPE = "mote";

type Configuration = vscode.DebugConfiguration & Partial<Launch>;

export function registerDebugger(
  context: vscode.ExtensionContext,
  languages: Language[],
): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.debug.registerDebugConfigurationProvider(TYPE, new Configurations(context, languages)),
    vscode.debug.registerDebugAdapterDescriptorFactory(TYPE, {
      createDebugAdapterDescriptor() {
        const { command, cwd } = new Program(context);
        return new vscode.DebugAdapterExecutable(command, ["dap"], { cwd });
      },
    }),
  );
}

/** Either step calls the launch off by giving `undefined`. */
class Configurations implements vscode.DebugConfigurationProvider {
  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly languages: Language[],
  ) {}

  resolveDebugConfiguration(
    _folder: vscode.WorkspaceFolder | undefined,
    given: Configuration,
  ): Configuration | undefined {
    // VS Code asks for trust first, but this is not left to it alone.
    if (!vscode.workspace.isTrusted) return refuse("Trust this workspace to debug its scripts.");
    // Without a launch.json, F5 gives nothing, and Ctrl+F5 only `noDebug`.
    const configuration = given.request
      ? given
      : { ...given, type: TYPE, request: "launch", name: "Debug the open script" };
    if (configuration.program && configuration.program !== "${file}") return configuration;

    const document = vscode.window.activeTextEditor?.document;
    const isScript = this.languages.some(({ id }) => id === document?.languageId);
    if (!document || !(isScript || configuration.lang)) return refuse("Open a script to debug it.");
    if (document.uri.scheme !== "file") return refuse("Save the script to a file to debug it.");
    // The path goes in after VS Code has expanded variables, as it may have `${...}` in it.
    return { ...configuration, program: undefined };
  }

  async resolveDebugConfigurationWithSubstitutedVariables(
    folder: vscode.WorkspaceFolder | undefined,
    configuration: Configuration,
  ): Promise<Configuration | undefined> {
    const program = configuration.program ?? vscode.window.activeTextEditor?.document.uri.fsPath;
    if (program === undefined) return refuse("Open a script to debug it.");
    const launch = completeLaunch(
      { ...configuration, program },
      {
        folder: (folder ?? vscode.workspace.workspaceFolders?.[0])?.uri.fsPath ?? os.homedir(),
        languages: this.languages,
        shownAs: (file) =>
          vscode.workspace.textDocuments.find(
            ({ uri }) => uri.scheme === "file" && uri.fsPath === file,
          )?.languageId,
        settingsFor: (file) => runSettings(vscode.Uri.file(file)),
      },
    );
    return (await new Program(this.context).check()) ? { ...configuration, ...launch } : undefined;
  }
}
