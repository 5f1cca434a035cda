package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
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
	// An earlier run's summaries must not outlive a kill or an interrupt.
	if err := o.regularFiles().write(notRun("the run did not finish")); err != nil {
		return err
	}
	experiments, diagnostics, err := p.loadChecks(paths)
	if err != nil {
		return errors.Join(err, o.write(notRun(err.Error(), diagnostics...)))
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

// loadChecks also returns the lines of the diagnostics that it has printed.
func (p *Pipeline) loadChecks(paths []string) ([]*experiment.Experiment, []string, error) {
	var log strings.Builder
	logged := *p.settings()
	logged.Stderr = io.MultiWriter(p.Stderr, &log)
	experiments, err := logged.LoadPaths(paths)
	experiments = experiment.OnlyChecks(experiments)
	if err == nil && len(experiments) == 0 {
		err = experiment.Inputf("there is no check to run; `mcexp describe check` shows how to write one")
	}
	if err == nil {
		err = logged.CheckConsent(experiments)
	}
	return experiments, strings.FieldsFunc(colourCodes.ReplaceAllString(log.String(), ""), func(r rune) bool { return r == '\n' }), err
}

var colourCodes = regexp.MustCompile("\x1b\\[[0-9;]*m")

// notRun is the summary of a run that reached no verdict.
func notRun(reason string, notes ...string) []check.Verdict {
	return []check.Verdict{{Experiment: "mcexp", Name: "run", Status: check.Error, Finding: reason, Notes: notes}}
}

// regularFiles leaves out pipes, devices and links such as /dev/stdout, where
// a second summary would follow the first and not replace it.
func (o CheckOptions) regularFiles() CheckOptions {
	for _, path := range []*string{&o.JUnit, &o.JSON, &o.Markdown} {
		if info, err := os.Lstat(*path); err == nil && !info.Mode().IsRegular() {
			*path = ""
		}
	}
	return o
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
