// Package form reads and writes FORM. It never runs FORM, which would execute
// a file's #system instructions even when asked only to check it.
package form

import (
	"context"
	"slices"
	"strings"
	"sync"

	parser "mathls/internal/grammar/form/treesitter/src"
	"mathls/internal/grammar/formula"
	"mathls/internal/grammar/source"
	"mathls/internal/grammar/syntax"
)

// Grammar is the tree-sitter grammar.
var Grammar = syntax.NewGrammar(parser.Language(), syntax.Wrapper{Prefix: "Local F = ", Suffix: ";"})

// File is parsed FORM text.
type File struct {
	tree    *syntax.Tree
	options source.Options
	scope   func() *scope
}

// Parse parses text.
func Parse(ctx context.Context, text string, options source.Options) (*File, error) {
	prefix, suffix := "", ""
	if options.Bare {
		prefix, suffix = "Local F = ", "\n;"
	}
	tree, err := Grammar.ParseWrapped(ctx, prefix, text, suffix)
	if err != nil {
		return nil, err
	}
	return &File{tree, options, sync.OnceValue(func() *scope { return newScope(tree, options.Bare) })}, nil
}

// Tree returns the syntax tree.
func (f *File) Tree() *syntax.Tree { return f.tree }

// Diagnostics returns the findings about the text that FORM reads.
func (f *File) Diagnostics() []source.Diagnostic {
	diagnostics := f.tree.Diagnostics()
	for _, err := range dubiousNotation(f.tree.Root()) {
		diagnostics = append(diagnostics, source.Diagnostic{Span: err.Span, Severity: source.SeverityError, Code: "syntax", Message: err.Message})
	}
	end := f.end()
	diagnostics = slices.DeleteFunc(diagnostics, func(d source.Diagnostic) bool { return d.Start > end })
	slices.SortStableFunc(diagnostics, func(a, b source.Diagnostic) int { return a.Start - b.Start })
	return diagnostics
}

// end returns the offset of the last .end, after which any text may stand.
func (f *File) end() int {
	end := len(f.tree.Text)
	for n := range f.tree.Root().Children() {
		if n.Is("module_instruction") && strings.HasPrefix(strings.ToLower(n.Text()), ".end") {
			end = n.Span().Start
		}
	}
	return end
}

// Definitions lists the right sides of definitions, substitutions and assignments.
func (f *File) Definitions() (definitions []formula.Definition) {
	end := f.end()
	for statement := range f.tree.Root().Children() {
		for statement.Is("conditional", "repetition") && len(statement.Operands()) > 0 {
			statement = statement.Operands()[len(statement.Operands())-1]
		}
		if value := statement.Field("value"); value.Exists() && value.Span().Start < end {
			definitions = append(definitions, formula.Definition{Name: definedName(statement), Value: value.Span()})
		}
	}
	return definitions
}

func definedName(statement syntax.Node) string {
	if operands := statement.Operands(); statement.Is("definition") && len(operands) > 1 && keywordOf(statement) != "fill" {
		return operands[1].Text()
	}
	return ""
}

func keywordOf(statement syntax.Node) string {
	return strings.ToLower(statement.Field("keyword").Text())
}

// abbreviates reports whether word is the first letters of keyword, at least so many.
func abbreviates(word, keyword string, shortest int) bool {
	return len(word) >= shortest && strings.HasPrefix(keyword, word)
}
