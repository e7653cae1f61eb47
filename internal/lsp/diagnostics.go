package lsp

import (
	"errors"
	"time"

	"go.lsp.dev/protocol"

	"mathls/internal/grammar/source"
	"mathls/internal/lsp/workspace"
	"mathls/internal/service"
)

const (
	// typingPause keeps half-typed text from flashing errors.
	typingPause    = 100 * time.Millisecond
	maxDiagnostics = 200
)

var severities = map[source.Severity]protocol.DiagnosticSeverity{
	source.SeverityError:   protocol.DiagnosticSeverityError,
	source.SeverityWarning: protocol.DiagnosticSeverityWarning,
	source.SeverityHint:    protocol.DiagnosticSeverityHint,
}

func (s *server) diagnoseSoon(snapshot *workspace.Snapshot) {
	background(func() {
		select {
		case <-time.After(typingPause):
			s.diagnose(snapshot)
		case <-snapshot.Current().Done():
		}
	})
}

func (s *server) diagnose(snapshot *workspace.Snapshot) {
	var found []source.Diagnostic
	file, err := snapshot.File(snapshot.Current())
	if refusal, ok := errors.AsType[*source.Error](err); ok {
		found = append(found, source.Diagnostic{Span: refusal.Span, Severity: source.SeverityWarning, Code: "limit", Message: refusal.Message})
	} else if err == nil {
		found = service.Diagnose(file)
	}
	m, diagnostics := s.mapper(snapshot), []protocol.Diagnostic{}
	for _, d := range found[:min(len(found), maxDiagnostics)] {
		diagnostics = append(diagnostics, protocol.Diagnostic{
			Range: m.rangeOf(d.Span), Severity: severities[d.Severity], Code: protocol.String(d.Code),
			Source: protocol.NewOptional("mathls"), Message: protocol.String(d.Message),
		})
	}
	s.publishing.Lock()
	defer s.publishing.Unlock()
	if snapshot.Current().Err() == nil {
		_ = s.client.PublishDiagnostics(s.root, &protocol.PublishDiagnosticsParams{
			URI: snapshot.URI, Version: protocol.NewOptional(snapshot.Version), Diagnostics: diagnostics,
		})
	}
}
