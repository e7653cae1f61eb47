package lsp

import (
	"context"

	"go.lsp.dev/protocol"

	"mathls/internal/grammar"
	"mathls/internal/grammar/source"
)

func (s *server) DidOpen(_ context.Context, params *protocol.DidOpenTextDocumentParams) error {
	document := params.TextDocument
	language := grammar.ByID(string(document.LanguageID))
	if language == nil {
		language = grammar.ByPath(document.URI.Path())
	}
	if language != nil {
		s.diagnoseSoon(s.workspace.Set(document.URI, language, document.Version, document.Text))
	}
	return nil
}

func (s *server) DidChange(_ context.Context, params *protocol.DidChangeTextDocumentParams) error {
	old := s.workspace.Get(params.TextDocument.URI)
	if old == nil {
		return nil
	}
	text := old.Text
	for _, change := range params.ContentChanges {
		switch change := change.(type) {
		case *protocol.TextDocumentContentChangeWholeDocument:
			text = change.Text
		case *protocol.TextDocumentContentChangePartial:
			span := mapper{source.NewLines(text), s.abilities.unit}.span(change.Range)
			text = text[:span.Start] + change.Text + text[span.End:]
		}
	}
	s.diagnoseSoon(s.workspace.Set(old.URI, old.Language, params.TextDocument.Version, text))
	return nil
}

func (s *server) DidClose(ctx context.Context, params *protocol.DidCloseTextDocumentParams) error {
	s.workspace.Close(params.TextDocument.URI)
	s.publishing.Lock()
	defer s.publishing.Unlock()
	return s.client.PublishDiagnostics(ctx, &protocol.PublishDiagnosticsParams{URI: params.TextDocument.URI, Diagnostics: []protocol.Diagnostic{}})
}
