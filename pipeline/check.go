package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"mcexp/pipeline/internal/experiment"
	"mcexp/pipeline/internal/experiment/folder"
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
		if strings.EqualFold(filepath.Ext(path), experiment.Extension) {
			return experiment.Inputf("a summary would overwrite %s; --junit, --json and --markdown each take the name of a file to write", path)
		}
	}
	experiments, err := p.settings().LoadPaths(paths)
	if err != nil {
		return err
	}
	if experiments = experiment.OnlyChecks(experiments); len(experiments) == 0 {
		return experiment.Inputf("there is no check to run; `mcexp describe check` shows how to write one")
	}
	s := p.settings().NewSession(p.settings().OpenStore())
	defer s.Summarise()
	reports, failure := s.EvaluateAll(ctx, experiments)
	if o.Seeds > 1 && failure == nil {
		failure = s.AcrossSeeds(ctx, reports, o.Seeds)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	var verdicts []check.Verdict
	for i, r := range reports {
		r.Verdicts = append(r.Verdicts, r.Unjudged()...)
		verdicts = append(verdicts, r.Verdicts...)
		p.settings().Section(r, r.Findings(), i > 0)
	}
	fmt.Fprintln(p.Stdout, "\nChecks:", check.Summary(verdicts))
	return cmp.Or(o.write(verdicts), failure, judge(verdicts))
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
