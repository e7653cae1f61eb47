package engine

import (
	"context"
	"crypto/sha256"
	"fmt"

	"mathls/internal/engine/expr"
	"mathls/internal/engine/horner"
	"mathls/internal/engine/verify"
)

// OptimizeOptions are everything besides the formulas that a program depends on.
type OptimizeOptions struct {
	Names  []string // of the results
	Effort int
	Seed   uint64
	Jobs   int `json:"-"`
}

// OptimizeRequest asks for a program that computes formulas in few operations.
type OptimizeRequest struct {
	Formulas []*expr.Expr // as written, one for each name
	OptimizeOptions
}

// Key identifies the request. The order of terms and factors does not matter.
func (r OptimizeRequest) Key() [sha256.Size]byte { return key(r.OptimizeOptions, r.Formulas...) }

// Optimized is a checked program.
type Optimized struct {
	Program      horner.Program
	Check        string
	StoppedEarly bool
}

// Optimize answers a request for a program.
func Optimize(ctx context.Context, request OptimizeRequest) (*Optimized, error) {
	for _, formula := range request.Formulas {
		if err := findUndefined(ctx, &job{}, formula); err != nil {
			return nil, err
		}
	}
	program, err := horner.Build(ctx, request.Names, request.Formulas)
	if err != nil {
		return nil, err
	}
	steps := make([]verify.Assignment, len(program.Steps))
	for i, step := range program.Steps {
		steps[i] = verify.Assignment{Name: step.Name, Value: step.Value.Expr}
	}
	check, err := verify.Program(steps, request.Names, request.Formulas, request.Seed)
	if err != nil {
		return nil, fmt.Errorf("the program failed its check; please report this bug: %w", err)
	}
	return &Optimized{Program: program, Check: check}, nil
}
