// Package horner turns polynomials into straight-line programs.
package horner

import (
	"math/bits"

	"mathls/internal/engine/expr"
)

// Step gives a name a value, as written, in terms of inputs and earlier steps.
type Step struct {
	Name  string
	Value expr.Stored
}

// Program computes its results from its inputs, step by step.
type Program struct {
	Inputs, Results []string
	Steps           []Step
}

// Operations counts the operations of all steps.
func (p Program) Operations() (count int) {
	for _, step := range p.Steps {
		count += Operations(step.Value.Expr)
	}
	return count
}

// Operations counts as FORM does: a sum or product of two costs one, a power
// what repeated squaring costs, and numbers and signs nothing.
func Operations(e *expr.Expr) (count int) {
	if !e.HasSymbols() {
		return 0
	}
	varying, scaled := 0, 0
	for _, arg := range e.Args() {
		if count += Operations(arg); arg.HasSymbols() {
			varying++
		} else if !arg.Is(-1) {
			scaled = 1
		}
	}
	switch e.Kind() {
	case expr.SumKind:
		count += len(e.Args()) - 1
	case expr.ProductKind:
		count += varying - 1 + scaled
	case expr.PowerKind:
		n, _ := e.Arg(1).Int()
		count += max(bits.Len(uint(max(n, -n)))+bits.OnesCount(uint(max(n, -n)))-2, 0)
	case expr.CallKind:
		count++
	}
	return count
}
