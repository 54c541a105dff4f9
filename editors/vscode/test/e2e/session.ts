// The one window that all scenarios share, as starting VS Code is slow.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import { after, test } from "node:test";
import type { Browser } from "playwright-core";

import { EXTENSION, read, temporaryFolder } from "../support";
import { type CodeServer, serve } from "./code-server";
import { Workbench, eventually, launchBrowser } from "./workbench";

export const home = temporaryFolder();
/** The workspace. A topic writes its files there as it loads, which is before the window opens. */
export const folder = `${home}/greenhouse`;

/** Set before any scenario's body runs. */
export let code: Workbench;

let server: CodeServer | undefined;
let browser: Browser | undefined;
let started: Promise<void> | undefined;

async function start(): Promise<void> {
  server = await serve(home);
  browser = await launchBrowser();
  code = await Workbench.open(browser, server.url, folder);
  await code.showProblems();
}

after(async () => {
  await browser?.close();
  await server?.stop();
  fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
});

/** A test that leaves a screenshot and VS Code's logs behind if it fails. */
export function scenario(name: string, body: () => Promise<void>): void {
  test(name, async (context) => {
    await (started ??= start());
    try {
      await body();
    } catch (error) {
      const evidence = `${EXTENSION}/out/failures/${name.replace(/\W+/g, "-")}`;
      fs.cpSync(`${home}/data/logs`, evidence, { recursive: true });
      await code.page.screenshot({ path: `${evidence}/window.png` });
      context.diagnostic(`see ${evidence}`);
      throw error;
    }
  });
}

/** A scenario that needs the workspace to be trusted, as it then stays. */
export function trustedScenario(name: string, body: () => Promise<void>): void {
  scenario(name, async () => {
    if (await code.restrictedMode().isVisible()) await code.trust();
    await body();
  });
}

export const shows = (text: string) =>
  eventually(async () => assert.equal(await code.text(), text));

export const saved = (name: string, text: string) =>
  eventually(() => assert.equal(read(folder, name), text));

export const squiggle = () => code.editor.locator(".squiggly-error").first();

/** Formats the open file, which must then show `text`. */
export const formatsAs = (text: string) =>
  eventually(async () => {
    await code.command("Format Document");
    assert.equal(await code.text(), text);
  });
