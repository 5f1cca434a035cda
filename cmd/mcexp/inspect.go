package main

import (
	"github.com/spf13/cobra"

	"mcexp/pipeline"
)

func (a *app) show() *cobra.Command {
	var format pipeline.TableFormat
	cmd := &cobra.Command{
		Use:   "show ARROW_FILE | EXPERIMENT BLOCK | KEY",
		Short: "Print a stored table as text, CSV or JSON",
		Long: "Print a stored table as text, CSV or JSON.\n\n" +
			"It is an Arrow file; a study, table or data block whose results are in the cache;\n" +
			"or the stage whose key starts with KEY. Nothing is simulated.",
		Example: "  mcexp show out/asian/rates.arrow\n  mcexp show asian.hcl study.price --format json",
		Args:    cobra.RangeArgs(1, 2),
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 2 {
				return a.ShowBlock(args[0], args[1], format)
			}
			return a.Show(args[0], format)
		},
	}
	choiceFlag(cmd, &format, "format", "the form of the table", "text", "csv", "json")
	a.inputFlags(cmd)
	a.cacheFlag(cmd)
	return cmd
}

func (a *app) graph() *cobra.Command {
	var format pipeline.GraphFormat
	cmd := onFiles("graph", "Print which blocks read which, for Graphviz or Mermaid", "For a picture: mcexp graph asian.hcl | dot -Tsvg > graph.svg",
		func(_ *cobra.Command, paths []string) error { return a.Graph(paths, format) })
	choiceFlag(cmd, &format, "format", "the language of the graph", "dot", "mermaid")
	a.inputFlags(cmd)
	return cmd
}

func (a *app) cache() *cobra.Command {
	var remove, dryRun bool
	var keep pipeline.Retention
	showStatus := func(*cobra.Command, []string) error { return a.CacheStatus() }
	cache := &cobra.Command{Use: "cache", Short: "Measure, audit or shrink the cache", RunE: showStatus}
	status := &cobra.Command{Use: "status", Short: "Give the size and age of the cache", RunE: showStatus}
	audit := &cobra.Command{
		Use: "audit", Short: "Check every entry against its checksum",
		RunE: func(cmd *cobra.Command, _ []string) error { return a.AuditCache(cmd.Context(), remove) },
	}
	audit.Flags().BoolVar(&remove, "remove", false, "delete the damaged entries")
	collect := &cobra.Command{
		Use: "collect", Aliases: []string{"gc"}, Short: "Repack, and remove the least recently used entries by age or size",
		Example: "  mcexp cache collect --max-age 30d --dry-run\n  mcexp cache collect --max-size 500MB",
		RunE:    func(cmd *cobra.Command, _ []string) error { return a.CollectCache(cmd.Context(), keep, dryRun) },
	}
	collect.Flags().Var(quantity(&keep.Age, "AGE", ageUnits, "12h, 30d or 8w"), "max-age", "remove what has not been used for this long")
	collect.Flags().Var(quantity(&keep.Size, "SIZE", sizeUnits, "500MB or 2GB"), "max-size", "keep at most this much")
	collect.Flags().BoolVarP(&dryRun, "dry-run", "n", false, "say what would go, and remove nothing")
	cache.AddCommand(status, audit, collect)
	for _, cmd := range []*cobra.Command{cache, status, audit, collect} {
		cmd.Args = cobra.NoArgs
		a.cacheFlag(cmd)
	}
	return cache
}

func (a *app) version() *cobra.Command {
	return &cobra.Command{
		Use: "version", Short: "Give the version, and the instruction set in use", Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return a.PrintVersion() },
	}
}
