package simplify

import "mathls/internal/engine/expr"

// feature is a set of the topics that the atoms of an expression belong to.
type feature uint

const (
	circular feature = 1 << iota
	hyperbolic
	root
)

var headFeatures = map[string]feature{
	"Sin": circular, "Cos": circular, "Sinh": hyperbolic, "Cosh": hyperbolic,
}

// atoms yields the symbols, calls and other powers that e is a rational function of.
func atoms(e *expr.Expr, yield func(*expr.Expr)) {
	if !isArithmetic(e) {
		yield(e)
		return
	}
	for _, arg := range e.Args() {
		atoms(arg, yield)
	}
}

// atomsWhere returns the distinct atoms of e that pass the test.
func atomsWhere(e *expr.Expr, test func(*expr.Expr) bool) []*expr.Expr {
	var found expr.Index
	atoms(e, func(atom *expr.Expr) {
		if test(atom) {
			found.Add(atom)
		}
	})
	return found.Items()
}

func (s *session) featuresOf(e *expr.Expr) (features feature) {
	atoms(e, func(atom *expr.Expr) {
		switch {
		case atom.Kind() == expr.CallKind:
			features |= headFeatures[atom.Name()]
		case atom == expr.I, atom.Kind() == expr.PowerKind && atom.Arg(1).IsNumber():
			features |= root
		}
	})
	return features
}
