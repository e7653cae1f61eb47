package lsp

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"mathls/internal/engine"
	"mathls/internal/engine/codegen"
	"mathls/internal/engine/horner"
	"mathls/internal/grammar/formula"
)

var codegenAction = action{
	kind:  "refactor.extract.codegen",
	title: "Generate C",
	applies: func(selection *formula.Selection) bool {
		return selection.Expr.Commutes() && selection.Expr.HasSymbols() && len(selection.Expr.Args()) > 0
	},
	run: generateCode,
}

func generateCode(ctx context.Context, s *server, t *target) (*protocol.WorkspaceEdit, error) {
	if !s.abilities.createsFiles || !t.URI.IsFile() {
		return nil, errors.New("no file can be created from here; use mathls optimize")
	}
	options := engine.OptimizeOptions{Names: []string{t.name()}, Effort: 2}
	result, _, err := s.service.Optimize(ctx, []*formula.Selection{t.selection}, options, 0)
	if err != nil {
		return nil, err
	}
	created := s.freeURI(t.URI, ".c")
	s.tell(protocol.MessageTypeInfo, fmt.Sprintf("%s takes %d operations instead of %d.",
		filepath.Base(created.FsPath()), result.Program.Operations(), horner.Operations(t.selection.Expr)))
	return &protocol.WorkspaceEdit{DocumentChanges: []protocol.DocumentChange{
		&protocol.CreateFile{Kind: "create", URI: created},
		documentEdit(created, nil, protocol.TextEdit{NewText: codegen.C(result.Program)}),
	}}, nil
}

// name returns the name that the selection is assigned to, or F.
func (t *target) name() string {
	for _, definition := range t.file.Definitions() {
		if definition.Name != "" && definition.Value == t.selection.Span {
			return definition.Name
		}
	}
	return "F"
}

// freeURI returns a file beside source that does not exist yet.
func (s *server) freeURI(source uri.URI, extension string) uri.URI {
	stem := strings.TrimSuffix(source.FsPath(), filepath.Ext(source.FsPath()))
	for path, n := stem+extension, 2; ; path, n = fmt.Sprintf("%s-%d%s", stem, n, extension), n+1 {
		if _, err := os.Lstat(path); err != nil && s.workspace.Get(uri.File(path)) == nil {
			return uri.File(path)
		}
	}
}
