// Colours the scripts in strings. A grammar cannot tell which literal reaches a compiler, and VS Code
// takes semantic tokens from one extension alone, so these are decorations.

import * as vscode from "vscode";

import type { Server } from "./server";
import { STRING_HOLDERS } from "./strings";

/** Those of `mote/colours`. Each has a colour in package.json. */
const KINDS = [
  "comment",
  "function",
  "keyword",
  "number",
  "operator",
  "string",
  "type",
  "variable",
];

const PAUSE_MS = 100;

export class Colours {
  private readonly decorations = new Map(
    KINDS.map((kind) => [
      kind,
      vscode.window.createTextEditorDecorationType({
        color: new vscode.ThemeColor(`mote.${kind}InString`),
        rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
      }),
    ]),
  );
  private timer: NodeJS.Timeout | undefined;

  constructor(
    context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    context.subscriptions.push(
      ...this.decorations.values(),
      vscode.window.onDidChangeVisibleTextEditors(() => this.paintSoon()),
      vscode.workspace.onDidOpenTextDocument(() => this.paintSoon()),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (holdsStrings(document)) this.paintSoon();
      }),
      server.onDidReconsider(() => this.paintSoon()),
      { dispose: () => clearTimeout(this.timer) },
    );
  }

  private paintSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      for (const editor of vscode.window.visibleTextEditors) void this.paint(editor);
    }, PAUSE_MS);
  }

  private async paint(editor: vscode.TextEditor): Promise<void> {
    const { document } = editor;
    const { version } = document;
    const ranges = holdsStrings(document) ? await this.server.coloursOf(document) : {};
    if (document.version !== version) return;
    for (const [kind, decoration] of this.decorations) {
      const places = (ranges[kind] ?? []).map(
        ({ start, end }) => new vscode.Range(start.line, start.character, end.line, end.character),
      );
      editor.setDecorations(decoration, places);
    }
  }
}

function holdsStrings(document: vscode.TextDocument): boolean {
  return vscode.languages.match(STRING_HOLDERS, document) > 0;
}
