// The page that a diagnostic's rule name links to. It comes from the program, so it works offline
// and fits the version that is running.

import * as path from "node:path";
import type * as vscode from "vscode";

import { Program } from "./program";

export const RULE_SCHEME = "mote-rule";

/** The server fills in `{rule}`. */
export const RULE_URL = `${RULE_SCHEME}:/{rule}.md`;

export function rulePages(context: vscode.ExtensionContext): vscode.TextDocumentContentProvider {
  return {
    provideTextDocumentContent: (uri) =>
      new Program(context).output("explain", "--", path.posix.basename(uri.path, ".md")),
  };
}
