// The server's help with scripts inside files of other languages, such as UI XML and C++.

import type { DocumentSelector, LanguageClient, StaticFeature } from "vscode-languageclient/node";

/**
 * What VS Code merges from several providers, or passes on to the next one. Formatting, semantic
 * tokens, folding, symbols and selection ranges would compete with the file's own extension.
 */
export const IN_ANY_FILE = [
  "didOpen",
  "didChange",
  "didClose",
  "diagnostic",
  "hover",
  "completion",
  "signatureHelp",
  "definition",
  "codeAction",
];

/** A language such as C++ has its own of these, and the provider that is asked first may refuse for all. */
export const IN_MARKUP = [...IN_ANY_FILE, "references", "documentHighlight", "rename"];

/** Sets `methods` up once more, for `containers`, whenever the server starts. */
export function embeddedScripts(
  client: LanguageClient,
  containers: DocumentSelector,
  methods: string[],
): StaticFeature {
  return {
    fillClientCapabilities: () => undefined,
    initialize(capabilities) {
      for (const method of methods) {
        // `getFeature` has an overload for each method, and none for a list of them.
        const name = `textDocument/${method}` as "textDocument/hover";
        client.getFeature(name).initialize(capabilities, containers);
      }
    },
    getState: () => ({ kind: "static" }),
    clear: () => undefined,
  };
}
