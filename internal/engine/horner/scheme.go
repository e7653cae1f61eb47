package horner

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"mathls/internal/engine/expr"
	"mathls/internal/engine/num"
	"mathls/internal/engine/poly"
	"mathls/internal/engine/rational"
)

// Build returns Horner schemes of polynomials, with the variables that occur
// most often outermost, and with common subexpressions computed once.
func Build(ctx context.Context, names []string, formulas []*expr.Expr) (Program, error) {
	formulas = expr.MapAll(formulas, expr.Canonical)
	for _, formula := range formulas {
		for part := range formula.All() {
			_, exponent := part.Power()
			if kind := part.Kind(); !exponent.IsInteger() || exponent.IsNegative() || !part.Commutes() ||
				kind != expr.NumberKind && kind != expr.SymbolKind && kind < expr.PowerKind {
				return Program{}, &expr.Fault{Part: part, Message: "only polynomials in commuting symbols can be optimised"}
			}
		}
	}
	space := rational.NewSpace(poly.NewBudget(ctx, poly.Unlimited), formulas...)
	program := Program{Results: names}
	for v := range space.Ring.Vars() {
		program.Inputs = append(program.Inputs, space.Atom(v).Name())
	}
	g := graph{uses: map[*expr.Expr]int{}}
	roots := expr.MapAll(formulas, func(formula *expr.Expr) *expr.Expr {
		f := space.From(formula)
		s := scheme{&g, space, f.Numerator()}
		return g.scaled(f.Unit, s.whole())
	})
	program.Steps = g.steps(roots, names, program.Inputs)
	return program, space.Err()
}

type scheme struct {
	*graph
	space *rational.Space
	p     *poly.Poly
}

func (s scheme) whole() *expr.Expr {
	terms, order := make([]int, s.p.Len()), s.p.Variables()
	occurrences := make([]int, s.space.Ring.Vars())
	for i := range terms {
		terms[i] = i
		for _, v := range order {
			occurrences[v] += min(s.p.Exponent(i, v), 1)
		}
	}
	slices.SortStableFunc(order, func(v, w int) int { return occurrences[w] - occurrences[v] })
	c, e := s.nest(terms, order)
	return s.scaled(c, e)
}

// nest returns the terms as c·e. Pulling out c lets multiples of one
// subexpression share it.
func (s scheme) nest(terms, order []int) (c num.Rat, e *expr.Expr) {
	if len(order) == 0 {
		return s.p.Coef(terms[0]).Rat(), expr.One
	}
	v := order[0]
	slices.SortFunc(terms, func(i, j int) int { return s.p.Exponent(j, v) - s.p.Exponent(i, v) })
	for len(terms) > 0 {
		power, count, next := s.p.Exponent(terms[0], v), 1, 0
		for count < len(terms) && s.p.Exponent(terms[count], v) == power {
			count++
		}
		if innerC, inner := s.nest(terms[:count], order[1:]); e == nil {
			c, e = innerC, inner
		} else {
			common := c.GCD(innerC).Mul(num.Whole(int64(c.Sign())))
			c, e = common, s.node(expr.SumOf(s.scaled(c.Quo(common), e), s.scaled(innerC.Quo(common), inner)))
		}
		if terms = terms[count:]; len(terms) > 0 {
			next = s.p.Exponent(terms[0], v)
		}
		e = s.times(s.power(s.space.Atom(v), power-next), e)
	}
	return c, e
}

// graph keeps one node for equal subexpressions, and counts its uses.
type graph struct {
	nodes expr.Index
	uses  map[*expr.Expr]int
}

func (g *graph) node(e *expr.Expr) *expr.Expr {
	i, isNew := g.nodes.Add(e)
	for _, arg := range e.Args() {
		if isNew {
			g.uses[arg]++
		}
	}
	return g.nodes.Items()[i]
}

func (g *graph) times(a, b *expr.Expr) *expr.Expr {
	switch {
	case a.Is(1):
		return b
	case b.Is(1):
		return a
	}
	return g.node(expr.ProductOf(a, b))
}

func (g *graph) scaled(c num.Rat, e *expr.Expr) *expr.Expr {
	if c.Is(-1) && !e.Is(1) {
		g.uses[e]++
		return expr.ProductOf(expr.MinusOne, e) // a sign is free, so it is not shared
	}
	return g.times(expr.Number(c), e)
}

func (g *graph) power(x *expr.Expr, n int) *expr.Expr {
	switch {
	case n == 0:
		return expr.One
	case n%2 == 1:
		return g.times(x, g.power(x, n-1))
	}
	half := g.power(x, n/2)
	return g.times(half, half)
}

// steps names each node that is used more than once.
func (g *graph) steps(roots []*expr.Expr, names, inputs []string) (steps []Step) {
	prefix := "t"
	for slices.ContainsFunc(slices.Concat(names, inputs), func(name string) bool { return strings.HasPrefix(name, prefix) }) {
		prefix += "t"
	}
	named := map[*expr.Expr]*expr.Expr{}
	var write func(e *expr.Expr) *expr.Expr
	write = func(e *expr.Expr) *expr.Expr {
		if name := named[e]; name != nil {
			return name
		}
		value := e.MapWritten(write)
		if g.uses[e] <= 1 || len(e.Args()) == 0 {
			return value
		}
		named[e] = expr.Symbol(prefix + strconv.Itoa(len(steps)+1))
		steps = append(steps, Step{named[e].Name(), expr.Stored{Expr: value}})
		return named[e]
	}
	for i, root := range roots {
		value := write(root)
		steps = append(steps, Step{names[i], expr.Stored{Expr: value}})
	}
	return steps
}
