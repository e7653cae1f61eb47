package engine

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"mathls/internal/engine/expr"
	"mathls/internal/engine/num"
	"mathls/internal/engine/numeric"
	"mathls/internal/engine/polylog"
	"mathls/internal/engine/regress"
	"mathls/internal/engine/verify"
)

// simplifyByFitting is the stage for polylogarithms of weight 3 and 4.
func simplifyByFitting(ctx context.Context, j *job, e *expr.Expr) (*proposal, error) {
	if !e.Commutes() || e.Any(func(part *expr.Expr) bool { return part.Kind() == expr.FloatKind }) || !e.Any(func(part *expr.Expr) bool {
		return part.IsCall("PolyLog", 2) && (part.Arg(0).Is(3) || part.Arg(0).Is(4)) || polylog.IsWord(part)
	}) {
		return nil, nil
	}
	canonical := expr.Canonical(e)
	sampler := verify.NewSampler(rand.New(rand.NewPCG(j.Seed, 9)), j.facts, canonical)
	fitted := regress.Refit(ctx, canonical, func(i int) (numeric.Point, bool) { return sampler.Point(ctx, i) })
	if fitted.Size() >= canonical.Size() {
		return nil, nil
	}
	// A fit may hold only where it was sampled, so failing the check is no bug.
	check, err := verify.Equal(ctx, e, fitted, j.verifyOptions())
	if err != nil {
		return nil, nil
	}
	stored := expr.Stored{Expr: fitted}
	var notes []string
	if e.HasCall("G") {
		notes = []string{"G was read as the multiple polylogarithm."}
	}
	return &proposal{
		Result: Result{Expr: stored, Method: "fit", Notes: notes, Steps: []Step{{Rule: "fit to polylogarithms of the same letters", Result: stored}}},
		check:  func(context.Context) (string, error) { return check, nil },
	}, nil
}

// RegressRequest asks for the formula behind samples. With neither a basis nor
// a space, the columns before the last hold the values of the basis.
type RegressRequest struct {
	Samples    regress.Samples
	Basis      []*expr.Expr
	Space      *regress.Space
	Prefactors []*expr.Expr
	regress.Options
}

// Key identifies the request.
func (r RegressRequest) Key() [sha256.Size]byte {
	return sha256.Sum256(fmt.Appendln(nil, "regress", Version, r.Samples, r.Basis, r.Space, r.Prefactors, r.Method, r.Digits))
}

// Functions returns the basis.
func (r RegressRequest) Functions(ctx context.Context) (basis []*expr.Expr, err error) {
	if basis = r.Basis; r.Space != nil {
		basis, err = r.Space.Functions(ctx, r.Samples)
	}
	return regress.WithPrefactors(basis, r.Prefactors), err
}

// Regressed is the verdict on samples.
type Regressed struct {
	regress.Fit
	Expr         expr.Stored // nil unless found
	Functions    int
	Coefficients []string
	// Redundant holds the functions that are combinations of earlier ones.
	Redundant []string
}

// Regress answers a request for a formula. "Found" means that the formula has
// every digit of every sample, and that these are far more than it costs.
func Regress(ctx context.Context, r RegressRequest) (*Regressed, error) {
	result, isColumns := &Regressed{}, r.Basis == nil && r.Space == nil
	if r.Samples.Names == nil && len(r.Samples.Rows[0].Cells) > 1 && !isColumns {
		var err error
		if r.Samples.Names, err = r.impliedNames(); err != nil {
			return nil, err
		}
	}
	basis, err := r.Functions(ctx)
	switch {
	case err != nil && ctx.Err() != nil:
		return &Regressed{Fit: regress.Fit{StoppedEarly: true, Cause: "the search was stopped before the basis was built"}}, nil
	case err != nil:
	case isColumns:
		basis = columnNames(r.Samples)
		result.Fit, err = regress.Columns(ctx, r.Samples, r.Options)
	default:
		result.Fit, err = regress.Basis(ctx, r.Samples, basis, r.Options)
	}
	if err != nil {
		return nil, err
	}
	result.Functions = len(basis)
	for _, i := range result.Dependent {
		result.Redundant = append(result.Redundant, basis[i].String())
	}
	if !result.Found {
		return result, nil
	}
	for _, c := range result.Fit.Coefficients {
		result.Coefficients = append(result.Coefficients, c.String())
	}
	if result.Expr.Expr = regress.Combination(basis, result.Fit.Coefficients); !isColumns {
		result.Expr.Expr = regress.Tidied(ctx, result.Expr.Expr, r.somePoints())
	}
	return result, nil
}

// impliedNames does without a header where there is one variable.
func (r RegressRequest) impliedNames() ([]string, error) {
	formulas := slices.Concat(r.Basis, r.Prefactors)
	if r.Space != nil {
		formulas = append(formulas, r.Space.Letters...)
	}
	if names := regress.Variables(formulas); len(names) == 1 && len(r.Samples.Rows[0].Cells) == 2 {
		return names, nil
	}
	return nil, errors.New("the samples need a header that names the variables, and then f")
}

// somePoints returns a sample from each orthant, and the first few.
func (r RegressRequest) somePoints() (points []numeric.Point) {
	seen := map[string]bool{}
	for j, row := range r.Samples.Rows {
		var region []int
		for _, cell := range row.Cells[:len(r.Samples.Names)] {
			region = append(region, cell.Re.Sign(), cell.Im.Sign(), cell.Re.Abs().Cmp(num.Whole(1)))
		}
		if key := fmt.Sprint(region); j < 3 || !seen[key] {
			seen[key], points = true, append(points, row.Point(r.Samples.Names, regress.CheckBits))
		}
	}
	return points
}

// columnNames reads the header as formulas where it can.
func columnNames(samples regress.Samples) (basis []*expr.Expr) {
	for i := range len(samples.Rows[0].Cells) - 1 {
		function := expr.Symbol(fmt.Sprint("b", i+1))
		if samples.Names != nil {
			if parsed, err := expr.Parse(samples.Names[i]); err == nil {
				function = parsed
			}
		}
		basis = append(basis, function)
	}
	return basis
}
