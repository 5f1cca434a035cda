package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hashicorp/hcl/v2"

	"mcexp/internal/spec"
	"mcexp/pipeline/internal/lang"
	"mcexp/pipeline/internal/run"
	"mcexp/pipeline/internal/slurm"
	"mcexp/results"
	"mcexp/stages/stage"
)

// study is a study with the job that computes its points.
type study struct {
	*lang.Study
	job *run.Job
}

// session is one command's use of a cache.
type session struct {
	*Pipeline
	store *results.Store
	began time.Time
	tally run.Tally
	drawn atomic.Int64

	runner *run.Runner
	halt   func() // stops the stages after a failure, unless KeepGoing
}

func (p *Pipeline) newSession(store *results.Store) *session {
	return &session{Pipeline: p, store: store, began: time.Now()}
}

// simulate runs the experiments' studies together. It calls finish for each
// experiment, concurrently, as soon as its studies have ended in any way.
func (s *session) simulate(ctx context.Context, experiments []*experiment, finish func(ctx context.Context, i int)) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	if s.halt = cancel; s.KeepGoing {
		s.halt = func() {}
	}
	messages := s.Stderr
	config := run.Config{Codec: codec(), Store: s.store, Jobs: s.jobs()}
	if s.Slurm != nil {
		cluster := slurm.New(*s.Slurm, s.store, codec(), func(format string, args ...any) { fmt.Fprintf(messages, format+"\n", args...) })
		defer cluster.Close()
		config.Cluster = cluster
	}
	s.runner = run.New(ctx, config)
	var jobs []*run.Job
	for _, e := range experiments {
		for _, st := range e.studies {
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
		messages, stop = s.Watch(func() []Progress { return progressOf(experiments) })
		defer stop()
	}
	s.runner.Start(jobs...)
	var reports sync.WaitGroup
	for i, e := range experiments {
		reports.Go(func() {
			for _, st := range e.studies {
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
}

func progressOf(experiments []*experiment) []Progress {
	var all []Progress
	for _, e := range experiments {
		for _, st := range e.studies {
			p := Progress{Name: e.name + "/" + st.Name}
			select {
			case <-st.job.Done:
				p.Done = st.succeeded()
			default:
			}
			var tally run.Tally
			p.Fraction, tally = st.job.Progress()
			p.Computed, p.Work = tally.Ran > 0, count(len(st.Points), "point")+", "+effort(tally.Steps, tally.Busy)
			all = append(all, p)
		}
	}
	return all
}

// summarise prints what the session did. Scripts may rely on the wording.
func (s *session) summarise() {
	fmt.Fprintf(s.Stderr, "%d stages ran, %d cached, %.0f path steps simulated, %d images drawn, %s\n",
		s.tally.Ran, s.tally.Cached, s.tally.Steps, s.drawn.Load(), duration(time.Since(s.began)))
}

func (st *study) succeeded() bool {
	for _, r := range st.job.Results {
		if r.Err != nil {
			return false
		}
	}
	return true
}

// failures describes the first few distinct failures of a study. A point that
// was only stopped has not failed.
func (st *study) failures() (diags hcl.Diagnostics) {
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
		diags[len(diags)-1].Detail += "\n" + count(others, "more point") + " of this study failed"
	}
	return diags
}

// describe names a point.
func (st *study) describe(point int) string {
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

// Work runs one task of the Slurm executor, on a node.
func (p *Pipeline) Work(ctx context.Context, task string) error {
	return slurm.Work(ctx, task, run.Config{Codec: codec(), Store: results.NewStore(p.Cache), Jobs: p.jobs()})
}
