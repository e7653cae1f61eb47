package simplify

import (
	"slices"

	"mathls/internal/engine/expr"
)

// restore turns a reduced expression into what a person would write.
func (s *session) restore(e *expr.Expr) *expr.Expr {
	if len(e.Args()) == 0 {
		return e
	}
	e = e.MapWritten(s.restore)
	switch e.Kind() {
	case expr.SumKind:
		if first := slices.IndexFunc(e.Args(), func(term *expr.Expr) bool { return !term.IsNegative() }); first > 0 {
			return expr.SumOf(slices.Concat(e.Args()[first:first+1], e.Args()[:first], e.Args()[first+1:])...)
		}
	case expr.ProductKind, expr.PowerKind:
		return restoreRatios(e)
	}
	return e
}

// ratio names the quotients of a sine and a cosine.
type ratio struct{ sin, cos, tan, cot, sec, csc string }

var ratios = []ratio{
	{"Sin", "Cos", "Tan", "Cot", "Sec", "Csc"},
	{"Sinh", "Cosh", "Tanh", "Coth", "Sech", "Csch"},
}

// restoreRatios brings back Tan, Cot, Sec and Csc. Lone powers have been
// restored already, so a factor may be any of the six functions.
func restoreRatios(e *expr.Expr) *expr.Expr {
	for _, r := range ratios {
		var powers expr.Table[[2]int] // of the sine and cosine of each angle
		var rest []*expr.Expr
		divides := false
		for _, factor := range e.Factors() {
			base, exponent := factor.Power()
			n, whole := exponent.Int()
			which := slices.Index([]string{r.sin, r.cos, r.csc, r.sec}, base.Name())
			if !whole || which < 0 || !base.IsCall(base.Name(), 1) || !base.Commutes() {
				rest = append(rest, factor)
				continue
			}
			pair, _ := powers.Get(base.Arg(0))
			pair[which%2] += n * (1 - which/2*2)
			powers.Set(base.Arg(0), pair)
			divides = divides || pair[which%2] < 0
		}
		if !divides {
			continue
		}
		for i, angle := range powers.Keys() {
			rest = r.appendPowers(rest, angle, powers.Values()[i][0], powers.Values()[i][1])
		}
		e = expr.ProductOf(rest...)
	}
	return e
}

func (r ratio) appendPowers(factors []*expr.Expr, angle *expr.Expr, sin, cos int) []*expr.Expr {
	add := func(head string, n int) {
		if n != 0 {
			factors = append(factors, expr.Pow(expr.Call(head, angle), expr.Int(n)))
		}
	}
	switch {
	case sin > 0 && cos < 0:
		n := min(sin, -cos)
		add(r.tan, n)
		sin, cos = sin-n, cos+n
	case sin < 0 && cos > 0:
		n := min(-sin, cos)
		add(r.cot, n)
		sin, cos = sin+n, cos-n
	}
	add(r.sin, max(sin, 0))
	add(r.cos, max(cos, 0))
	add(r.csc, max(-sin, 0))
	add(r.sec, max(-cos, 0))
	return factors
}
