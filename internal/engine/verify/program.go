package verify

import (
	"fmt"
	"math/rand/v2"

	"mathls/internal/engine/expr"
)

// Assignment is one step of a straight-line program.
type Assignment struct {
	Name  string
	Value *expr.Expr
}

// Program checks that the steps leave each name with the value of its formula.
func Program(steps []Assignment, names []string, formulas []*expr.Expr, seed uint64) (method string, err error) {
	rng := rand.New(rand.NewPCG(seed, expr.List(formulas...).Hash()))
	for range primes {
		r := NewResidues(rng)
		wanted := make([]uint64, len(formulas))
		for i, formula := range formulas {
			wanted[i] = r.Value(formula)
		}
		assigned := map[string]uint64{}
		r.Leaf = func(e *expr.Expr) (uint64, bool) {
			value, known := assigned[e.Name()]
			return value, known && e.Kind() == expr.SymbolKind
		}
		for _, step := range steps {
			assigned[step.Name] = r.Value(step.Value)
		}
		if r.Undefined {
			return "", ErrInconclusive
		}
		for i, name := range names {
			if value, known := assigned[name]; !known || value != wanted[i] {
				return "", fmt.Errorf("%w for %s", ErrDifferent, name)
			}
		}
	}
	return fmt.Sprintf("at random points modulo %d primes of 62 bits", primes), nil
}
