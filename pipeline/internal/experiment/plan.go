package experiment

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"mcexp/pipeline/internal/executor/forecast"
	"mcexp/pipeline/internal/experiment/folder"
	"mcexp/pipeline/internal/phrase"
	"mcexp/pipeline/internal/report/query"
	"mcexp/reports/figure"
	"mcexp/results"
	"mcexp/stages/stage"
)

// planner finds what a run would compute. It only reads.
type planner struct {
	*Settings
	store *results.Store

	points, stale, figures int
	waiting                int // studies whose points are not known yet
	work                   forecast.Estimate
}

// studyPlan is what a study lacks.
type studyPlan struct {
	missing []stage.Stage
	why     reasons
	work    forecast.Estimate
}

// Plan prints what Run would compute, why, and how long that would take.
func (p *Settings) Plan(ctx context.Context, experiments []*Experiment) error {
	pl := &planner{Settings: p, store: results.NewStore(p.Cache)}
	plans := map[*Study]*studyPlan{}
	var order []*studyPlan
	var missing [][]stage.Stage
	for _, e := range experiments {
		past := newHistory(e, func() *results.Manifest {
			m, _ := folder.ReadManifest(pl.FolderOf(e.File)) // without one there is no history
			return m
		})
		for _, st := range e.Wanted {
			plan, err := pl.lookUp(ctx, st, past)
			if err != nil {
				return err
			}
			plans[st], order, missing = plan, append(order, plan), append(missing, plan.missing)
		}
	}
	for i, work := range forecast.Of(ctx, p.forecastConfig(pl.store, p.parallelism(), len(missing)), missing) {
		order[i].work = work
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	for _, e := range experiments {
		pl.describe(e, plans)
	}
	fmt.Fprintf(p.Stdout, "%d of %s to compute%s; %s to draw\n", pl.stale, phrase.Count(pl.points, "point"), roughSteps(pl.work), phrase.Count(pl.figures, "figure"))
	if pl.waiting > 0 {
		fmt.Fprintf(p.Stdout, "That leaves out %s whose points depend on those results\n", phrase.Count(pl.waiting, "study"))
	}
	if cores := p.parallelism(); pl.stale > 0 {
		if p.Slurm != nil { // the cores that it will get are unknown
			cores = 1
		}
		fmt.Fprintf(p.Stdout, "That takes %s on %s of this machine\n", roughTime(pl.work, cores), phrase.Count(cores, "core"))
	}
	return nil
}

// lookUp finds a study's points that are not in the cache.
func (pl *planner) lookUp(ctx context.Context, st *Study, past *history) (*studyPlan, error) {
	plan := &studyPlan{}
	for i, point := range st.Points {
		k, err := Codec().Of(point.Stage.Kind(), point.Stage)
		err = cmp.Or(err, ctx.Err())
		if err != nil {
			return nil, err
		}
		if !pl.store.Has(k) {
			plan.why.add(past.explain(st, i, k), st, i)
			plan.missing = append(plan.missing, point.Stage)
		}
	}
	return plan, nil
}

func roughSteps(e forecast.Estimate) string {
	if e.Steps == 0 {
		return ""
	}
	return ", " + qualifier(e) + phrase.PathSteps(e.Steps)
}

func (pl *planner) describe(e *Experiment, plans map[*Study]*studyPlan) {
	fmt.Fprintln(pl.Stdout, e.heading())
	timings := pl.loadRecord(e.File).Studies
	r := &Report{Experiment: e, tables: query.Tables{}}
	for _, st := range e.Wanted {
		pl.describeTimings(st)
		plan := plans[st]
		pl.points, pl.stale = pl.points+len(st.Points), pl.stale+len(plan.missing)
		if len(plan.missing) == 0 {
			fmt.Fprintf(pl.Stdout, "  study.%s: %s cached\n", st.Name, phrase.Count(len(st.Points), "point"))
			if len(e.figures) > 0 {
				r.tables[studyRef(st.Name)] = st.cached(pl.store)
			}
			continue
		}
		pl.work.Add(plan.work)
		work := roughSteps(plan.work)
		if plan.work.Time >= time.Second {
			work += ", " + roughTime(plan.work, 1) + " of work"
		} else if plan.work.AtLeast {
			work += ", in " + roughTime(plan.work, 1)
		}
		if t := timings[st.Name]; t.Seconds > 0 {
			work += " (last time: " + phrase.Effort(t.PathSteps, time.Duration(t.Seconds*float64(time.Second))) + ")"
		}
		fmt.Fprintf(pl.Stdout, "  study.%s: %d of %s to compute%s\n%s", st.Name, len(plan.missing), phrase.Count(len(st.Points), "point"), work, plan.why.text())
	}
	for _, block := range e.Waiting {
		switch block.Family {
		case "study":
			pl.waiting++
			pl.work.AtLeast = true
		case "figure":
			pl.figures++
		default:
			continue
		}
		fmt.Fprintf(pl.Stdout, "  %v: %s\n", block, e.WaitsFor(block))
	}
	pl.drawings(r)
	fmt.Fprintln(pl.Stdout)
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
	r.points++
	if r.counts == nil {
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
