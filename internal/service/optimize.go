package service

import (
	"context"
	"errors"
	"slices"
	"time"

	"mathls/internal/engine"
	"mathls/internal/engine/expr"
	"mathls/internal/grammar/formula"
)

// Optimize returns a program for the selections, whose names options gives.
func (s *Service) Optimize(ctx context.Context, selections []*formula.Selection, options engine.OptimizeOptions, timeout time.Duration) (result *engine.Optimized, cached bool, err error) {
	request := engine.OptimizeRequest{OptimizeOptions: options}
	for _, selection := range selections {
		request.Formulas = append(request.Formulas, selection.Expr)
	}
	result, cached, err = job[engine.Optimized]{
		key:          request.Key,
		timeout:      timeout,
		compute:      func(ctx context.Context) (*engine.Optimized, error) { return engine.Optimize(ctx, request) },
		stoppedEarly: func(r *engine.Optimized) bool { return r.StoppedEarly },
	}.run(ctx, s)
	if err == nil {
		return result, cached, nil
	}
	culprit := 0
	if fault, ok := errors.AsType[*expr.Fault](err); ok {
		culprit = max(0, slices.IndexFunc(request.Formulas, func(e *expr.Expr) bool { return e.Has(fault.Part) }))
	}
	return nil, false, placed(err, selections[culprit])
}
