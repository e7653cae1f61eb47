package service

import (
	"context"
	"errors"
	"slices"
	"time"

	"mathls/internal/engine"
	"mathls/internal/engine/codegen"
	"mathls/internal/engine/expr"
	"mathls/internal/engine/horner"
	"mathls/internal/grammar"
	"mathls/internal/grammar/form"
	"mathls/internal/grammar/source"
)

// DefaultEffort is that of the optimiser.
const DefaultEffort = 2

// OptimizeTimeout returns the time that an effort gets by default; 0 for no limit.
func OptimizeTimeout(effort int) time.Duration {
	if effort == horner.MaxEffort {
		return 10 * time.Minute
	}
	return 0
}

// Optimize returns a checked program for formulas.
func (s *Service) Optimize(ctx context.Context, formulas *Formulas, options horner.Options, timeout time.Duration) (result *engine.Optimized, cached bool, err error) {
	request := engine.OptimizeRequest{Definitions: formulas.definitions, Results: formulas.results, Options: options}
	result, cached, err = job[engine.Optimized]{
		key:          request.Key,
		timeout:      timeout,
		compute:      func(ctx context.Context) (*engine.Optimized, error) { return engine.Optimize(ctx, request) },
		stoppedEarly: func(r *engine.Optimized) bool { return r.StoppedEarly },
	}.run(ctx, s)
	return result, cached, formulas.placed(err)
}

// Operations counts those of the formulas as they are written.
func (f *Formulas) Operations() int { return horner.Program{Steps: f.definitions}.Operations() }

// Code prints a program for the formulas.
func (f *Formulas) Code(program horner.Program, options codegen.Options) (string, error) {
	options.FormatFORM = grammar.Form.Format
	if file, isFORM := f.file.(*form.File); isFORM && options.Language == "form" {
		options.Declarations = file.DeclarationTexts()
	}
	code, err := codegen.Print(program, options)
	return code, f.placed(err)
}

// Warning returns the place of the first FORM statement that would change the formulas, or nil.
func (f *Formulas) Warning() error {
	if file, isFORM := f.file.(*form.File); isFORM {
		first := f.selections[0].Span.End
		for _, selection := range f.selections {
			first = min(first, selection.Span.End)
		}
		if span, found := file.FirstChange(first); found {
			return source.Errorf(span, "this statement may change the expression, and was not applied: the program computes the definition as written")
		}
	}
	return nil
}

func (f *Formulas) placed(err error) error {
	if err == nil {
		return nil
	}
	culprit := len(f.selections) - 1
	if fault, ok := errors.AsType[*expr.Fault](err); ok {
		if i := slices.IndexFunc(f.definitions, func(d horner.Step) bool { return d.Value.Has(fault.Part) }); i >= 0 {
			culprit = i
		}
	}
	return placed(err, f.selections[culprit])
}
