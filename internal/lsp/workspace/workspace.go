package workspace

import (
	"context"
	"sync"

	"go.lsp.dev/uri"

	"mathls/internal/grammar"
	"mathls/internal/grammar/source"
	"mathls/internal/settings"
)

// Workspace is the open documents. It is safe for concurrent use.
type Workspace struct {
	root      context.Context
	mu        sync.Mutex
	documents map[uri.URI]*Snapshot
	lastID    int64
}

// New returns an empty workspace, whose background work ends with root.
func New(root context.Context) *Workspace {
	return &Workspace{root: root, documents: map[uri.URI]*Snapshot{}}
}

// Get returns the newest snapshot of a document, or nil if it is not open.
func (w *Workspace) Get(document uri.URI) *Snapshot {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.documents[document]
}

// Set gives a document a new text, and supersedes its last snapshot.
func (w *Workspace) Set(document uri.URI, language *grammar.Language, version int32, text string) *Snapshot {
	w.Close(document)
	w.mu.Lock()
	defer w.mu.Unlock()
	w.lastID++
	s := &Snapshot{
		URI: document, Version: version, ID: w.lastID, Text: text, Language: language, Settings: settings.Default(),
		Lines: sync.OnceValue(func() *source.Lines { return source.NewLines(text) }), parsed: make(chan struct{}),
	}
	s.current, s.supersede = context.WithCancel(w.root)
	w.documents[document] = s
	return s
}

// Close forgets a document.
func (w *Workspace) Close(document uri.URI) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if old := w.documents[document]; old != nil {
		old.supersede()
		delete(w.documents, document)
	}
}
