package experiment

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"

	"github.com/hashicorp/hcl/v2"

	"mcexp/pipeline/internal/report/figures"
	"mcexp/pipeline/internal/report/output"
	"mcexp/pipeline/internal/report/query"
	"mcexp/reports/check"
	"mcexp/reports/figure"
	"mcexp/results"
)

// Report is what came of an experiment. It leaves out whatever reads a study
// that has no table.
type Report struct {
	*Experiment
	tables    query.Tables
	gaps      []string // the studies whose tables have points that failed
	evaluated []evaluated
	drawings  []*drawing
	Verdicts  []check.Verdict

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

// Whole reports whether every wanted block has its result.
func (r *Report) Whole() bool { return !r.stopped && !r.diags.HasErrors() && r.err == nil }

// EvaluateAll runs experiments as far as their reports, and writes nothing.
func (s *Session) EvaluateAll(ctx context.Context, experiments []*Experiment) ([]*Report, error) {
	reports := make([]*Report, len(experiments))
	s.simulate(ctx, experiments, func(ctx context.Context, i int) { reports[i] = s.evaluate(ctx, experiments[i]) })
	return reports, cmp.Or(ctx.Err(), s.Conclude(reports))
}

// evaluate makes the report of an experiment whose studies have ended.
func (s *Session) evaluate(ctx context.Context, e *Experiment) *Report {
	r := &Report{Experiment: e, tables: query.Tables{}, diags: e.late}
	untimed := s.measure(e)
	r.err = s.inSlot(func() error {
		for _, st := range e.Wanted {
			r.addStudy(st, s.KeepGoing)
		}
		if untimed != nil {
			return untimed
		}
		r.evaluateBlocks()
		r.timeVerdicts()
		return nil
	})
	if r.err == nil {
		r.err = s.draw(ctx, r.drawings)
	}
	if errors.Is(r.err, context.Canceled) {
		r.stopped, r.err = true, nil
	}
	if len(e.Waiting) > 0 && r.Whole() {
		r.stopped = true // between two rounds of awaited studies
	}
	if !r.Whole() {
		s.halt()
	}
	return r
}

// addStudy takes a study's table and its failures. With keepGoing, the points
// that succeeded make a table even if others failed. Each of those has one row,
// which is empty but for its coordinates.
func (r *Report) addStudy(st *Study, keepGoing bool) {
	failures := st.failures()
	r.diags, r.failed = append(r.diags, failures...), r.failed || failures != nil
	points, failed, stopped := make([]*results.Table, len(st.Points)), 0, false
	for i, result := range st.job.Results {
		points[i] = result.Table
		if result.Err != nil {
			points[i] = results.NewTable(results.Field{})
			points[i].Columns[0].Append(results.Missing)
			points[i].Warnf("the point failed, so its row is empty")
			failed, stopped = failed+1, stopped || errors.Is(result.Err, context.Canceled)
		}
	}
	// Without keepGoing, it is a failure here that has stopped the other points.
	r.stopped = r.stopped || stopped && (keepGoing || failures == nil)
	if failed > 0 {
		if !keepGoing || stopped || failed == len(points) {
			return
		}
		r.gaps = append(r.gaps, st.Name)
	}
	r.tables[studyRef(st.Name)] = st.Table(withSeconds(points, st.seconds))
}

// inSlot runs f on one of the session's cores, and turns a panic into an error.
func (s *Session) inSlot(f func() error) (err error) {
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
func (r *Report) has(sources []query.Ref) bool {
	return !slices.ContainsFunc(r.outputs.Studies(sources), func(name string) bool { return r.tables[studyRef(name)] == nil })
}

// hasGaps reports whether a study behind some sources has points that failed.
func (r *Report) hasGaps(sources []query.Ref) bool {
	return slices.ContainsFunc(r.outputs.Studies(sources), func(name string) bool { return slices.Contains(r.gaps, name) })
}

// accept records diagnostics, once each, and says whether they are free of errors.
func (r *Report) accept(diags hcl.Diagnostics) bool {
	r.diags = append(r.diags, r.withoutAccepted(withoutRepeats(r.diags, diags))...)
	return !diags.HasErrors()
}

func (r *Report) evaluateBlocks() {
	for _, item := range r.items {
		// A table shows its gaps, but a verdict or a value in a sentence would hide them.
		if !r.has(item.Sources) || item.Kind != "table" && r.hasGaps(item.Sources) {
			continue
		}
		if result, diags := r.outputs.Evaluate(item, r.tables); r.accept(diags) {
			r.evaluated, r.Verdicts = append(r.evaluated, evaluated{item, result}), append(r.Verdicts, result.Verdicts...)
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

// Unjudged returns an error for each check whose studies did not succeed, so
// that no summary of a failed run looks clean.
func (r *Report) Unjudged() (verdicts []check.Verdict) {
	for _, item := range r.items {
		if !slices.ContainsFunc(r.Verdicts, func(v check.Verdict) bool { return v.Name == item.Name }) {
			verdicts = append(verdicts, check.Verdict{
				Experiment: r.Name, Name: item.Name, File: item.Range.Filename, Line: item.Range.Start.Line,
				Status: check.Error, Finding: "a stage failed, so it was not run",
			})
		}
	}
	for _, block := range r.Waiting {
		if block.Family == "check" {
			verdicts = append(verdicts, check.Verdict{
				Experiment: r.Name, Name: block.Name, File: r.Path, Status: check.Error, Finding: "it waits for a study that gave no result, so it was not run",
			})
		}
	}
	return verdicts
}

// Stopped reports whether an interrupt or a failure elsewhere stopped a study.
func (r *Report) Stopped() bool { return r.stopped }
