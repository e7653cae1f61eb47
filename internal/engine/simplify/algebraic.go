package simplify

import (
	"mathls/internal/engine/expr"
	"mathls/internal/engine/poly"
	"mathls/internal/engine/rational"
)

// algebraic returns the cheapest form of e as a rational function of its
// atoms, using no relation between them.
func (s *session) algebraic(e *expr.Expr) form {
	if !isArithmetic(e) || !s.working() || !holdsSum(e) {
		return form{e, s.cost(e), nil}
	}
	return s.algebraics.Memo(e, func(e *expr.Expr) form {
		best := form{e, s.cost(e), nil}
		consider := func(rule string, candidate *expr.Expr) {
			if candidate != nil && candidate.Size() <= 2*e.Size() {
				if f := s.formOf(candidate, step(rule, candidate)); f.cost < best.cost {
					best = f
				}
			}
		}
		if !e.Commutes() {
			consider("collect the ordered products", s.collectOrdered(e))
		}
		s.inSpace(func(space *rational.Space, budget *poly.Budget) {
			newShaper(s, space, budget).propose(e, consider)
		}, e)
		if best.e.Size() > 3 {
			if parts := s.mapForms(e, s.algebraic); parts.cost < best.cost {
				best = parts
			}
		}
		return best
	})
}

// holdsSum reports whether e has a sum outside its atoms. Without one the
// canonical form is already the shortest.
func holdsSum(e *expr.Expr) bool {
	if e.Kind() == expr.SumKind {
		return true
	}
	for _, arg := range e.Args() {
		if isArithmetic(e) && holdsSum(arg) {
			return true
		}
	}
	return false
}

// propose offers forms of e, the cheap ones first in case the budget ends.
func (h *shaper) propose(e *expr.Expr, consider func(rule string, candidate *expr.Expr)) {
	offer := func(rule string, build func() *expr.Expr) {
		if h.Err() != nil {
			return
		}
		if candidate := build(); h.Err() == nil {
			consider(rule, candidate)
		}
	}
	f := h.From(e)
	terms := 0
	for _, factor := range f.Factors {
		terms += factor.Base.Len()
	}
	if terms <= e.Size() {
		offer("collect and cancel", f.Expr)
	}
	if terms <= maxGrowth*e.Size() {
		offer("factor", func() *expr.Expr { return h.product(f.Factored()) })
	}
}

// maxGrowth is how many terms a numerator may have for each node of the
// expression that it came from, and still be worth a closer look.
const maxGrowth = 20
