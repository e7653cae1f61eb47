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
	"mathls/internal/grammar/index"
	"mathls/internal/grammar/source"
	"mathls/internal/grammar/syntax"
	"mathls/internal/grammar/wolfram"
)

// File is a parsed text. It is immutable, and goroutines may share it.
type File interface {
	Tree() *syntax.Tree
	// Diagnostics returns the syntax errors, and Lint all other findings.
	Diagnostics() []source.Diagnostic
	Lint() []source.Diagnostic
	Index() *index.Index
	// Select returns what may be rewritten of a span, or around an empty one.
	// The error is formula.ErrNoFormula, or a *source.Error with the reason.
	Select(span source.Span) (*formula.Selection, error)
	// Definitions lists the assigned expressions, or a bare text's only one.
	Definitions() []formula.Definition
	// Layout returns edits of blanks, given one level of indentation. Use Language.Tidy.
	Layout(unit string) []source.Edit
}

// Language is one source language.
type Language struct {
	ID         string
	Aliases    []string // other ids that editors use
	Extensions []string
	Parse      func(ctx context.Context, text string, options source.Options) (File, error)
	// In returns a file of this language as a part of a program.
	In func(File, index.Program) File
	// Format prints an expression in ASCII, or says what the language cannot say.
	Format func(e *expr.Expr) (string, error)

	// Expect and CallAt work on text that is being typed.
	Expect func(text string, offset int) index.Expectation
	CallAt func(text string, offset int) (index.Call, bool)
	// IsName reports whether a user may introduce a name, and Name gives the form that all its spellings share.
	IsName func(spelling string) bool
	Name   func(spelling string) string
}

// The source languages.
var (
	Form = &Language{
		ID: "form", Extensions: []string{".frm", ".prc"}, Parse: parser(form.Parse), In: binder((*form.File).In), Format: form.Format,
		Expect: form.Expect, CallAt: form.CallAt, IsName: form.IsName, Name: strings.TrimSpace,
	}
	// FormOutput is what FORM prints. Its formulas are FORM's, so it has the same id.
	FormOutput = func() *Language {
		output := *Form
		output.Aliases, output.Extensions, output.Parse = []string{"form-output"}, nil, parser(form.ParseOutput)
		return &output
	}()
	Wolfram = &Language{
		ID: "wolfram", Aliases: []string{"mma", "mathematica"}, Extensions: []string{".wl", ".m", ".wls", ".wlt"},
		Parse: parser(wolfram.Parse), In: binder((*wolfram.File).In), Format: wolfram.Format,
		Expect: wolfram.Expect, CallAt: wolfram.CallAt, IsName: wolfram.IsName, Name: wolfram.Name,
	}

	languages = []*Language{Form, FormOutput, Wolfram}
)

func binder[F File](in func(F, index.Program) F) func(File, index.Program) File {
	return func(file File, program index.Program) File { return in(file.(F), program) }
}

// Tidy returns the edits that format the lines which a span touches. It parses
// their result, and makes none unless the tree stays the same.
func (l *Language) Tidy(ctx context.Context, file File, within source.Span, unit string) ([]source.Edit, error) {
	text := file.Tree().Text
	within.Start = source.LineStart(text, within.Start)
	edits := slices.DeleteFunc(file.Layout(unit), func(edit source.Edit) bool { return !within.Contains(edit.Span) })
	if len(edits) == 0 {
		return nil, nil
	}
	after, err := l.Parse(ctx, source.Apply(text, edits), source.Options{})
	if err != nil {
		return nil, err
	}
	if !file.Tree().ReadsAs(after.Tree()) {
		return nil, errors.New("formatting would change how this text is read, so it is left as it is")
	}
	return edits, nil
}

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
