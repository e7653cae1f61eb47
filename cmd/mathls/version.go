package main

import (
	"github.com/spf13/cobra"

	"mathls/internal/cache"
	"mathls/internal/engine"
	"mathls/internal/version"
)

func init() {
	subcommands = append(subcommands, func(a *app) *cobra.Command {
		return &cobra.Command{
			Use:     "version",
			Short:   "Print the version",
			Example: "  mathls version --json",
			Args:    cobra.NoArgs,
			RunE: func(*cobra.Command, []string) error {
				if a.json {
					return a.printJSON(map[string]any{"version": version.Number, "engine": engine.Version, "cache_format": cache.Format})
				}
				return a.print("mathls %s", version.Number)
			},
		}
	})
}
