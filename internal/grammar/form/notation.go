package form

import (
	"strings"

	"mathls/internal/grammar/source"
	"mathls/internal/grammar/syntax"
)

// dubiousNotation finds what the grammar lets pass and FORM does not.
func dubiousNotation(root syntax.Node) (errors []*source.Error) {
	for n := range root.Walk() {
		switch n.Kind() {
		case "power":
			if sides := n.Operands(); len(sides) == 2 && unsigned(sides[1]).Is("power") {
				errors = append(errors, &source.Error{Span: n.Span(), Message: "FORM rejects a power of a power without parentheses"})
			}
		case "product":
			if left, right := juxtaposed(n); right.Exists() && !blankMaySeparate(n, left, right) {
				errors = append(errors, &source.Error{Span: right.Span(), Message: "an operator or a semicolon is missing before this"})
			}
		}
	}
	return errors
}

func unsigned(n syntax.Node) syntax.Node {
	for n.Is("unary") && len(n.Operands()) == 1 {
		n = n.Operands()[0]
	}
	return n
}

// juxtaposed returns the first two factors that have no operator between them.
func juxtaposed(product syntax.Node) (left, right syntax.Node) {
	for child := range product.Children() {
		if left.Exists() && left.IsNamed() && child.IsNamed() {
			return left, child
		}
		left = child
	}
	return syntax.Node{}, syntax.Node{}
}

// blankMaySeparate reports whether the gap between two operands may be a
// comma, or be filled by the preprocessor.
func blankMaySeparate(product, left, right syntax.Node) bool {
	around := product.Tree().Text[left.Span().Start:right.Span().End]
	owner := product.Parent()
	for owner.Is("sum") {
		owner = owner.Parent()
	}
	return strings.ContainsAny(around, "`'{#") || owner.Is("call") && left.Span().End < right.Span().Start
}
