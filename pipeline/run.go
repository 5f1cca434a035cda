package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"mcexp/pipeline/internal/folder"
	"mcexp/reports/check"
	"mcexp/results"
)

// Run runs the experiments in files and folders, writes their outputs and
// prints their results.
func (p *Pipeline) Run(ctx context.Context, paths []string) error {
	sources, folders, err := findSources(paths)
	if err = cmp.Or(err, checkNames(sources)); err != nil {
		return err
	}
	experiments, err := p.load(sources)
	if err != nil {
		return err
	}
	for _, e := range experiments {
		if err := p.checkOwner(e); err != nil {
			return err
		}
	}
	s := p.newSession(p.openStore())
	reports, written := make([]*report, len(experiments)), make([]bool, len(experiments))
	s.simulate(ctx, experiments, func(ctx context.Context, i int) {
		r := s.evaluate(ctx, experiments[i])
		if reports[i] = r; r.whole() || p.KeepGoing && r.err == nil && !r.stopped {
			r.err = s.inSlot(func() error { return s.publish(r) })
			if written[i] = r.err == nil; !written[i] {
				s.halt()
			}
		}
	})
	gallery := (folders || len(sources) > 1) && len(p.Only) == 0 && !slices.ContainsFunc(reports, func(r *report) bool { return !r.whole() })
	if gallery {
		err = outputError(p.writeGallery(reports))
	}
	var verdicts []check.Verdict
	for i, r := range reports {
		if verdicts = append(verdicts, r.verdicts...); r.stopped {
			continue
		}
		text, err := r.text()
		r.err = cmp.Or(r.err, err)
		if written[i] {
			text += "\nResults are in " + p.folderOf(r.source) + "\n"
		}
		p.section(r, text, i > 0)
	}
	if gallery && err == nil {
		fmt.Fprintln(p.Stdout, "\nThe gallery is", filepath.Join(p.Out, pageName))
	}
	if len(verdicts) > 0 && ctx.Err() == nil {
		fmt.Fprintln(p.Stdout, "Checks:", check.Summary(verdicts))
	}
	err = cmp.Or(ctx.Err(), s.conclude(reports), err, judge(verdicts))
	s.summarise()
	return err
}

func (p *Pipeline) folderOf(s source) string { return filepath.Join(p.Out, filepath.FromSlash(s.name)) }

// section prints an experiment's text, if it has any, under its heading.
func (p *Pipeline) section(r *report, text string, later bool) {
	if text == "" {
		return
	}
	if later {
		fmt.Fprintln(p.Stdout)
	}
	fmt.Fprintf(p.Stdout, "%s\n%s", r.heading(), text)
}

// publish writes a report's files. The page and the manifest stand for the
// whole experiment, so a part of one leaves them as they were.
func (s *session) publish(r *report) (err error) {
	var files []folder.File
	var manifest []byte
	if r.partial || !r.whole() {
		files, err = r.files()
	} else {
		var m *results.Manifest
		if files, m, err = r.assemble(); err == nil {
			manifest, err = results.EncodeManifest(m)
		}
	}
	if err != nil {
		return err
	}
	if err := folder.Publish(s.folderOf(r.source), files, manifest); err != nil {
		return outputError(err)
	}
	s.saveRecord(r.experiment)
	return nil
}

func outputError(err error) error {
	if _, ok := errors.AsType[*folder.ForeignError](err); ok {
		return &InputError{err}
	}
	return withAdvice(err, "--out")
}

// conclude prints the reports' diagnostics, and returns the gravest failure.
func (s *session) conclude(reports []*report) error {
	var other error
	failed, mistaken := 0, 0
	for _, r := range reports {
		s.diagnose(s.Stderr, r.Files, r.diags)
		switch {
		case r.err != nil && other != nil:
			fmt.Fprintf(s.Stderr, "%s: %v\n", r.path, r.err)
		case r.err != nil:
			other = fmt.Errorf("%s: %w", r.path, r.err)
		case r.failed:
			failed++
		case r.diags.HasErrors():
			mistaken++
		}
	}
	advice := ""
	if !s.KeepGoing {
		advice = "; --keep-going finishes whatever does not depend on it"
	}
	switch {
	case other != nil:
		return other
	case failed > 0:
		return errors.New("a stage failed in " + count(failed, "experiment") + advice)
	case mistaken > 0:
		return inputf("a table or figure is in error in %s%s", count(mistaken, "experiment"), advice)
	}
	return nil
}

// judge returns the error that the verdicts call for.
func judge(verdicts []check.Verdict) error {
	if !check.Passed(verdicts) {
		return ErrNotPassed
	}
	return nil
}
