package engine

import (
	"context"
	"errors"
	"slices"
	"strings"

	"mathls/internal/engine/calculus"
	"mathls/internal/engine/expr"
)

// evaluateOperators is the first stage of every operation. Those other than
// Simplify are themselves operators, put around the expression.
func evaluateOperators(ctx context.Context, j *job, e *expr.Expr) (*proposal, error) {
	asked, err := j.asOperator(e)
	if err != nil || !calculus.HasOperators(asked) {
		return nil, err
	}
	found, err := calculus.Evaluate(ctx, asked, j.facts, j.Seed)
	if err != nil {
		return nil, err
	}
	p := &proposal{Result: Result{Notes: found.Notes}, final: found.KeepForm}
	// A condition on a bound variable cannot be met by the user.
	unmet := slices.ContainsFunc(expr.Symbols(found.Conditions...), expr.IsAnonymous)
	if j.Operation != Simplify && found.Expr.IsCall(asked.Name(), -1) || unmet {
		p.final = j.Operation != Simplify
		return p, nil
	}
	if len(found.Checks) == 0 || expr.Equal(expr.Sorted(found.Expr), e) {
		return p, nil
	}
	p.Expr.Expr, p.Steps, p.Conditions, p.Asked, p.Ordered, p.Method = found.Expr, found.Steps, stored(found.Conditions), true, found.KeepOrder, "calculus"
	// Each operator has passed a check of its own.
	p.check = func(context.Context) (string, error) { return strings.Join(found.Checks, ", and "), nil }
	return p, nil
}

func (j *job) asOperator(e *expr.Expr) (*expr.Expr, error) {
	x := j.Variable.Expr
	switch head := strings.ToUpper(string(j.Operation[:1])) + string(j.Operation[1:]); {
	case j.Operation == Simplify || stages[j.Operation] != nil && j.Operation != Differentiate:
		return e, nil
	case j.Operation == Expand || j.Operation == Factor || j.Operation == Together || j.Operation == Apart && x == nil:
		return expr.Call(head, e), nil
	case x == nil:
		return nil, errors.New("a variable is needed")
	case j.Operation == Differentiate:
		return expr.Call("D", e, x), nil
	case j.Operation == Series:
		return expr.Call("Normal", expr.Call("Series", e, expr.List(x, expr.Zero, expr.Int(j.Order)))), nil
	default:
		return expr.Call(head, e, x), nil
	}
}
