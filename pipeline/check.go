package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"mcexp/pipeline/internal/folder"
	"mcexp/reports/check"
)

// CheckOptions are the choices of Check.
type CheckOptions struct {
	// JUnit, JSON and Markdown name files to write, or are empty.
	JUnit, JSON, Markdown string
	// Seeds is how many seeds to try, counting up from each experiment's own.
	Seeds int
}

// Check runs the checks of experiments and the studies that they read.
func (p *Pipeline) Check(ctx context.Context, paths []string, o CheckOptions) error {
	for _, path := range []string{o.JUnit, o.JSON, o.Markdown} {
		if strings.EqualFold(filepath.Ext(path), extension) {
			return inputf("a summary would overwrite %s; --junit, --json and --markdown each take the name of a file to write", path)
		}
	}
	experiments, err := p.loadPaths(paths)
	if err != nil {
		return err
	}
	if experiments = onlyChecks(experiments); len(experiments) == 0 {
		return inputf("there is no check to run; `mcexp describe check` shows how to write one")
	}
	s := p.newSession(p.openStore())
	defer s.summarise()
	reports, failure := s.evaluateAll(ctx, experiments)
	if o.Seeds > 1 && failure == nil {
		failure = s.acrossSeeds(ctx, reports, o.Seeds)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	var verdicts []check.Verdict
	for i, r := range reports {
		r.verdicts = append(r.verdicts, r.unjudged()...)
		verdicts = append(verdicts, r.verdicts...)
		p.section(r, r.findings(), i > 0)
	}
	fmt.Fprintln(p.Stdout, "\nChecks:", check.Summary(verdicts))
	return cmp.Or(o.write(verdicts), failure, judge(verdicts))
}

func onlyChecks(experiments []*experiment) []*experiment {
	for _, e := range experiments {
		e.keep(func(kind, _ string) bool { return kind == "check" })
	}
	return slices.DeleteFunc(experiments, (*experiment).isEmpty)
}

// unjudged returns an error for each check whose studies did not succeed, so
// that no summary of a failed run looks clean.
func (r *report) unjudged() (verdicts []check.Verdict) {
	for _, item := range r.items {
		if !slices.ContainsFunc(r.verdicts, func(v check.Verdict) bool { return v.Name == item.Name }) {
			verdicts = append(verdicts, check.Verdict{
				Experiment: r.name, Name: item.Name, File: r.path, Line: item.Range.Start.Line,
				Status: check.Error, Finding: "a stage failed, so it was not run",
			})
		}
	}
	return verdicts
}

// acrossSeeds tries further seeds, and merges their verdicts into the reports.
func (s *session) acrossSeeds(ctx context.Context, reports []*report, seeds int) (err error) {
	trials := make([][]check.Trial, len(reports))
	for i, r := range reports {
		trials[i] = []check.Trial{{Seed: r.Seed, Verdicts: r.verdicts}}
	}
	for n := 1; n < seeds && err == nil; n++ {
		experiments := make([]*experiment, len(reports))
		for i, r := range reports {
			if experiments[i], err = s.reseed(r.experiment, r.Seed+uint64(n)); err != nil {
				return err
			}
		}
		var next []*report
		if next, err = s.evaluateAll(ctx, experiments); err != nil {
			err = fmt.Errorf("with seed %d of %d, %w", n+1, seeds, err)
		}
		for i, r := range next {
			trials[i] = append(trials[i], check.Trial{Seed: r.Seed, Verdicts: append(r.verdicts, r.unjudged()...)})
		}
	}
	for i, r := range reports {
		r.verdicts = check.AcrossSeeds(trials[i])
	}
	return err
}

// reseed loads the checks of an experiment again, under another seed.
func (p *Pipeline) reseed(e *experiment, seed uint64) (*experiment, error) {
	o := p.options()
	o.Seed = &seed
	again, diags := loadExperiment(e.source, e.Source, o)
	if diags.HasErrors() {
		return nil, &InputError{diags}
	}
	wanted := map[string]bool{}
	for _, item := range e.items {
		wanted[item.Name] = true
	}
	again.keep(func(kind, name string) bool { return kind == "check" && wanted[name] })
	return again, nil
}

func (o CheckOptions) write(verdicts []check.Verdict) error {
	markdown := func(v []check.Verdict) ([]byte, error) { return check.Markdown(v), nil }
	for _, f := range []struct {
		path   string
		encode func([]check.Verdict) ([]byte, error)
	}{{o.JUnit, check.JUnit}, {o.JSON, check.JSON}, {o.Markdown, markdown}} {
		if f.path == "" {
			continue
		}
		data, err := f.encode(verdicts)
		if err == nil {
			err = folder.Write(f.path, data, "")
		}
		if err != nil {
			return err
		}
	}
	return nil
}
