// The life of the language server.

import * as vscode from "vscode";
import { LanguageClient, type Range } from "vscode-languageclient/node";

import { IN_ANY_FILE, IN_MARKUP, embeddedScripts } from "./embedded";
import type { Language } from "./languages";
import { Program } from "./program";
import { RULE_URL } from "./rules";
import { STRING_HOLDERS, hasScripts } from "./strings";

/** Saves the file whose URI it is given. The server asks for it after a fix that edits `mote.toml`. */
export const SAVE_COMMAND = "mote.saveFile";

const TYPING_PAUSE_MS = 500;

/** Besides the extensions that are a language's alone. */
const SIGNS_OF_SCRIPTS = ["mote.toml", "design/*/ui/*.xml", "assets/*/raw/ui/*.xml"];

function checksWorkspace(): boolean {
  return vscode.workspace.getConfiguration("mote").get("diagnostics.workspace", true);
}

export class Server {
  private readonly output = vscode.window.createOutputChannel("mote");
  private readonly watcher = vscode.workspace.createFileSystemWatcher("**/mote.toml");
  private readonly reconsidered = new vscode.EventEmitter<void>();
  /** Fires when `languageOf` may have other answers than before. */
  readonly onDidReconsider = this.reconsidered.event;
  /** Asked before a document is formatted. */
  mayFormat: (document: vscode.TextDocument) => Promise<boolean> = () => Promise.resolve(true);
  private readonly scripts;
  private readonly containers;
  private client: LanguageClient | undefined;
  /** The program that was last started, or failed to start. */
  private command: string | undefined;
  private queue = Promise.resolve();

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly languages: Language[],
  ) {
    this.scripts = languages.flatMap(({ id }) =>
      ["file", "untitled"].map((scheme) => ({ language: id, scheme })),
    );
    this.containers = languages
      .flatMap(({ embeddedIn }) => embeddedIn ?? [])
      .map((filter) => ({ ...filter, scheme: "file" }));
    context.subscriptions.push(this.output, this.watcher, this.reconsidered);
    for (const event of ["onDidCreate", "onDidChange", "onDidDelete"] as const) {
      this.watcher[event](() => this.reconsidered.fire());
    }
  }

  /** Starts with the first document that is for the server, or for the closed scripts of the workspace. */
  startWhenNeeded(): void {
    const selector = [...this.scripts, ...this.containers];
    const consider = async (document: vscode.TextDocument) => {
      if (this.command !== undefined) return;
      const isNeeded =
        vscode.languages.match(selector, document) > 0 ||
        (vscode.languages.match(STRING_HOLDERS, document) > 0 &&
          (await hasScripts(new Program(this.context), document.uri.fsPath, document.getText())));
      if (isNeeded) await this.start();
    };
    let timer: NodeJS.Timeout | undefined;
    this.context.subscriptions.push(
      vscode.workspace.onDidOpenTextDocument(consider),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (vscode.languages.match(STRING_HOLDERS, document) === 0) return;
        clearTimeout(timer);
        timer = setTimeout(() => void consider(document), TYPING_PAUSE_MS);
      }),
      { dispose: () => clearTimeout(timer) },
    );
    for (const document of vscode.workspace.textDocuments) void consider(document);
    if (checksWorkspace()) void this.startIfWorkspaceHasScripts();
  }

  private async startIfWorkspaceHasScripts(): Promise<void> {
    const extensions = this.languages.flatMap(({ extensions }) => extensions ?? []);
    const signs = [...extensions.map((extension) => `*${extension}`), ...SIGNS_OF_SCRIPTS];
    const found = await vscode.workspace.findFiles(`**/{${signs.join(",")}}`, undefined, 1);
    if (found.length > 0) await this.start();
  }

  /** The places of each kind of token in the scripts inside a document. This starts no server. */
  async coloursOf(document: vscode.TextDocument): Promise<Record<string, Range[]>> {
    if (!this.client?.isRunning()) return {};
    const params = { uri: document.uri.toString() };
    try {
      return (
        (await this.client.sendRequest<Record<string, Range[]> | null>("mote/colours", params)) ??
        {}
      );
    } catch (error) {
      this.output.appendLine(`mote/colours: ${String(error)}`);
      return {};
    }
  }

  /** The id of a script's language; `null` if it is no script, and `undefined` without an answer. */
  async languageOf(document: vscode.TextDocument): Promise<string | null | undefined> {
    await this.start();
    const params = { uri: document.uri.toString(), text: document.getText() };
    try {
      return await this.client?.sendRequest<string | null>("mote/language", params);
    } catch (error) {
      this.output.appendLine(`mote/language: ${String(error)}`);
      return undefined;
    }
  }

  private start(): Promise<void> {
    return this.inTurn(async () => {
      if (this.command === undefined) await this.replace(new Program(this.context));
    });
  }

  restart(): Promise<void> {
    return this.inTurn(() => this.replace(new Program(this.context)));
  }

  /** Restarts if the settings now name another program. */
  followSetting(): Promise<void> {
    return this.inTurn(async () => {
      const program = new Program(this.context);
      if (this.command !== undefined && program.command !== this.command)
        await this.replace(program);
    });
  }

  stop(): Promise<void> {
    return this.inTurn(() => this.disconnect());
  }

  /** Starts and stops must not overlap, or two servers would be left running. */
  private inTurn(step: () => Promise<void>): Promise<void> {
    this.queue = this.queue.then(step).catch((error: unknown) => {
      this.output.appendLine(String(error));
    });
    return this.queue;
  }

  private async replace(program: Program): Promise<void> {
    await this.disconnect();
    this.command = program.command;
    if (!(await program.check())) return;

    this.output.appendLine(`Starting ${program.command}`);
    this.client = new LanguageClient(
      "mote",
      "mote",
      { command: program.command, args: ["lsp", "--stdio"], options: { cwd: program.cwd } },
      {
        documentSelector: this.scripts,
        initializationOptions: {
          ruleUrl: RULE_URL,
          saveCommand: SAVE_COMMAND,
          workspaceDiagnostics: checksWorkspace(),
        },
        synchronize: { fileEvents: this.watcher },
        outputChannel: this.output,
        middleware: {
          provideDocumentFormattingEdits: async (document, options, token, next) =>
            (await this.mayFormat(document)) ? next(document, options, token) : [],
          provideDocumentRangeFormattingEdits: async (document, range, options, token, next) =>
            (await this.mayFormat(document)) ? next(document, range, options, token) : [],
        },
      },
    );
    this.client.registerFeature(embeddedScripts(this.client, this.containers, IN_MARKUP));
    this.client.registerFeature(embeddedScripts(this.client, STRING_HOLDERS, IN_ANY_FILE));
    await this.client.start();
    this.reconsidered.fire();
  }

  private async disconnect(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // A server that has crashed or hangs fails to stop, and is the very one to replace.
    await client?.dispose().catch((error: unknown) => {
      this.output.appendLine(String(error));
    });
  }
}
