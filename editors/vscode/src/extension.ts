import * as vscode from 'vscode';
import { registerCommands } from './commands';
import { claimIfOurs } from './detect';
import { Server } from './server';

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const ours = (server = new Server(context));
  const opened = (document: vscode.TextDocument): void => {
    if (Server.languages.includes(document.languageId)) {
      void ours.client();
    } else {
      claimIfOurs(document);
    }
  };
  registerCommands(context, ours);
  context.subscriptions.push(
    vscode.workspace.onDidOpenTextDocument(opened),
    vscode.workspace.onDidGrantWorkspaceTrust(() => ours.restart()),
    vscode.workspace.onDidChangeConfiguration(async change => {
      if (change.affectsConfiguration('mathls.path')) {
        await ours.restart();
      } else if (change.affectsConfiguration('mathls')) {
        await ours.sendSettings();
      }
    }),
  );
  vscode.workspace.textDocuments.forEach(opened);
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
