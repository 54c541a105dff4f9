// Works VS Code as a user does. Every step waits for a condition, never for a length of time.

import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { type Browser, type Locator, type Page, chromium } from "playwright-core";

/** How long a condition may take on a busy machine. */
const PATIENCE = 90_000;

/** How long one try may take, where a step can be repeated. */
export const BRIEFLY = { timeout: 5_000 };

/** Repeats `attempt` until it does not throw. */
export async function eventually(attempt: () => unknown): Promise<void> {
  const deadline = Date.now() + PATIENCE;
  for (;;) {
    try {
      await attempt();
      return;
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(200);
    }
  }
}

export function launchBrowser(): Promise<Browser> {
  const onPath = () => execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({
    executablePath: process.env.CHROMIUM || onPath(),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
  });
}

export class Workbench {
  readonly editor: Locator;
  readonly focusedEditor: Locator;

  private constructor(readonly page: Page) {
    this.editor = page.locator(".editor-instance .monaco-editor[role=code]").first();
    this.focusedEditor = this.editor.and(page.locator(".focused"));
  }

  static async open(browser: Browser, url: string, folder: string): Promise<Workbench> {
    const page = await browser.newPage({ viewport: { width: 1100, height: 700 } });
    page.setDefaultTimeout(PATIENCE);
    await page.route(
      ({ hostname }) => hostname !== "127.0.0.1",
      (route) => route.abort(),
    );
    const workbench = new Workbench(page);
    await workbench.openFolder(folder, url);
    return workbench;
  }

  async openFolder(folder: string, url = new URL(this.page.url()).origin): Promise<void> {
    await this.page.goto(`${url}?folder=${encodeURIComponent(folder)}`);
    await this.page.getByRole("treeitem").first().waitFor();
  }

  /** Leaves the workspace for a window that has only `file`. */
  async openAlone(file: string): Promise<void> {
    const { origin, host } = new URL(this.page.url());
    const payload = JSON.stringify([["openFile", `vscode-remote://${host}${file}`]]);
    await this.page.goto(`${origin}/?ew=true&payload=${encodeURIComponent(payload)}`);
    await this.editor.waitFor();
  }

  async reload(): Promise<void> {
    await Promise.all([this.page.waitForEvent("load"), this.command("Developer: Reload Window")]);
    await this.editor.waitFor();
  }

  terminal(text: RegExp): Locator {
    return this.page.locator(".xterm-rows", { hasText: text });
  }

  press(key: string): Promise<void> {
    return this.page.keyboard.press(key);
  }

  /** Waits for the work that VS Code has put off until it has nothing else to do. */
  async idle(): Promise<void> {
    await this.page.evaluate(() => new Promise<void>((done) => requestIdleCallback(() => done())));
  }

  /** Types `query` into the quick input, and takes the row that says `label`. */
  async pick(query: string, label: string): Promise<void> {
    // The list is not refreshed when a command arrives late, and closes when the focus moves.
    await eventually(async () => {
      await this.press("F1");
      await this.page.locator(".quick-input-box input").fill(query, BRIEFLY);
      const rows = this.page.locator(".quick-input-list .label-name", { hasText: label });
      await rows.first().click(BRIEFLY);
    });
  }

  command(title: string): Promise<void> {
    return this.pick(`>${title}`, title);
  }

  async openFile(name: string): Promise<void> {
    await this.pick(name, name);
    await this.activeTab(name).waitFor();
    await this.focusedEditor.waitFor();
  }

  /** Also empties Problems, which draws only the rows that fit. */
  async closeAll(): Promise<void> {
    await this.command("File: Save All");
    await this.page.locator(".tab.dirty").first().waitFor({ state: "detached" });
    await this.command("View: Close All Editors");
    await this.editor.waitFor({ state: "hidden" });
  }

  activeTab(name: string): Locator {
    return this.page.locator(".tab.active", { hasText: name });
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.pick(`:${line}:${column}`, `line ${line}`);
    await this.focusedEditor.waitFor();
  }

  cursorAt(line: number, column: number): Locator {
    return this.page.locator(".statusbar").getByText(new RegExp(`Ln ${line}, Col ${column}\\b`));
  }

  /** The lines that the editor shows. */
  async text(): Promise<string> {
    // They are not in order in the page.
    const lines = await this.editor
      .locator(".view-line")
      .evaluateAll((lines: HTMLElement[]) =>
        lines.sort((a, b) => a.offsetTop - b.offsetTop).map((line) => line.textContent),
      );
    return lines.join("\n").replaceAll("\u00a0", " ");
  }

  /** The status bar's name of the language, if that is `name`. */
  language(name: string): Locator {
    return this.page.locator("[id='status.editor.mode']").getByText(name, { exact: true });
  }

  async chooseLanguage(name: string): Promise<void> {
    await this.command("Change Language Mode");
    await this.page.getByPlaceholder("Select Language Mode").fill(name);
    await this.page
      .locator(".quick-input-list .label-name")
      .getByText(name, { exact: true })
      .first()
      .click();
    await this.focusedEditor.waitFor();
  }

  /** The row of the list of suggestions that offers `label`. */
  suggestion(label: string): Locator {
    return this.page
      .locator(".suggest-widget.visible .label-name")
      .getByText(label, { exact: true });
  }

  async rename(name: string): Promise<void> {
    const input = this.page.locator(".rename-box input:focus");
    await this.ask("Rename Symbol", input);
    await input.fill(name);
    await this.press("Enter");
  }

  /** The row of the Problems panel that says `text`. */
  problem(text: string): Locator {
    return this.page.locator(".markers-panel .monaco-list-row", { hasText: text });
  }

  async trust(): Promise<void> {
    await this.command("Workspaces: Manage Workspace Trust");
    await this.page
      .getByRole("button", { name: /^Trust\b/ })
      .first()
      .click();
    await this.restrictedMode().waitFor({ state: "detached" });
  }

  restrictedMode(): Locator {
    return this.page.locator(".statusbar").getByText("Restricted Mode");
  }

  showProblems(): Promise<void> {
    return this.command("Problems: Focus on Problems View");
  }

  notification(text: string): Locator {
    return this.page.locator(".notification-list-item", { hasText: text });
  }

  /** Makes `line` of the open file the only one with a breakpoint. */
  async breakOnlyAt(line: number): Promise<void> {
    const glyph = this.editor.locator(".codicon-debug-breakpoint");
    await this.command("Remove All Breakpoints");
    await glyph.waitFor({ state: "detached" });
    await this.goTo(line, 1);
    await this.press("F9");
    await glyph.waitFor();
  }

  /** The call stack's row for a call of `name` that stands at `line`. */
  frame(name: string, line: number): Locator {
    return this.page
      .locator(".debug-call-stack")
      .getByLabel(`Stack Frame ${name}, line ${line},`)
      .first();
  }

  variable(name: string, value: string): Locator {
    return this.page.locator(".debug-variables").getByLabel(`${name}, value ${value}`).first();
  }

  debugConsole(text: RegExp): Locator {
    return this.page.locator(".repl .monaco-list-row", { hasText: text }).first();
  }

  async evaluate(expression: string): Promise<void> {
    await this.command("Debug Console: Focus on Debug Console View");
    await this.page.locator(".repl-input-wrapper .monaco-editor.focused").waitFor();
    await this.page.keyboard.insertText(expression);
    await this.press("Enter");
  }

  debuggingEnds(): Promise<void> {
    return this.page.locator(".debug-toolbar").waitFor({ state: "hidden" });
  }

  /** Runs `command` until `result` shows. A request that comes before the server is ready is lost. */
  async ask(command: string, result: Locator): Promise<void> {
    await eventually(async () => {
      await this.press("Escape");
      await this.command(command);
      await result.waitFor(BRIEFLY);
    });
  }
}
