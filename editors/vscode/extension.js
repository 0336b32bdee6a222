const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @param {import("vscode").ExtensionContext} context */
exports.activate = (context) => {
  /** @type {string} */
  const command = workspace.getConfiguration("setcert").get("path", "setcert");
  const documentSelector = [{ language: "slog" }];
  const client = new LanguageClient("setcert", { command, args: ["lsp"] }, { documentSelector });
  context.subscriptions.push(client);
  return client.start();
};
