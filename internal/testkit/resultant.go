package testkit

import (
	"context"
	"fmt"
	"math/bits"
	"strings"

	"mathls/internal/engine/poly"
)

// Resultant returns a FORM program that defines F as the resultant of two
// general polynomials of degrees m and n, multiplied out.
func Resultant(m, n int) string {
	ring := poly.NewRing(m+n+2, poly.NewBudget(context.Background(), poly.Unlimited))
	var names []string
	for v := range ring.Vars() {
		if v <= m {
			names = append(names, fmt.Sprintf("a%d", v))
		} else {
			names = append(names, fmt.Sprintf("b%d", v-m-1))
		}
	}
	// Sylvester's determinant row by row; a minor is known by the columns it has used.
	minors := map[uint]*poly.Poly{0: ring.One()}
	for shift := range max(m, n) {
		if shift < n {
			minors = withRow(minors, shift, 0, m)
		}
		if shift < m {
			minors = withRow(minors, shift, m+1, n)
		}
	}
	var text strings.Builder
	fmt.Fprintf(&text, "Symbols %s;\nLocal F =", strings.Join(names, ","))
	for p, i := minors[1<<(m+n)-1], 0; i < p.Len(); i++ {
		fmt.Fprintf(&text, "\n  %+d", p.Coef(i).Big())
		for v, power := range p.Exponents(i) {
			if power == 1 {
				fmt.Fprintf(&text, "*%s", names[v])
			} else if power > 1 {
				fmt.Fprintf(&text, "*%s^%d", names[v], power)
			}
		}
	}
	return text.String() + ";\n.end\n"
}

func withRow(minors map[uint]*poly.Poly, shift, firstVariable, degree int) map[uint]*poly.Poly {
	next := map[uint]*poly.Poly{}
	for used, minor := range minors {
		for k := range degree + 1 {
			column := uint(1) << (shift + k)
			// No later row reaches the columns before shift.
			if used&column != 0 || ^used&(1<<shift-1) != 0 {
				continue
			}
			term := minor.Mul(minor.Ring().Var(firstVariable + k))
			if bits.OnesCount(used&-column)%2 == 1 {
				term = term.Neg()
			}
			if old := next[used|column]; old != nil {
				term = term.Add(old)
			}
			next[used|column] = term
		}
	}
	return next
}
