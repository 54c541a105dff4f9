// Gives a file with a shared extension, such as `.fs`, its language if the server says it is a script.

import * as vscode from "vscode";

import { type Language, hasSharedExtension } from "./languages";
import type { Server } from "./server";

/** What is known of an open file with a shared extension. */
interface Candidate {
  /** The language that VS Code opened it in. */
  original: string;
  /** The language that it was last given here, or else the original. */
  given: string;
  /** Whether the user or another extension has picked its language, which then stands. */
  isChosen: boolean;
}

export class Detection {
  private readonly candidates = new WeakMap<vscode.TextDocument, Candidate>();

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly languages: Language[],
    private readonly server: Server,
  ) {
    const { workspace } = vscode;
    context.subscriptions.push(
      workspace.onDidOpenTextDocument((document) => this.opened(document)),
      workspace.onDidSaveTextDocument((document) => this.decide(document)),
      server.onDidReconsider(() => {
        for (const document of workspace.textDocuments) void this.decide(document);
      }),
    );
    // Saving formats first and decides after, which would spoil a file that has turned out to be F#.
    server.mayFormat = async (document) =>
      this.candidates.get(document)?.isChosen !== false ||
      isAssociated(document) ||
      (await server.languageOf(document)) !== null;
    for (const document of workspace.textDocuments) void this.opened(document);
  }

  /** A document is also opened, as the same object, each time that its language changes. */
  private async opened(document: vscode.TextDocument): Promise<void> {
    const { uri, languageId } = document;
    if (uri.scheme !== "file" || !hasSharedExtension(uri.fsPath, this.languages)) return;
    // VS Code restores a chosen language with the window, but does not tell that it was chosen.
    const [memory, key] = [this.context.workspaceState, `language of ${uri.toString()}`];
    const candidate = this.candidates.get(document);
    if (!candidate) {
      const isChosen = this.isOwn(languageId) || memory.get(key) === languageId;
      this.candidates.set(document, { original: languageId, given: languageId, isChosen });
      await this.decide(document);
    } else if (candidate.isChosen || languageId !== candidate.given) {
      candidate.isChosen = true;
      await memory.update(key, languageId);
    }
  }

  private async decide(document: vscode.TextDocument): Promise<void> {
    const candidate = this.candidates.get(document);
    const isFree = () => !candidate?.isChosen && !document.isClosed && !isAssociated(document);
    // A new, empty file is no evidence either way.
    if (!candidate || !isFree() || !/\S/.test(document.getText())) return;

    const answer = await this.server.languageOf(document);
    if (answer === undefined || !isFree()) return;
    const language = answer !== null && this.isOwn(answer) ? answer : candidate.original;
    if (language === candidate.given) return;
    candidate.given = language;
    await vscode.languages.setTextDocumentLanguage(document, language);
  }

  private isOwn(language: string): boolean {
    return this.languages.some(({ id }) => id === language);
  }
}

/** Whether the setting `files.associations` covers the file. Its patterns ignore letter case. */
function isAssociated({ uri, languageId }: vscode.TextDocument): boolean {
  const associations = vscode.workspace.getConfiguration("files").get<object>("associations", {});
  const patterns = Object.keys(associations).map((glob) => ({
    pattern: (glob.includes("/") ? glob : `**/${glob}`).toLowerCase(),
  }));
  const lowered = { uri: uri.with({ path: uri.path.toLowerCase() }), languageId };
  return vscode.languages.match(patterns, lowered as vscode.TextDocument) > 0;
}
