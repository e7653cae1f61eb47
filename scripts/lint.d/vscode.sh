(cd editors/vscode && npm run --silent lint)
