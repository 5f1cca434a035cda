package main

import (
	"errors"

	"github.com/spf13/cobra"

	"mcexp/pipeline"
)

// onFiles returns a command that takes experiment files and folders.
func onFiles(name, short, long string, do func(cmd *cobra.Command, paths []string) error) *cobra.Command {
	cmd := &cobra.Command{
		Use: name + " FILE_OR_FOLDER...", Short: short, Long: short + ".\n\n" + long, RunE: do,
		Args: func(_ *cobra.Command, paths []string) error {
			if len(paths) == 0 {
				return errors.New("name an experiment file, or a folder of them")
			}
			return nil
		},
		ValidArgsFunction: cobra.FixedCompletions([]string{"hcl"}, cobra.ShellCompDirectiveFilterFileExt),
	}
	cmd.Flags().SortFlags = false
	return cmd
}

func (a *app) run() *cobra.Command {
	var watch bool
	cmd := onFiles("run", "Run experiments, and write their results, figures and reports",
		"Only what is not in the cache is computed, and only files that change are written.",
		func(cmd *cobra.Command, paths []string) error {
			if watch {
				return a.RunOnSave(cmd.Context(), paths)
			}
			return a.Run(cmd.Context(), paths)
		})
	cmd.Example = "  mcexp run asian.hcl --var paths=1e6\n  mcexp run experiments/ --profile quick"
	cmd.Flags().BoolVarP(&watch, "watch", "w", false, "run again whenever an experiment or one of its data files is saved")
	a.outFlag(cmd)
	a.runFlags(cmd)
	return cmd
}

func (a *app) check() *cobra.Command {
	o := pipeline.CheckOptions{Seeds: 1}
	cmd := onFiles("check", "Run the checks of experiments, and nothing else",
		"A check passes, fails or is inconclusive. The exit status is 0 only if all pass.",
		func(cmd *cobra.Command, paths []string) error { return a.Check(cmd.Context(), paths, o) })
	cmd.Flags().StringVar(&o.JUnit, "junit", "", "write the verdicts as JUnit XML to this `FILE`")
	cmd.Flags().StringVar(&o.JSON, "json", "", "write the verdicts as JSON to this `FILE`")
	cmd.Flags().StringVar(&o.Markdown, "markdown", "", "write a Markdown summary to this `FILE`")
	countFlag(cmd, &o.Seeds, "seeds", "", 10000, "try this many seeds in turn, and say how often each check passes")
	a.outFlag(cmd)
	_ = cmd.Flags().MarkHidden("out") // accepted, so that one set of flags serves run and check
	a.runFlags(cmd)
	return cmd
}

func (a *app) plan() *cobra.Command {
	cmd := onFiles("plan", "Say what a run would compute, why, and how long it would take",
		"Changes are named by comparison with the manifest in the results folder. Nothing is written.",
		func(cmd *cobra.Command, paths []string) error { return a.Plan(cmd.Context(), paths) })
	cmd.Flags().BoolP("watch", "w", false, "")
	_ = cmd.Flags().MarkHidden("watch") // the flag exists
	a.outFlag(cmd)
	a.runFlags(cmd) // all of them, so that any run can be planned by changing one word
	return cmd
}

func (a *app) verify() *cobra.Command {
	var source string
	cmd := &cobra.Command{
		Use:   "verify MANIFEST_OR_FOLDER...",
		Short: "Recompute results without the cache, and compare them with their manifest",
		Long: "Recompute results without the cache, and compare them with their manifest.\n\n" +
			"The manifest holds the source, the variables and the seed. The exit status is 1 if a number is\n" +
			"not reproduced or an output has been edited, and 0 if this version only draws or words the outputs differently.",
		Example: "  mcexp verify out/asian/manifest.json\n  mcexp verify out/asian --source asian.hcl",
		Args:    cobra.MinimumNArgs(1),
		RunE:    func(cmd *cobra.Command, paths []string) error { return a.Verify(cmd.Context(), paths, source) },
	}
	cmd.Flags().StringVar(&source, "source", "", "run the file at this `PATH`, or those in this folder, and not the manifests' copies")
	a.consentFlag(cmd)
	a.jobsFlag(cmd)
	return cmd
}

func (a *app) worker() *cobra.Command {
	cmd := &cobra.Command{
		Use: "worker TASK", Short: "Run a task of the Slurm executor", Hidden: true, Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return a.Work(cmd.Context(), args[0]) },
	}
	a.cacheFlag(cmd)
	a.jobsFlag(cmd)
	return cmd
}
