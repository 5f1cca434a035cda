package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"mcexp/pipeline/internal/experiment"
	"mcexp/reports/check"
)

// Run runs the experiments in files and folders, writes their outputs and
// prints their results.
func (p *Pipeline) Run(ctx context.Context, paths []string) error {
	sources, folders, err := experiment.FindFiles(paths)
	if err != nil {
		return err
	}
	return p.run(ctx, sources, folders)
}

// run runs files, and writes a gallery if there are several or they came from folders.
func (p *Pipeline) run(ctx context.Context, sources []experiment.File, folders bool) error {
	sources = p.settings().WithoutShared(sources)
	if err := experiment.CheckNames(sources); err != nil {
		return err
	}
	experiments, err := p.settings().Load(sources)
	if err != nil {
		return err
	}
	if err := p.settings().CheckConsent(experiments); err != nil {
		return err
	}
	for _, e := range experiments {
		if err := cmp.Or(p.settings().CheckOwner(e), p.settings().CheckWritable(e)); err != nil {
			return err
		}
	}
	s := p.settings().NewSession(p.settings().OpenStore())
	reports, written := s.PublishAll(ctx, experiments)
	gallery := (folders || len(sources) > 1) && len(p.Only) == 0 && !slices.ContainsFunc(reports, func(r *experiment.Report) bool { return !r.Whole() })
	if gallery {
		err = p.settings().WriteGallery(reports)
	}
	var verdicts []check.Verdict
	for i, r := range reports {
		verdicts = append(verdicts, r.Verdicts...)
		if r.Stopped() {
			continue
		}
		text := r.Text(p.Width)
		if written[i] {
			text += "\nResults are in " + p.settings().FolderOf(r.File) + "\n"
		}
		p.settings().Section(r, text, i > 0)
	}
	if gallery && err == nil {
		fmt.Fprintln(p.Stdout, "\nThe gallery is", filepath.Join(p.Out, experiment.PageName))
	}
	if len(verdicts) > 0 && ctx.Err() == nil {
		fmt.Fprintln(p.Stdout, "Checks:", check.Summary(verdicts))
	}
	err = cmp.Or(ctx.Err(), s.Conclude(reports), err, judge(verdicts))
	s.Summarise()
	return err
}

// judge returns the error that the verdicts call for.
func judge(verdicts []check.Verdict) error {
	if !check.Passed(verdicts) {
		return ErrNotPassed
	}
	return nil
}
