package main

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"mathls/internal/engine"
	"mathls/internal/engine/codegen"
	"mathls/internal/engine/horner"
	"mathls/internal/grammar/formula"
)

type optimizeCommand struct {
	*app
	names                []string
	to, output, language string
	effort               int
}

func init() {
	subcommands = append(subcommands, func(a *app) *cobra.Command {
		c := &optimizeCommand{app: a}
		command := &cobra.Command{
			Use:     "optimize FILE",
			Short:   "Turn formulas into a program with few operations",
			Example: "  mathls optimize resultant.frm --name F --to c -o resultant.c",
			Args:    cobra.ExactArgs(1),
			RunE:    func(command *cobra.Command, args []string) error { return c.run(command.Context(), args[0]) },
		}
		flags := command.Flags()
		flags.StringArrayVar(&c.names, "name", nil, "an expression to compute (default all)")
		flags.StringVar(&c.to, "to", "", "the language of the code (default c)")
		flags.StringVar(&c.language, "lang", "", "form or wolfram (default by the file's extension)")
		flags.IntVar(&c.effort, "effort", 2, "from 1 to 4: more time for fewer operations")
		flags.StringVarP(&c.output, "output", "o", "", "write the code to this file")
		return command
	})
}

type optimizeReport struct {
	Inputs     []string    `json:"inputs"`
	Steps      [][2]string `json:"steps"`
	Operations int         `json:"operations"`
	Seconds    float64     `json:"seconds"`
	Cached     bool        `json:"cached"`
	Check      string      `json:"check"`
	Code       string      `json:"code,omitempty"`
}

func (c *optimizeCommand) run(ctx context.Context, path string) error {
	if c.effort < 1 || c.effort > 4 {
		return usagef("--effort must be from 1 to 4")
	}
	if c.to != "" && c.to != "c" {
		return usagef("--to must be c")
	}
	start := time.Now()
	in, err := readInput(path, c.language)
	if err != nil {
		return err
	}
	names, selections, err := c.formulas(ctx, in)
	if err != nil {
		return err
	}
	result, cached, err := c.service.Optimize(ctx, selections, engine.OptimizeOptions{Names: names, Effort: c.effort, Seed: c.seed, Jobs: c.jobs}, c.timeout)
	if err != nil {
		return in.locate(err)
	}
	code := codegen.C(result.Program)
	if c.output != "" {
		if err := replaceFile(c.output, []byte(code)); err != nil {
			return err
		}
	}
	if c.json {
		r := optimizeReport{Inputs: append([]string{}, result.Program.Inputs...), Operations: result.Program.Operations(), Cached: cached, Check: result.Check}
		for _, step := range result.Program.Steps {
			r.Steps = append(r.Steps, [2]string{step.Name, step.Value.String()})
		}
		if r.Seconds = time.Since(start).Seconds(); c.to != "" {
			r.Code = code
		}
		return c.printJSON(r)
	}
	written := 0
	for _, selection := range selections {
		written += horner.Operations(selection.Expr)
	}
	c.say("%d operations instead of %d; checked %s.", result.Program.Operations(), written, result.Check)
	if c.output == "" {
		_, err = io.WriteString(c.stdout, code)
	}
	return err
}

// formulas reads the last definition of each wanted name.
func (c *optimizeCommand) formulas(ctx context.Context, in input) (names []string, selections []*formula.Selection, err error) {
	file, err := in.parse(ctx)
	if err != nil {
		return nil, nil, err
	}
	if err := formula.FirstError(file.Tree().Root()); err != nil {
		return nil, nil, in.locate(err)
	}
	var defined []string
	last := map[string]formula.Definition{}
	for _, definition := range file.Definitions() {
		if definition.Name != "" && !slices.Contains(defined, definition.Name) {
			defined = append(defined, definition.Name)
		}
		last[definition.Name] = definition
	}
	if names = c.names; names == nil {
		names = defined
	}
	if len(defined) == 0 {
		return nil, nil, fmt.Errorf("%s defines no expression", in.name)
	}
	for _, name := range names {
		if !slices.Contains(defined, name) {
			return nil, nil, fmt.Errorf("%s does not define %s, only %s", in.name, name, strings.Join(defined, ", "))
		}
		selection, err := file.Select(last[name].Value)
		if err != nil {
			return nil, nil, in.locate(err)
		}
		selections = append(selections, selection)
	}
	return names, selections, nil
}
