package main

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"mathls/internal/grammar"
	"mathls/internal/grammar/source"
	"mathls/internal/service"
)

func init() {
	subcommands = append(subcommands, func(a *app) *cobra.Command {
		return &cobra.Command{
			Use:     "check PATH...",
			Short:   "Report errors in files, or in every source file under a folder",
			Example: "  mathls check main.frm procedures/",
			Args:    cobra.MinimumNArgs(1),
			RunE:    func(command *cobra.Command, args []string) error { return a.check(command.Context(), args) },
		}
	})
}

type finding struct {
	File     string          `json:"file"`
	Line     int             `json:"line"`
	Column   int             `json:"column"`
	Severity source.Severity `json:"severity"`
	Code     string          `json:"code"`
	Message  string          `json:"message"`
}

func (a *app) check(ctx context.Context, roots []string) (outcome error) {
	for _, root := range roots {
		err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err == nil && entry.IsDir() && path != root && strings.HasPrefix(entry.Name(), "."):
				return filepath.SkipDir
			case err == nil && (entry.IsDir() || path != root && grammar.ByPath(path) == nil):
				return nil
			case err == nil:
				err = a.checkFile(ctx, path)
			}
			if err != nil {
				if outcome = errReported; !errors.Is(err, errReported) {
					a.say("%v", err)
				}
			}
			return ctx.Err()
		})
		if err != nil {
			return err
		}
	}
	return outcome
}

func (a *app) checkFile(ctx context.Context, path string) (outcome error) {
	in, err := readInput(path, "")
	if err != nil {
		return err
	}
	file, err := in.parse(ctx)
	if err != nil {
		return err
	}
	lines := source.NewLines(in.text)
	for _, d := range service.Diagnose(file) {
		line, column := lines.Position(d.Start, source.Runes)
		if a.json {
			err = a.printJSON(finding{path, line + 1, column + 1, d.Severity, d.Code, d.Message})
		} else {
			err = a.print("%s:%d:%d: %s: %s", path, line+1, column+1, d.Severity, d.Message)
		}
		if err != nil {
			return err
		}
		if d.Severity == source.SeverityError {
			outcome = errReported
		}
	}
	return outcome
}
