package experiment

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hashicorp/hcl/v2"

	"mcexp/internal/spec"
	"mcexp/pipeline/internal/executor/run"
	"mcexp/pipeline/internal/executor/slurm"
	"mcexp/pipeline/internal/language/lang"
	"mcexp/pipeline/internal/phrase"
	"mcexp/results"
	"mcexp/stages/stage"
)

// Study is a study with the job that computes its points.
type Study struct {
	*lang.Study
	job *run.Job
	// timing measures the seconds of the points, if the study asks for them.
	timing  *run.Job
	seconds map[int]float64
}

// Session is one command's use of a cache.
type Session struct {
	*Settings
	store *results.Store
	began time.Time
	tally run.Tally
	drawn atomic.Int64

	runner *run.Runner
	halt   func() // stops the stages after a failure, unless KeepGoing
}

// NewSession starts a command's use of a cache.
func (p *Settings) NewSession(store *results.Store) *Session {
	return &Session{Settings: p, store: store, began: time.Now()}
}

// simulate runs the experiments' studies together. It calls finish for each
// experiment, concurrently, as soon as its studies have ended in any way.
func (s *Session) simulate(ctx context.Context, experiments []*Experiment, finish func(ctx context.Context, i int)) {
	defer s.closeStore(ctx)
	s.runStudies(ctx, experiments, s.simulateAwaited(ctx, experiments), finish)
}

// runStudies is simulate for the studies that can run, and have not yet. If
// sound is false, something has failed already.
func (s *Session) runStudies(ctx context.Context, experiments []*Experiment, sound bool, finish func(ctx context.Context, i int)) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s.halt = cancel
	if s.KeepGoing {
		s.halt = func() {}
	}
	if !sound {
		s.halt()
	}
	messages := s.Stderr
	config := run.Config{Codec: Codec(), Store: s.store, Jobs: s.Cores()}
	if s.Slurm != nil {
		cluster := slurm.New(*s.Slurm, s.store, Codec(), func(format string, args ...any) { fmt.Fprintf(messages, format+"\n", args...) })
		defer cluster.Close()
		config.Cluster = cluster
	}
	s.runner = run.New(ctx, config)
	var jobs []*run.Job
	var fresh []*Experiment
	for _, e := range experiments {
		fresh = append(fresh, e.part(e.Wanted))
		for _, st := range fresh[len(fresh)-1].Wanted {
			points := make([]stage.Stage, len(st.Points))
			for i, point := range st.Points {
				points[i] = point.Stage
			}
			st.job = s.runner.NewJob(points, s.halt)
			jobs = append(jobs, st.job)
		}
	}
	if s.Watch != nil {
		var stop func()
		tracker := s.newTracker(fresh)
		messages, stop = s.Watch(tracker.progress)
		defer stop()
		go tracker.follow(ctx)
	}
	s.runner.Start(jobs...)
	var reports sync.WaitGroup
	for i, e := range experiments {
		reports.Go(func() {
			for _, st := range e.Wanted {
				<-st.job.Done
			}
			finish(ctx, i)
		})
	}
	reports.Wait()
	cancel()
	s.runner.Wait()
	for _, j := range jobs {
		_, tally := j.Progress()
		s.tally.Add(tally)
	}
	s.tally.Add(timingTally(experiments))
}

// closeStore seals what the session has cached. The results do not depend on it.
func (s *Session) closeStore(ctx context.Context) {
	if err := s.store.Close(); err != nil {
		fmt.Fprintln(s.Stderr, "warning:", withAdvice(err, "--cache"))
	}
	_ = s.store.Tidy(ctx) // a read-only cache still serves
}

// Summarise prints what the session did. Scripts may rely on the wording.
func (s *Session) Summarise() {
	fmt.Fprintf(s.Stderr, "%d stages ran, %d cached, %.0f path steps simulated, %d images drawn, %s\n",
		s.tally.Ran, s.tally.Cached, s.tally.Steps, s.drawn.Load(), phrase.Duration(time.Since(s.began)))
}

func (st *Study) succeeded() bool {
	for _, r := range st.job.Results {
		if r.Err != nil {
			return false
		}
	}
	return true
}

// table returns the table of a study that has succeeded.
func (st *Study) table() *results.Table {
	points := make([]*results.Table, len(st.Points))
	for i, result := range st.job.Results {
		points[i] = result.Table
	}
	return st.Table(points)
}

// failures describes the first few distinct failures of a study. A point that
// was only stopped has not failed.
func (st *Study) failures() (diags hcl.Diagnostics) {
	const most = 3
	seen, others := map[string]bool{}, 0
	for i, r := range st.job.Results {
		switch {
		case r.Err == nil || errors.Is(r.Err, context.Canceled):
			continue
		case seen[r.Err.Error()] || len(diags) == most:
			others++
			continue
		}
		seen[r.Err.Error()] = true
		d := &hcl.Diagnostic{Severity: hcl.DiagError, Subject: &st.Range, Summary: st.describe(i) + " failed", Detail: withAdvice(r.Err, "--cache").Error()}
		if input, ok := errors.AsType[*spec.Error](r.Err); ok {
			d.Summary, d.Detail = d.Summary+": "+input.Problem, input.Remedy
		}
		diags = append(diags, d)
	}
	if others > 0 {
		diags[len(diags)-1].Detail += "\n" + phrase.Count(others, "more point") + " of this study failed"
	}
	return diags
}

// describe names a point.
func (st *Study) describe(point int) string {
	if len(st.Axes) == 0 {
		return "study." + st.Name
	}
	return "study." + st.Name + " at " + st.Label(point)
}

// withAdvice adds the remedy to a failure to write in the folder of a flag.
func withAdvice(err error, flag string) error {
	if _, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("%w; make room or allow writing there, or choose another folder with %s", err, flag)
	}
	return err
}

// OpenStore returns the cache. If it makes the folder, it tells Git to ignore it.
func (p *Settings) OpenStore() *results.Store {
	if os.Mkdir(p.Cache, 0o777) == nil {
		_ = os.WriteFile(filepath.Join(p.Cache, ".gitignore"), []byte("*\n"), 0o666) // the first Put reports a full disk
	}
	return results.NewStore(p.Cache)
}
