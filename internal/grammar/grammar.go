// Package grammar lists the source languages. Each reads expressions from
// text and prints them back; none does algebra.
package grammar

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"mathls/internal/engine/expr"
	"mathls/internal/grammar/form"
	"mathls/internal/grammar/formula"
	"mathls/internal/grammar/source"
	"mathls/internal/grammar/syntax"
	"mathls/internal/grammar/wolfram"
)

// File is a parsed text. It is immutable, and goroutines may share it.
type File interface {
	Tree() *syntax.Tree
	Diagnostics() []source.Diagnostic
	// Select returns what may be rewritten of a span, or around an empty one.
	// The error is formula.ErrNoFormula, or a *source.Error with the reason.
	Select(span source.Span) (*formula.Selection, error)
	// Definitions lists the assigned expressions, or a bare text's only one.
	Definitions() []formula.Definition
}

// Language is one source language.
type Language struct {
	ID         string
	Aliases    []string // other ids that editors use
	Extensions []string
	Parse      func(ctx context.Context, text string, options source.Options) (File, error)
	// Format prints an expression in ASCII, or says what the language cannot say.
	Format func(e *expr.Expr) (string, error)
}

// The source languages.
var (
	Form    = &Language{"form", nil, []string{".frm", ".prc"}, parser(form.Parse), form.Format}
	Wolfram = &Language{"wolfram", []string{"mma", "mathematica"}, []string{".wl", ".m", ".wls", ".wlt"}, parser(wolfram.Parse), wolfram.Format}

	languages = []*Language{Form, Wolfram}
)

func parser[F File](parse func(context.Context, string, source.Options) (F, error)) func(context.Context, string, source.Options) (File, error) {
	return func(ctx context.Context, text string, options source.Options) (File, error) {
		file, err := parse(ctx, text, options)
		if err != nil {
			return nil, err
		}
		return file, nil
	}
}

// ByID returns the language with that id or alias, or nil.
func ByID(id string) *Language {
	return find(func(l *Language) bool { return l.ID == id || slices.Contains(l.Aliases, id) })
}

// ByPath returns the language of a file by its extension, or nil.
func ByPath(path string) *Language {
	return find(func(l *Language) bool { return slices.Contains(l.Extensions, strings.ToLower(filepath.Ext(path))) })
}

func find(test func(*Language) bool) *Language {
	if i := slices.IndexFunc(languages, test); i >= 0 {
		return languages[i]
	}
	return nil
}

// ParseExpression reads text that is one bare expression.
func (l *Language) ParseExpression(ctx context.Context, text string, names map[string]string) (File, *formula.Selection, error) {
	if strings.TrimSpace(text) == "" {
		return nil, nil, source.Errorf(source.Span{}, "the expression is empty")
	}
	file, err := l.Parse(ctx, text, source.Options{Bare: true, Names: names})
	if err != nil {
		return nil, nil, err
	}
	for _, d := range file.Diagnostics() {
		if d.Code == "syntax" {
			return nil, nil, source.Errorf(d.Span, "%s", d.Message)
		}
	}
	definitions := file.Definitions()
	if len(definitions) != 1 {
		return nil, nil, source.Errorf(source.Span{}, "one expression was expected")
	}
	selection, err := file.Select(definitions[0].Value)
	if errors.Is(err, formula.ErrNoFormula) {
		err = source.Errorf(definitions[0].Value, "%v", err)
	}
	return file, selection, err
}
