// The command Run File.

import * as path from "node:path";
import * as vscode from "vscode";

import { type Language, type RunSettings, runArguments } from "./languages";
import { Program } from "./program";

export async function runFile(
  context: vscode.ExtensionContext,
  languages: Language[],
  uri = vscode.window.activeTextEditor?.document.uri,
): Promise<void> {
  // The menus are disabled too, but a key or another extension can still call a command.
  if (!vscode.workspace.isTrusted) return refuse("Trust this workspace to run its scripts.");
  const document = uri && (await vscode.workspace.openTextDocument(uri));
  const language = languages.find(({ id }) => id === document?.languageId);
  if (!document || !language) return refuse("Open a script to run it.");

  const needsSaving = document.isDirty || document.isUntitled;
  const saved = needsSaving ? await vscode.workspace.save(document.uri) : document.uri;
  if (!saved) return;
  // VS Code expands `${command:...}` and the like in a task's arguments, and has no escape for it.
  if (/\$\{.*\}/s.test(saved.fsPath)) {
    return refuse("VS Code cannot run a file with ${...} in its path. Use mote run in a terminal.");
  }

  const program = new Program(context);
  if (await program.check()) await vscode.tasks.executeTask(task(program, saved, language));
}

function task(program: Program, file: vscode.Uri, language: Language): vscode.Task {
  // No shell comes between, so a file's name is only ever text.
  const execution = new vscode.ProcessExecution(
    program.command,
    runArguments(file.fsPath, language, runSettings(file)),
    { cwd: path.dirname(file.fsPath) },
  );
  const task = new vscode.Task(
    { type: "process" },
    vscode.workspace.getWorkspaceFolder(file) ?? vscode.TaskScope.Workspace,
    `Run ${path.basename(file.fsPath)}`,
    "mote",
    execution,
    ["$mote", "$mote-fault"],
  );
  task.presentationOptions = { clear: true, echo: false, showReuseMessage: false };
  return task;
}

export function runSettings(file: vscode.Uri): RunSettings {
  return { stubHost: vscode.workspace.getConfiguration("mote.run", file).get("stubHost", true) };
}

export function refuse(message: string): undefined {
  void vscode.window.showErrorMessage(message);
}
