import * as vscode from "vscode";

import { Colours } from "./colours";
import { registerDebugger } from "./debug";
import { Detection } from "./detection";
import { languagesOf } from "./languages";
import { RULE_SCHEME, rulePages } from "./rules";
import { runFile } from "./run";
import { SAVE_COMMAND, Server } from "./server";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const languages = languagesOf(context.extension.packageJSON);
  const ids = languages.map((language) => language.id);
  server = new Server(context, languages);
  const restart = server.restart.bind(server);

  context.subscriptions.push(
    vscode.commands.registerCommand("mote.restartServer", restart),
    vscode.commands.registerCommand("mote.runFile", (uri?: vscode.Uri) =>
      runFile(context, languages, uri),
    ),
    vscode.commands.registerCommand(SAVE_COMMAND, async (uri: string) =>
      (await vscode.workspace.openTextDocument(vscode.Uri.parse(uri))).save(),
    ),
    registerDebugger(context, languages),
    vscode.workspace.registerTextDocumentContentProvider(RULE_SCHEME, rulePages(context)),
    // Both can change which program is meant.
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("mote.path")) await server?.followSetting();
      if (change.affectsConfiguration("mote.diagnostics.workspace")) await restart();
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server?.followSetting()),
  );
  // The menus in package.json ask this, so that they need not list the languages.
  await vscode.commands.executeCommand("setContext", "mote.languages", ids);
  // Any language may hide a script, so the extension is active for all. The server waits for a need.
  server.startWhenNeeded();
  new Detection(context, languages, server);
  new Colours(context, server);
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
