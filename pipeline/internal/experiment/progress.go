package experiment

import (
	"context"
	"fmt"
	"sync"
	"time"

	"mcexp/pipeline/internal/executor/forecast"
	"mcexp/pipeline/internal/executor/run"
	"mcexp/pipeline/internal/phrase"
	"mcexp/results"
	"mcexp/stages/stage"
)

// Progress is the state of one study.
type Progress struct {
	Name     string
	Fraction float64 // an estimate, which may fall
	Work     string  // what has been computed so far
	Computed bool    // something was not in the cache
	Done     bool
	// Spent and Left are the time of its work so far, and an estimate of the
	// rest. Both are summed over the cores.
	Spent, Left time.Duration
	// AtLeast says that there is further work, of which there is no estimate.
	AtLeast bool
}

// TimeLeft words the time that the studies still need, or is empty if nothing is
// known of it. A cluster's queue is unknown, so there it gives the work.
func (p *Settings) TimeLeft(studies []Progress) string {
	var left forecast.Estimate
	for _, s := range studies {
		left.Add(forecast.Estimate{Time: s.Left, AtLeast: s.AtLeast})
	}
	switch {
	case left.Time < time.Second:
		return ""
	case p.Slurm != nil:
		return roughTime(left, 1) + " of work left"
	}
	return roughTime(left, p.parallelism()) + " left"
}

// roughTime words an estimate for some number of cores.
func roughTime(e forecast.Estimate, cores int) string {
	d := e.Time / time.Duration(cores)
	switch {
	case e.AtLeast && d < time.Second:
		return "an unknown time"
	case d < time.Second:
		return "under a second"
	}
	return qualifier(e) + phrase.RoughDuration(d)
}

func qualifier(e forecast.Estimate) string {
	if e.AtLeast {
		return "at least "
	}
	return "about "
}

// tracker follows the studies of a run. It makes a forecast now and then, and
// counts down in between.
type tracker struct {
	*Settings
	store   *results.Store
	runner  *run.Runner
	names   []string
	studies []*Study

	mu        sync.Mutex
	forecasts []studyForecast // nil before the first
}

type studyForecast struct {
	forecast.Estimate
	busy  time.Duration     // the study's time in slots when it was made
	first forecast.Estimate // the first of the run
}

func (s *Session) newTracker(experiments []*Experiment) *tracker {
	t := &tracker{Settings: s.Settings, store: s.store, runner: s.runner}
	for _, e := range experiments {
		for _, st := range e.Wanted {
			t.names, t.studies = append(t.names, e.Name+"/"+st.Name), append(t.studies, st)
		}
	}
	return t
}

// follow makes forecasts until ctx ends. A short run has none, and in a long one
// they take a few percent of one core at first, and then ever less.
func (t *tracker) follow(ctx context.Context) {
	began := time.Now()
	for wait := 1500 * time.Millisecond; ; {
		select {
		case <-ctx.Done():
			return
		case <-time.After(wait):
		}
		start := time.Now()
		left := t.forecast(ctx, time.Since(began)/50) / time.Duration(t.parallelism())
		wait = max(10*time.Second, 20*time.Since(start), min(time.Since(began)/5, left/2))
	}
}

// forecast renews the estimates, and returns their sum. It may take the usual
// time and some extra.
func (t *tracker) forecast(ctx context.Context, extra time.Duration) (total time.Duration) {
	// It takes a core, so that its timings are those of the run. A batch may hold
	// one for long, so after a moment it starts without.
	granted, finished := make(chan struct{}), make(chan struct{})
	defer close(finished)
	go t.runner.Do(func() { close(granted); <-finished })
	select {
	case <-granted:
	case <-ctx.Done():
	case <-time.After(time.Second):
	}
	points, next := make([][]stage.Stage, len(t.studies)), make([]studyForecast, len(t.studies))
	for i, st := range t.studies {
		_, tally := st.job.Progress()
		points[i], next[i].busy = st.job.Unfinished(), tally.Busy
	}
	config := t.forecastConfig(t.store, 1, len(points))
	config.Budget += min(extra, time.Minute)
	estimates := forecast.Of(ctx, config, points)
	t.mu.Lock()
	defer t.mu.Unlock()
	for i, e := range estimates {
		next[i].Estimate, next[i].first = e, e
		if t.forecasts != nil {
			next[i].first = t.forecasts[i].first
		}
		total += e.Time
	}
	t.forecasts = next
	return total
}

func (t *tracker) progress() []Progress {
	t.mu.Lock()
	forecasts := t.forecasts
	t.mu.Unlock()
	all, slowdown := make([]Progress, len(t.studies)), t.slowdown(forecasts)
	for i, st := range t.studies {
		fraction, tally := st.job.Progress()
		p := Progress{
			Name: t.names[i], Fraction: fraction, Computed: tally.Ran > 0, Spent: tally.Busy,
			Work: fmt.Sprint(phrase.Count(len(st.Points), "point"), ", ", phrase.Effort(tally.Steps, tally.Busy)),
		}
		select {
		case <-st.job.Done:
			p.Done = st.succeeded()
		default:
			p.AtLeast = true
			if forecasts != nil {
				p.countDown(forecasts[i], tally, slowdown, t.Slurm != nil)
			}
		}
		all[i] = p
	}
	return all
}

// slowdown returns how much longer the batches have taken than was foreseen. A
// forecast times an idle core, and the machine may be busy or hot.
func (t *tracker) slowdown(forecasts []studyForecast) float64 {
	var taken, foreseen float64
	for i, f := range forecasts {
		if _, tally := t.studies[i].job.Progress(); f.first.Steps > 0 && !f.first.AtLeast {
			taken += tally.Simulating.Seconds()
			foreseen += f.first.Time.Seconds() * tally.Steps / f.first.Steps
		}
	}
	if taken < 2 || foreseen == 0 {
		return 1
	}
	return max(taken/foreseen, 1)
}

// countDown sets the time left from a forecast and the work since. Where the
// forecast has no answer, the points that have finished stand for the rest.
func (p *Progress) countDown(f studyForecast, tally run.Tally, slowdown float64, onCluster bool) {
	times := func(d time.Duration, factor float64) time.Duration {
		return time.Duration(min(float64(d)*factor, 1e18))
	}
	foreseen := times(f.Time, slowdown) - (tally.Busy - f.busy)
	p.Left, p.AtLeast = max(foreseen, tally.Queued(), 0), f.AtLeast || foreseen < -time.Second
	switch {
	case onCluster && f.Steps > 0:
		p.Left, p.Spent = f.Time, times(f.Time, max(f.first.Steps/f.Steps-1, 0))
	case f.AtLeast && p.Fraction > 0.01:
		p.Left = max(p.Left, times(tally.Busy, (1-p.Fraction)/p.Fraction))
	}
	if p.Left > 0 {
		p.Fraction = p.Spent.Seconds() / (p.Spent + p.Left).Seconds()
	}
}
