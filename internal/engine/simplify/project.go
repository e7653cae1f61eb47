package simplify

import "mathls/internal/engine/expr"

// projections write a function of x in terms of fewer ones.
var projections = map[string]*expr.Expr{
	"Tan": expr.MustParse("Sin[x]/Cos[x]"), "Cot": expr.MustParse("Cos[x]/Sin[x]"),
	"Sec": expr.MustParse("1/Cos[x]"), "Csc": expr.MustParse("1/Sin[x]"),
	"Tanh": expr.MustParse("Sinh[x]/Cosh[x]"), "Coth": expr.MustParse("Cosh[x]/Sinh[x]"),
	"Sech": expr.MustParse("1/Cosh[x]"), "Csch": expr.MustParse("1/Sinh[x]"),
}

// project returns the canonical form of e, as written, in the kinds of node
// that the rules know.
func (s *session) project(e *expr.Expr) *expr.Expr {
	if len(e.Args()) == 0 {
		return e
	}
	e = e.With(expr.MapAll(e.Args(), s.project)...)
	if definition, known := projections[e.Name()]; known && len(e.Args()) == 1 {
		return expr.Substitute(definition, expr.Symbol("x"), e.Arg(0))
	}
	return e
}
