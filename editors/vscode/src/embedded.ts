// The server's help with scripts inside files of other languages, such as AWTK's UI XML.

import type { DocumentSelector, LanguageClient, StaticFeature } from "vscode-languageclient/node";

/**
 * What VS Code merges from several providers, or passes on to the next one. Formatting, semantic
 * tokens, folding, symbols and selection ranges would compete with the file's own extension.
 */
const METHODS = [
  "didOpen",
  "didChange",
  "didClose",
  "diagnostic",
  "hover",
  "completion",
  "signatureHelp",
  "definition",
  "references",
  "documentHighlight",
  "rename",
  "codeAction",
];

/** Sets those features up a second time, for `containers`, whenever the server starts. */
export function embeddedScripts(
  client: LanguageClient,
  containers: DocumentSelector,
): StaticFeature {
  return {
    fillClientCapabilities: () => undefined,
    initialize(capabilities) {
      for (const method of METHODS) {
        // `getFeature` has an overload for each method, and none for a list of them.
        const name = `textDocument/${method}` as "textDocument/hover";
        client.getFeature(name).initialize(capabilities, containers);
      }
    },
    getState: () => ({ kind: "static" }),
    clear: () => undefined,
  };
}
