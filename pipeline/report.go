package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"

	"github.com/hashicorp/hcl/v2"

	"mcexp/pipeline/internal/figures"
	"mcexp/pipeline/internal/folder"
	"mcexp/pipeline/internal/output"
	"mcexp/pipeline/internal/query"
	"mcexp/reports/check"
	"mcexp/reports/figure"
	"mcexp/results"
	"mcexp/stages/stage"
)

// report is what came of an experiment. It leaves out whatever reads a study
// that did not succeed.
type report struct {
	*experiment
	tables    query.Tables
	evaluated []evaluated
	drawings  []*drawing
	verdicts  []check.Verdict

	diags   hcl.Diagnostics
	failed  bool  // a stage failed
	stopped bool  // a study was stopped, by an interrupt or a failure elsewhere
	err     error // any other failure
}

type evaluated struct {
	*output.Item
	output.Result
}

type drawing struct {
	*figures.Block
	*figures.Resolved
	images map[figure.Format][]byte
}

func studyRef(name string) query.Ref { return query.Ref{Kind: "study", Name: name} }

// whole reports whether every wanted block has its result.
func (r *report) whole() bool { return !r.stopped && !r.diags.HasErrors() && r.err == nil }

// evaluateAll runs experiments as far as their reports, and writes nothing.
func (s *session) evaluateAll(ctx context.Context, experiments []*experiment) ([]*report, error) {
	reports := make([]*report, len(experiments))
	s.simulate(ctx, experiments, func(ctx context.Context, i int) { reports[i] = s.evaluate(ctx, experiments[i]) })
	return reports, cmp.Or(ctx.Err(), s.conclude(reports))
}

// evaluate makes the report of an experiment whose studies have ended.
func (s *session) evaluate(ctx context.Context, e *experiment) *report {
	r := &report{experiment: e, tables: query.Tables{}}
	r.err = s.inSlot(func() error {
		for _, st := range e.studies {
			if !st.succeeded() {
				failures := st.failures()
				r.diags, r.failed, r.stopped = append(r.diags, failures...), r.failed || failures != nil, r.stopped || failures == nil
				continue
			}
			points := make([]*results.Table, len(st.Points))
			for i, result := range st.job.Results {
				points[i] = result.Table
			}
			r.tables[studyRef(st.Name)] = st.Table(points)
		}
		r.evaluateBlocks()
		return nil
	})
	if r.err == nil {
		r.err = s.draw(ctx, r.drawings)
	}
	if errors.Is(r.err, context.Canceled) {
		r.stopped, r.err = true, nil
	}
	if !r.whole() {
		s.halt()
	}
	return r
}

// inSlot runs f on one of the session's cores, and turns a panic into an error.
func (s *session) inSlot(f func() error) (err error) {
	s.runner.Do(func() {
		defer func() {
			if p := recover(); p != nil {
				err = fmt.Errorf("a bug in mcexp stopped a report: %v\n%s", p, debug.Stack())
			}
		}()
		err = f()
	})
	return err
}

// has reports whether the tables of all the studies behind some sources are in.
func (r *report) has(sources []query.Ref) bool {
	return !slices.ContainsFunc(r.outputs.Studies(sources), func(name string) bool { return r.tables[studyRef(name)] == nil })
}

// accept records diagnostics, once each, and says whether they are free of errors.
func (r *report) accept(diags hcl.Diagnostics) bool {
	r.diags = append(r.diags, withoutRepeats(r.diags, diags)...)
	return !diags.HasErrors()
}

func (r *report) evaluateBlocks() {
	for _, item := range r.items {
		if !r.has(item.Sources) {
			continue
		}
		if result, diags := r.outputs.Evaluate(item, r.tables); r.accept(diags) {
			r.evaluated, r.verdicts = append(r.evaluated, evaluated{item, result}), append(r.verdicts, result.Verdicts...)
		}
	}
	for _, f := range r.figures {
		if !r.has(f.Sources()) || !r.accept(r.outputs.Resolve(r.tables, f.Sources())) {
			continue
		}
		if resolved, diags := f.Resolve(r.tables); r.accept(diags) {
			r.drawings = append(r.drawings, &drawing{Block: f, Resolved: resolved})
		}
	}
}

var imageKind = &stage.Kind{Name: "figure", Version: figure.Version}

// imageKey hashes what is drawn, so a figure's name and caption are not in it.
func imageKey(f figure.Figure, format figure.Format) (results.Digest, error) {
	type image struct {
		Figure figure.Figure
		Format figure.Format
	}
	return codec().Of(imageKind, image{f, format})
}

// draw gives each drawing its images, from the cache if it can.
func (s *session) draw(ctx context.Context, drawings []*drawing) error {
	done := make(chan error, len(drawings))
	for _, d := range drawings {
		go func() {
			done <- s.inSlot(func() error {
				d.images = map[figure.Format][]byte{}
				for _, format := range figure.Formats {
					image, err := s.image(ctx, d.Figure, format)
					if err != nil {
						return fmt.Errorf("figure.%s: %w", d.Name, err)
					}
					d.images[format] = image
				}
				return nil
			})
		}()
	}
	var first error
	for range drawings {
		first = cmp.Or(first, <-done)
	}
	return first
}

func (s *session) image(ctx context.Context, f figure.Figure, format figure.Format) ([]byte, error) {
	k, err := imageKey(f, format)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	if image, ok := s.store.Get(k); ok {
		return image.Data, nil
	}
	image, err := figure.Render(f, format)
	if err != nil {
		return nil, err
	}
	s.drawn.Add(1)
	return image, withAdvice(s.store.Put(k, results.NewContent(image)), "--cache")
}

func studyFiles(name string) []string { return []string{name + ".arrow", name + ".csv"} }

func imageFiles(name string) []string {
	var files []string
	for _, format := range figure.Formats {
		files = append(files, name+"."+string(format))
	}
	return files
}

// files returns the outputs of the blocks, in the order that they were made.
func (r *report) files() ([]folder.File, error) {
	var files []folder.File
	for _, st := range r.studies {
		if t := r.tables[studyRef(st.Name)]; t != nil {
			data, err := results.EncodeArrow(t)
			if err != nil {
				return nil, fmt.Errorf("study.%s: %w", st.Name, err)
			}
			names := studyFiles(st.Name)
			files = append(files, folder.File{Name: names[0], Data: data}, folder.File{Name: names[1], Data: results.EncodeCSV(t)})
		}
	}
	for _, item := range r.evaluated {
		for _, f := range item.Result.Files {
			files = append(files, folder.File(f))
		}
	}
	for _, d := range r.drawings {
		for i, name := range imageFiles(d.Name) {
			files = append(files, folder.File{Name: name, Data: d.images[figure.Formats[i]]})
		}
	}
	return files, nil
}
