package simplify

import (
	"mathls/internal/engine/expr"
	"mathls/internal/engine/rational"
)

func init() {
	moves = append(moves,
		move{"sin² + cos² = 1", circular | hyperbolic, (*session).pythagoras},
		move{"multiply out the roots", root, (*session).multiplyRoots},
	)
}

// squares gives, for the square of each function, its partner and the value
// that the square has in terms of that partner, p.
var squares = map[string]struct {
	partner string
	value   *expr.Expr
}{
	"Sin":  {"Cos", expr.MustParse("1 - p^2")},
	"Cos":  {"Sin", expr.MustParse("1 - p^2")},
	"Sinh": {"Cosh", expr.MustParse("p^2 - 1")},
	"Cosh": {"Sinh", expr.MustParse("p^2 + 1")},
}

// pythagoras removes the squares of all sines, or of all cosines.
func (s *session) pythagoras(e *expr.Expr) []*expr.Expr {
	return []*expr.Expr{s.withoutSquares(e, "Sin", "Sinh"), s.withoutSquares(e, "Cos", "Cosh")}
}

func (s *session) withoutSquares(e *expr.Expr, circular, hyperbolic string) *expr.Expr {
	calls := atomsWhere(e, func(atom *expr.Expr) bool { return atom.IsCall(circular, 1) || atom.IsCall(hyperbolic, 1) })
	values := expr.MapAll(calls, func(call *expr.Expr) *expr.Expr {
		square := squares[call.Name()]
		return expr.Substitute(expr.Canonical(square.value), expr.Symbol("p"), expr.Call(square.partner, call.Arg(0)))
	})
	if len(calls) == 0 {
		return nil
	}
	return s.viaFrac(e, func(f rational.Frac) *expr.Expr {
		for i, call := range calls {
			if v, found := f.Space().Variable(call); found {
				f = f.Reduce(rational.Relation{Variable: v, Degree: 2, Value: f.Space().From(values[i])})
			}
		}
		return f.Expr()
	}, values...)
}

// multiplyRoots uses I² = -1 and its like, above the bar and then below it too.
func (s *session) multiplyRoots(e *expr.Expr) []*expr.Expr {
	return []*expr.Expr{
		s.viaFrac(e, func(f rational.Frac) *expr.Expr { return f.Reduce(f.Space().Roots()...).Expr() }),
		s.viaFrac(e, func(f rational.Frac) *expr.Expr {
			if f, ok := f.Rationalize(f.Space().Roots()...); ok {
				return f.Expr()
			}
			return nil
		}),
	}
}
