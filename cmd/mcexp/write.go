package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"mcexp/experiments"
	"mcexp/pipeline"
)

func (a *app) init() *cobra.Command {
	var list bool
	var dir string
	cmd := &cobra.Command{
		Use:       "init [NAME...]",
		Short:     "Write a starter experiment, or any that comes with mcexp",
		Long:      "Write a starter experiment, or any that comes with mcexp.\n\nA name is an experiment, a folder of them, or \"all\". No file is overwritten.",
		Example:   "  mcexp init\n  mcexp init --list\n  mcexp init glasserman --dir book",
		ValidArgs: pipeline.StarterNames(starters{}),
		RunE: func(_ *cobra.Command, names []string) error {
			if list {
				return a.ListStarters(starters{})
			}
			if len(names) == 0 {
				names = []string{experiments.Starter}
			}
			if slices.Contains(names, "all") && !slices.Contains(names, "own_program") {
				return a.Init(experiments.Files, names, dir) // those that need only mcexp
			}
			return a.Init(starters{}, names, dir)
		},
	}
	cmd.Flags().BoolVar(&list, "list", false, "list the experiments")
	folderFlag(cmd, &dir, "dir", ".", "the folder to write to")
	return cmd
}

func (a *app) validate() *cobra.Command {
	cmd := onFiles("validate", "Find the mistakes in experiments without running them",
		"It makes every test that a run makes before it simulates.",
		func(_ *cobra.Command, paths []string) error { return a.Validate(paths) })
	a.inputFlags(cmd)
	return cmd
}

func (a *app) format() *cobra.Command {
	var check bool
	cmd := onFiles("fmt", "Lay out experiment files in the usual way", "It rewrites the files that change, and lists them.",
		func(_ *cobra.Command, paths []string) error { return a.Format(paths, check) })
	cmd.Flags().BoolVar(&check, "check", false, "rewrite nothing, and exit with 1 if a file would change")
	return cmd
}

func (a *app) list() *cobra.Command {
	return &cobra.Command{
		Use: "list [GROUP]", Short: "List the types of model, payoff, scheme and estimator, and the other blocks",
		Example: "  mcexp list\n  mcexp list estimator", Args: cobra.MaximumNArgs(1),
		ValidArgs: pipeline.Groups(),
		RunE:      func(_ *cobra.Command, args []string) error { return a.List(strings.Join(args, "")) },
	}
}

func (a *app) describe() *cobra.Command {
	return &cobra.Command{
		Use: "describe NAME", Short: "Give the attributes, defaults and columns of a type or block",
		Example: "  mcexp describe heston\n  mcexp describe estimator mlmc\n  mcexp describe figure", Args: cobra.RangeArgs(1, 2),
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return pipeline.Topics(), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(_ *cobra.Command, args []string) error { return a.Describe(strings.Join(args, ".")) },
	}
}
