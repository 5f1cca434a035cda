// Package forecast estimates how long studies will take, in a few seconds and
// without writing anything.
//
// It starts each point as a run would, but stops it at its first large request
// for batches, or when it says which batches it expects. The missing ones among
// those are the work. A few paths of each sample are then timed, for the speed.
package forecast

import (
	"context"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"mcexp/pipeline/internal/executor/key"
	"mcexp/results"
	"mcexp/stages/stage"
)

// Config says what is cached, and what a forecast may spend.
type Config struct {
	Codec *key.Codec
	Store *results.Store
	Jobs  int
	// Budget is the time that a forecast should take.
	Budget time.Duration
}

// overrun is the factor by which a step may pass its share of the budget, rather
// than leave a study without any estimate.
const overrun = 3

// Estimate is the work that a study still needs. Work that studies share counts
// for one of them.
type Estimate struct {
	Steps float64       // path steps
	Time  time.Duration // summed over the cores
	// AtLeast says that there is further work, which could not be measured.
	AtLeast bool
}

// Add adds another estimate to e.
func (e *Estimate) Add(other Estimate) {
	*e = Estimate{e.Steps + other.Steps, e.Time + other.Time, e.AtLeast || other.AtLeast}
}

// forecaster holds what is known of all the studies.
type forecaster struct {
	Config
	stages sync.Map // of results.Digest to *outcome

	mu      sync.Mutex
	studies []study
	samples map[results.Digest]*sample // by the key of their pass
}

// study is what has been found in the points that were tried.
type study struct {
	tried   int
	other   time.Duration // in stages that are not batches
	atLeast bool
}

func (f *forecaster) note(i int, change func(*study)) {
	f.mu.Lock()
	defer f.mu.Unlock()
	change(&f.studies[i])
}

// Of returns an estimate for each study, given the points that it has yet to
// finish.
func Of(ctx context.Context, c Config, studies [][]stage.Stage) []Estimate {
	f := &forecaster{Config: c, studies: make([]study, len(studies)), samples: map[results.Digest]*sample{}}
	began := time.Now()
	f.survey(ctx, studies, c.Budget*2/3)
	f.mu.Lock() // a stage that was given up may still be running
	samples := f.largestFirst()
	estimates := make([]Estimate, len(studies))
	for i, s := range f.studies {
		estimates[i] = Estimate{Time: s.other, AtLeast: s.atLeast}
	}
	found := append([]study(nil), f.studies...)
	f.mu.Unlock()

	f.timeAll(ctx, samples, max(c.Budget-time.Since(began), c.Budget/3))
	addSamples(estimates, samples)
	for i := range estimates {
		estimates[i] = estimates[i].extended(found[i].tried, len(studies[i]))
	}
	return estimates
}

// extended makes an estimate of some points stand for them all. The costs in a
// sweep often double from point to point, so a few give only a lower bound.
func (e Estimate) extended(tried, all int) Estimate {
	const fewest = 16
	if tried < min(fewest, all) {
		e.AtLeast = true
		return e
	}
	scale := float64(all) / float64(max(tried, 1))
	return Estimate{e.Steps * scale, seconds(e.Time.Seconds() * scale), e.AtLeast}
}

// seconds converts a time, and caps it so that sums of many cannot overflow.
func seconds(s float64) time.Duration {
	const decade = 3e8
	return time.Duration(min(s, decade) * float64(time.Second))
}

// survey tries a point of each study in turn, until the time is up. Each study's
// first point has longer, since without it nothing is known.
func (f *forecaster) survey(ctx context.Context, studies [][]stage.Stage, budget time.Duration) {
	most, busy := 0, 0
	for _, points := range studies {
		most, busy = max(most, len(points)), busy+min(len(points), 1)
	}
	// No solver may take the time of all the other points.
	limit, began := budget/time.Duration(min(busy+1, 6)), time.Now()
	var workers errgroup.Group
	workers.SetLimit(f.Jobs)
	for turn, allowed := 0, overrun*budget; turn < most; turn, allowed = turn+1, budget {
		for i, points := range studies {
			if turn >= len(points) || ctx.Err() != nil || time.Since(began) > allowed {
				continue
			}
			workers.Go(func() error {
				point, timer := points[scattered(turn, len(points))], time.NewTimer(limit)
				t := trial{f, i, sync.OnceFunc(func() { timer.Reset(overrun * budget) })}
				ended := within(ctx, timer.C, func(ctx context.Context) { _, _ = t.try(ctx, point) })
				f.note(i, func(s *study) { s.tried, s.atLeast = s.tried+1, s.atLeast || !ended })
				return nil
			})
		}
	}
	_ = workers.Wait() // none fails
}

// scattered permutes 0 to n − 1, so that any first few are spread over them
// all. It steps back from the last, which is often the dearest, by the first
// number from n/φ on that shares no factor with n.
func scattered(i, n int) int {
	stride := max(1, int(0.618*float64(n)))
	for gcd(stride, n) > 1 {
		stride++
	}
	return n - 1 - int(int64(i)*int64(stride)%int64(n))
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// within reports whether f ended before a timeout. If not it is told to stop,
// and is not waited for. A panic counts as not ending; the run will report it.
func within(ctx context.Context, timeout <-chan time.Time, f func(context.Context)) bool {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	ended := make(chan bool, 1)
	go func() {
		defer func() { ended <- recover() == nil }()
		f(ctx)
	}()
	select {
	case ok := <-ended:
		return ok
	case <-timeout:
	case <-ctx.Done():
	}
	return false
}
