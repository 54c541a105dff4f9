// The life of the language server.

import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { Program } from "./program";
import { RULE_URL } from "./rules";

export class Server {
  private readonly output = vscode.window.createOutputChannel("mote");
  private readonly watcher = vscode.workspace.createFileSystemWatcher("**/mote.toml");
  private client: LanguageClient | undefined;
  /** The program that was last started, or failed to start. */
  private command: string | undefined;
  private queue = Promise.resolve();

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly languages: string[],
  ) {
    context.subscriptions.push(this.output, this.watcher);
  }

  restart(): Promise<void> {
    return this.inTurn(() => this.replace(new Program(this.context)));
  }

  /** Restarts if the settings now name another program. */
  followSetting(): Promise<void> {
    return this.inTurn(async () => {
      const program = new Program(this.context);
      if (program.command !== this.command) await this.replace(program);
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
        documentSelector: this.languages.flatMap((language) =>
          ["file", "untitled"].map((scheme) => ({ language, scheme })),
        ),
        initializationOptions: { ruleUrl: RULE_URL },
        synchronize: { fileEvents: this.watcher },
        outputChannel: this.output,
      },
    );
    await this.client.start();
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
