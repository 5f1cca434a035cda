package experiment

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"mcexp/pipeline/internal/experiment/folder"
	"mcexp/pipeline/internal/phrase"
	"mcexp/pipeline/internal/report/query"
	"mcexp/reports/figure"
	"mcexp/results"
	"mcexp/stages"
	"mcexp/stages/stage"
)

// planner finds what a run would compute. It only reads.
type planner struct {
	*Settings
	store *results.Store
	// counted has the missing work so far, so that what is shared counts once.
	counted map[results.Digest]bool

	points, stale, figures int
	steps                  float64
}

// Plan prints what Run would compute, and why.
func (p *Settings) Plan(ctx context.Context, experiments []*Experiment) error {
	pl := &planner{Settings: p, store: results.NewStore(p.Cache), counted: map[results.Digest]bool{}}
	for _, e := range experiments {
		if err := pl.describe(ctx, e); err != nil {
			return err
		}
	}
	fmt.Fprintf(p.Stdout, "%d of %s to compute%s; %s to draw\n", pl.stale, phrase.Count(pl.points, "point"), atLeast(pl.steps), phrase.Count(pl.figures, "figure"))
	return nil
}

// atLeast words a forecast. An adaptive estimator foresees only its first round.
func atLeast(steps float64) string {
	if steps == 0 {
		return ""
	}
	return ", at least " + phrase.PathSteps(steps)
}

func (pl *planner) describe(ctx context.Context, e *Experiment) error {
	fmt.Fprintln(pl.Stdout, e.heading())
	past := newHistory(func() *results.Manifest {
		m, _ := folder.ReadManifest(pl.FolderOf(e.File)) // without one there is no history
		return m
	})
	timings := pl.loadRecord(e.File).Studies
	r := &Report{Experiment: e, tables: query.Tables{}}
	for _, st := range e.Wanted {
		var why reasons
		var steps float64
		for i, point := range st.Points {
			k, err := Codec().Of(point.Stage.Kind(), point.Stage)
			if err != nil || ctx.Err() != nil {
				return cmp.Or(err, ctx.Err())
			}
			if !pl.store.Has(k) {
				why.add(past.explain(st, i, k), st, i)
				steps += pl.forecast(point.Stage)
			}
		}
		pl.points, pl.stale, pl.steps = pl.points+len(st.Points), pl.stale+why.points, pl.steps+steps
		if why.points == 0 {
			fmt.Fprintf(pl.Stdout, "  study.%s: %s cached\n", st.Name, phrase.Count(len(st.Points), "point"))
			if len(e.figures) > 0 {
				r.tables[studyRef(st.Name)] = st.cached(pl.store)
			}
			continue
		}
		work := atLeast(steps)
		if t := timings[st.Name]; t.Seconds > 0 {
			work += " (last time: " + phrase.Effort(t.PathSteps, time.Duration(t.Seconds*float64(time.Second))) + ")"
		}
		fmt.Fprintf(pl.Stdout, "  study.%s: %d of %s to compute%s\n%s", st.Name, why.points, phrase.Count(len(st.Points), "point"), work, why.text())
	}
	pl.drawings(r)
	fmt.Fprintln(pl.Stdout)
	return nil
}

// forecast returns the path steps that a missing point is known to need.
func (pl *planner) forecast(point stages.Point) (steps float64) {
	const most = 1 << 18 // look-ups, past which a batch is taken to be missing
	for _, part := range point.Parts() {
		forecaster, ok := part.Estimator.(stage.Forecaster)
		if !ok || !pl.isNew(part, part) {
			continue
		}
		for _, b := range forecaster.Batches(part.Problem) {
			if len(pl.counted) >= most || pl.isNew(b, b.Pass()) {
				steps += b.Work()
			}
		}
	}
	return steps
}

// isNew reports whether a stage is missing, and is the first such that is done
// by that work: a batch's pass, or else the stage itself.
func (pl *planner) isNew(s, work stage.Stage) bool {
	shared, err := Codec().Of(s.Kind(), work)
	if err != nil || pl.counted[shared] {
		return false
	}
	k, err := Codec().Of(s.Kind(), s)
	if err != nil || pl.store.Has(k) {
		return false
	}
	pl.counted[shared] = true
	return true
}

// drawings says which figures are cached, given the studies that are.
func (pl *planner) drawings(r *Report) {
	r.evaluateBlocks()
	cached := map[string]bool{}
	for _, d := range r.drawings {
		cached[d.Name] = true
		for _, format := range figure.Formats {
			if k, err := imageKey(d.Figure, format); err != nil || !pl.store.Has(k) {
				cached[d.Name] = false
			}
		}
	}
	for _, f := range r.figures {
		state := "cached"
		if !cached[f.Name] {
			state = "to draw"
			pl.figures++
		}
		fmt.Fprintf(pl.Stdout, "  figure.%s: %s\n", f.Name, state)
	}
}

// reasons groups a study's missing points by why they are missing.
type reasons struct {
	points int
	order  []string
	counts map[string]int
	first  map[string]string // the coordinates of the first such point
}

const mostReasons = 10

func (r *reasons) add(reason string, st *Study, point int) {
	if r.points++; r.counts == nil {
		r.counts, r.first = map[string]int{}, map[string]string{}
	}
	if r.counts[reason] == 0 {
		if len(r.order) == mostReasons {
			return
		}
		r.order, r.first[reason] = append(r.order, reason), st.Label(point)
	}
	r.counts[reason]++
}

func (r *reasons) text() string {
	var b strings.Builder
	left := r.points
	for _, reason := range r.order {
		where := ""
		if n := r.counts[reason]; n > 1 {
			where = " (" + phrase.Count(n, "point") + ")"
		} else if r.first[reason] != "" {
			where = " (at " + r.first[reason] + ")"
		}
		fmt.Fprintf(&b, "    %s%s\n", reason, where)
		left -= r.counts[reason]
	}
	if left > 0 {
		fmt.Fprintf(&b, "    and %s\n", phrase.Count(left, "more point"))
	}
	return b.String()
}
