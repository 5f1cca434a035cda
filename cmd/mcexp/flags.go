package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
)

// value is a flag that a function parses.
type value struct {
	kind, initial string
	set           func(string) error
}

func (v value) Type() string       { return v.kind }
func (v value) String() string     { return v.initial }
func (v value) Set(s string) error { return v.set(s) }

// countFlag adds a flag for a whole number from 1 to most.
func countFlag(cmd *cobra.Command, target *int, name, short string, most int, usage string) {
	cmd.Flags().VarP(value{"N", strconv.Itoa(*target), func(s string) (err error) {
		*target, err = strconv.Atoi(s)
		if err != nil || *target < 1 || *target > most {
			return fmt.Errorf("give a whole number from 1 to %d", most)
		}
		return nil
	}}, name, short, usage)
}

// choiceFlag adds a flag whose default is the first choice.
func choiceFlag[T ~string](cmd *cobra.Command, target *T, name, usage string, choices ...string) {
	*target = T(choices[0])
	cmd.Flags().Var(value{strings.Join(choices, "|"), choices[0], func(s string) error {
		*target = T(strings.ToLower(s))
		if !slices.Contains(choices, string(*target)) {
			return fmt.Errorf("choose from %s", strings.Join(choices, ", "))
		}
		return nil
	}}, name, usage)
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
}

func folderFlag(cmd *cobra.Command, target *string, name, initial, usage string) {
	*target = initial
	cmd.Flags().Var(value{"DIR", initial, func(s string) error {
		*target = s
		if s == "" {
			return errors.New("name a folder")
		}
		if info, err := os.Stat(s); err == nil && !info.IsDir() {
			return errors.New("that is a file; name a folder")
		}
		return nil
	}}, name, usage)
	_ = cmd.MarkFlagDirname(name) // the flag exists
}

func (a *app) outFlag(cmd *cobra.Command) {
	folderFlag(cmd, &a.Out, "out", "out", "the folder for results")
}

func (a *app) cacheFlag(cmd *cobra.Command) {
	folderFlag(cmd, &a.Cache, "cache", cmp.Or(os.Getenv("MCEXP_CACHE"), ".mcexp"), "the folder for the cache; also MCEXP_CACHE")
}

func (a *app) jobsFlag(cmd *cobra.Command) {
	countFlag(cmd, &a.Jobs, "jobs", "j", 4096, "the number of cores to use")
}

// inputFlags adds the flags that change what a file means.
func (a *app) inputFlags(cmd *cobra.Command) {
	a.Vars = map[string]string{}
	cmd.Flags().Var(value{"NAME=VALUE", "", func(s string) error {
		name, v, ok := strings.Cut(s, "=")
		name = strings.TrimSpace(name)
		if !ok || name == "" {
			return errors.New("write NAME=VALUE, as in paths=1e6")
		}
		a.Vars[name] = v
		return nil
	}}, "var", "set a variable (repeatable)")
	cmd.Flags().StringVar(&a.Profile, "profile", "", "apply the profile block of this `NAME`")
	cmd.Flags().Var(value{"N", "", func(s string) error {
		seed, err := strconv.ParseUint(s, 10, 64)
		a.Seed = &seed
		if err != nil {
			return errors.New("give a whole number from 0 to 18446744073709551615")
		}
		return nil
	}}, "seed", "replace the file's seed")
	a.consentFlag(cmd)
}

// consentFlag adds the flag without which no user's program runs.
func (a *app) consentFlag(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&a.AllowCommands, "allow-commands", os.Getenv("MCEXP_ALLOW_COMMANDS") == "1",
		"let the experiment run the programs that it names; also MCEXP_ALLOW_COMMANDS=1")
}

// runFlags adds the flags of the commands that simulate.
func (a *app) runFlags(cmd *cobra.Command) {
	a.inputFlags(cmd)
	a.cacheFlag(cmd)
	a.jobsFlag(cmd)
	f := cmd.Flags()
	f.StringSliceVar(&a.Only, "only", nil, "only this `BLOCK`, as in figure.variance, and what it reads (repeatable)")
	f.BoolVarP(&a.KeepGoing, "keep-going", "k", false, "after a failure, finish whatever does not depend on it")
	f.StringVar(&a.cpuProfile, "cpu-profile", "", "write a profile for go tool pprof to this `FILE`")
	choiceFlag(cmd, &a.executor, "executor", "where batches of paths run", "local", "slurm")
	f.StringVar(&a.slurm.Partition, "slurm-partition", "", "the partition's `NAME`")
	f.StringVar(&a.slurm.Account, "slurm-account", "", "the `NAME` of the account to charge")
	f.StringVar(&a.slurm.Time, "slurm-time", "", "each task's time `LIMIT`, as sbatch takes it")
	f.StringArrayVar(&a.slurm.Args, "slurm-arg", nil, "a further `OPTION` for sbatch, as in --slurm-arg=--mem=1G (repeatable)")
	f.StringVar(&a.slurm.Program, "slurm-program", "", "the `PATH` of mcexp on the nodes (default: a copy in the cache)")
	countFlag(cmd, &a.slurm.Throttle, "slurm-throttle", "", 1e6, "the most tasks to run at once (default: no limit)")
	a.slurm.TaskSteps = 5e10
	f.Var(value{"N", "5e10", func(s string) (err error) {
		a.slurm.TaskSteps, err = strconv.ParseFloat(s, 64)
		if err != nil || !(a.slurm.TaskSteps >= 1) {
			return errors.New("give a number of path steps, as in 5e10")
		}
		return nil
	}}, "slurm-task-steps", "the path steps to pack into each task")
}

var (
	quantityPattern = regexp.MustCompile(`^(\d+(?:\.\d+)?) ?([a-z]*)$`)
	sizeUnits       = map[string]float64{"": 1, "b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12, "kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30}
	ageUnits        = map[string]float64{"s": float64(time.Second), "h": float64(time.Hour), "d": float64(24 * time.Hour), "w": float64(7 * 24 * time.Hour)}
)

// quantity is a flag for a number with a unit.
func quantity[T ~int64](target **T, kind string, units map[string]float64, examples string) value {
	return value{kind, "", func(s string) error {
		match := quantityPattern.FindStringSubmatch(strings.ToLower(s))
		if match == nil || units[match[2]] == 0 {
			return errors.New("give a number and a unit, as in " + examples)
		}
		n, err := strconv.ParseFloat(match[1], 64)
		*target = new(T(min(n*units[match[2]], math.MaxInt64/2)))
		return err
	}}
}
