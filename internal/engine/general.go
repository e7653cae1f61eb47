package engine

import (
	"context"

	"mathls/internal/engine/expr"
	"mathls/internal/engine/simplify"
)

// simplifyGenerally is the stage of the general simplifier.
func simplifyGenerally(ctx context.Context, j *job, e *expr.Expr) (*proposal, error) {
	if e.Any(func(part *expr.Expr) bool { return part.Kind() == expr.FloatKind }) || e.HasCall("List") {
		return nil, nil
	}
	found := simplify.Simplify(ctx, e, j.facts)
	// The order of terms is free, so e is measured in its best one.
	if simplify.Cost(found.Expr) >= simplify.Cost(expr.Arrange(e, e)) {
		return nil, nil
	}
	return &proposal{Result: Result{
		Expr:       expr.Stored{Expr: found.Expr},
		Conditions: stored(simplify.Conditions(ctx, e, found.Expr, j.facts)),
		Steps:      found.Steps,
	}}, nil
}
