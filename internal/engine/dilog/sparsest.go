package dilog

import (
	"cmp"
	"context"
	"maps"
	"math/rand/v2"
	"slices"

	"mathls/internal/engine/num"
	"mathls/internal/engine/sparse"
)

const (
	maxQuadruples = 60 // among so many forms all sets of four are tried
	maxTriples    = 700
	maxTableau    = 8_000_000 // entries
)

// multiple is a multiple of one of some forms.
type multiple struct {
	column int
	coef   num.Rat
}

// sparsest returns short combinations of forms, of between fewest and most
// terms, that give the target modulo a prime. Their coefficients are small multiples of unit.
func sparsest(ctx context.Context, rng *rand.Rand, forms []form, target form, unit num.Rat, fewest, most int) (solutions [][]multiple) {
	keep := func(terms []sparse.Term) {
		var solution []multiple
		for _, term := range terms {
			coef, small := field.Fraction(term.Coef)
			if !small {
				coef = field.Signed(term.Coef).Rat()
			}
			solution = append(solution, multiple{term.Column, coef.Mul(unit)})
		}
		if solution != nil && len(solution) <= most {
			solutions = append(solutions, solution)
		}
	}
	one, finder := num.Whole(1), sparse.Finder{Field: field}
	sketches, wanted := make([]sparse.Sketch, len(forms)), target.sketch(unit)
	for i, f := range forms {
		sketches[i] = f.sketch(one)
	}
	size := max(fewest, 1)
	for ; size <= most && (size <= 2 || size == 3 && len(forms) <= maxTriples || size == 4 && len(forms) <= maxQuadruples); size++ {
		for support := range finder.Supports(sketches, wanted, size, nil) {
			if keep(finder.Coefficients(sketches, wanted, support)); len(solutions) > 32 || ctx.Err() != nil {
				break
			}
		}
		if solutions != nil {
			return solutions
		}
	}
	if size > most {
		return nil
	}
	rows := wedgesOf(append(slices.Clip(forms), target))
	if len(rows)*len(forms) > maxTableau {
		return nil
	}
	columns := make([][]uint64, len(forms))
	for i, f := range forms {
		columns[i] = f.column(rows, one)
	}
	if t := sparse.NewTableau(field, columns, target.column(rows, unit)); t != nil {
		keep(t.Shorten(ctx, rng, 60))
	}
	return solutions
}

func residue(coef, unit num.Rat) uint64 {
	r, _ := field.Rat(coef.Quo(unit))
	return r
}

func (f form) sketch(unit num.Rat) (s sparse.Sketch) {
	for w, coef := range f {
		r, hash := residue(coef, unit), num.Mix(num.Mix(3, uint64(w[0])), uint64(w[1]))
		for k := range s {
			s[k] = field.Add(s[k], field.Mul(r, num.Mix(hash, uint64(k))%field.P))
		}
	}
	return s
}

// wedgesOf numbers the wedges that occur in some forms.
func wedgesOf(forms []form) map[wedge]int {
	rows := map[wedge]int{}
	for _, f := range forms {
		for w := range f {
			rows[w] = 0
		}
	}
	for i, w := range slices.SortedFunc(maps.Keys(rows), wedge.compare) {
		rows[w] = i
	}
	return rows
}

func (w wedge) compare(v wedge) int { return cmp.Or(w[0]-v[0], w[1]-v[1]) }

func (f form) column(rows map[wedge]int, unit num.Rat) []uint64 {
	column := make([]uint64, len(rows))
	for w, coef := range f {
		column[rows[w]] = residue(coef, unit)
	}
	return column
}
