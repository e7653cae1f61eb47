// Package workspace holds the open documents as immutable snapshots.
package workspace

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"go.lsp.dev/uri"

	"mathls/internal/grammar"
	"mathls/internal/grammar/source"
	"mathls/internal/settings"
)

// ErrSuperseded means that the document has changed or was closed.
var ErrSuperseded = errors.New("the text has changed")

// Snapshot is one version of a document.
type Snapshot struct {
	URI      uri.URI
	Version  int32
	ID       int64 // unlike Version, never used twice
	Text     string
	Language *grammar.Language
	Settings settings.Settings
	Lines    func() *source.Lines

	current   context.Context // ends when the snapshot is superseded
	supersede context.CancelFunc

	parsing sync.Once
	parsed  chan struct{}
	file    grammar.File
	err     error
}

// Current returns a context that ends when the snapshot is superseded.
func (s *Snapshot) Current() context.Context { return s.current }

// File returns the parsed text. All callers share one parse, which stops when
// the snapshot is superseded.
func (s *Snapshot) File(ctx context.Context) (grammar.File, error) {
	s.parsing.Do(func() { go s.parse() })
	select {
	case <-s.parsed:
		return s.file, s.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (s *Snapshot) parse() {
	defer close(s.parsed)
	defer func() {
		if cause := recover(); cause != nil {
			s.err = fmt.Errorf("the parser failed: %v", cause)
		}
	}()
	s.file, s.err = s.Language.Parse(s.current, s.Text, source.Options{Names: s.Settings.Names})
	if errors.Is(s.err, context.Canceled) {
		s.err = ErrSuperseded
	}
}
