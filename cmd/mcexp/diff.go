package main

import (
	"errors"
	"strconv"

	"github.com/spf13/cobra"

	"mcexp/pipeline"
)

func (a *app) diff() *cobra.Command {
	var o pipeline.DiffOptions
	cmd := &cobra.Command{
		Use:   "diff OLD NEW",
		Short: "Say which numbers have moved, and by how many standard errors",
		Long: "Say which numbers have moved, and by how many standard errors.\n\n" +
			"OLD and NEW are results folders or manifests. Nothing is simulated.\n" +
			"The exit status is 1 if a number has gone, or has moved by more than --accept allows.",
		Example: "  mcexp diff before/ out/\n  mcexp diff expected/ out/ --accept noise",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 2 {
				return errors.New("name two results folders or manifests, the old and then the new")
			}
			return nil
		},
		RunE: func(_ *cobra.Command, args []string) error { return a.Diff(args[0], args[1], o) },
	}
	cmd.Flags().SortFlags = false
	choiceFlag(cmd, &o.Accept, "accept", "the largest kind of move that exits with 0", "nothing", "rounding", "noise")
	cmd.Flags().Var(value{"N", "", func(s string) (err error) {
		o.StdErrors, err = strconv.ParseFloat(s, 64)
		if err != nil || !(o.StdErrors > 0) {
			return errors.New("give a positive number, as in 4")
		}
		return nil
	}}, "std-errors", "the most standard errors that are noise (default: one false alarm in 1000 comparisons)")
	choiceFlag(cmd, &o.Format, "format", "a summary, or a row for every move", "text", "csv", "json")
	a.cacheFlag(cmd)
	return cmd
}
