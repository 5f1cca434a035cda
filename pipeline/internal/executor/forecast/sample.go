package forecast

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"mcexp/pipeline/internal/executor/run"
	"mcexp/results"
	"mcexp/stages/stage"
)

// sample is the missing part of one set of paths, such as a level of MLMC. Its
// batches all run at one speed. Several points may ask for it, and even for
// other payoffs on it; it is then as large as the largest of their requests.
type sample struct {
	study   int
	steps   float64
	payoffs map[results.Digest]stage.Batch // a batch of each
	width   int                            // how many of them a pass may have
	largest float64                        // the path steps of its largest batch
	pace    float64                        // seconds for a path step of a pass, once timed
}

// passSteps returns the path steps of all the sample's passes.
func (s *sample) passSteps() float64 {
	return s.steps * math.Ceil(float64(len(s.payoffs))/float64(s.width))
}

func totalWork(batches []stage.Batch) (steps float64) {
	for _, b := range batches {
		steps += b.Work()
	}
	return steps
}

// share is a batch that stands for some of the path steps of a request.
type share struct {
	stage.Batch
	steps float64
}

// shares returns a short request whole. Of a long one it returns the batches at
// evenly spaced points of the work, since looking up all would take too long.
func shares(batches []stage.Batch) (all []share) {
	const most = 64
	spacing := totalWork(batches) / most
	next := spacing / 2
	for _, b := range batches {
		if len(batches) <= most || spacing == 0 {
			all = append(all, share{b, b.Work()})
			continue
		}
		for next -= b.Work(); next < 0; next += spacing {
			all = append(all, share{b, spacing})
		}
	}
	return all
}

// add notes those batches of a request that are not in the cache.
func (f *forecaster) add(studyIndex int, batches []stage.Batch) {
	if len(batches) == 0 {
		return
	}
	// A batch that cannot be resized is timed by a small one of its request.
	distance := func(b stage.Batch) float64 { return math.Abs(math.Log(b.Work() / (1 << 20))) }
	small := slices.MinFunc(batches, func(a, b stage.Batch) int { return cmp.Compare(distance(a), distance(b)) })
	missing := map[results.Digest]*sample{}
	for _, b := range shares(batches) {
		if !f.lacks(b.Batch) {
			continue
		}
		model := small
		if r, ok := b.Batch.(stage.Resizable); ok {
			model = r.Resized(0)
		}
		k, _ := f.Codec.Of(model.Kind(), model) // lacks has found that it has a key
		if missing[k] == nil {
			missing[k] = &sample{study: studyIndex, payoffs: map[results.Digest]stage.Batch{k: model}, width: run.PassWidth(len(batches))}
		}
		missing[k].steps += b.steps
		missing[k].largest = max(missing[k].largest, b.Work())
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	for k, s := range missing {
		pass, _ := f.Codec.Of(s.payoffs[k].Kind(), s.payoffs[k].Pass())
		if known := f.samples[pass]; known == nil {
			f.samples[pass] = s
		} else {
			known.payoffs[k], known.steps, known.largest = s.payoffs[k], max(known.steps, s.steps), max(known.largest, s.largest)
		}
	}
}

// largestFirst returns copies of the samples in the order to time them: each
// study's largest, then each one's next, and so on. The caller holds the lock.
func (f *forecaster) largestFirst() []*sample {
	var samples []*sample
	for _, s := range f.samples {
		own := *s
		own.payoffs = maps.Clone(s.payoffs)
		samples = append(samples, &own)
	}
	slices.SortFunc(samples, func(a, b *sample) int { return cmp.Compare(b.passSteps(), a.passSteps()) })
	rank, seen := map[*sample]int{}, map[int]int{}
	for _, s := range samples {
		rank[s] = seen[s.study]
		seen[s.study]++
	}
	slices.SortStableFunc(samples, func(a, b *sample) int { return cmp.Compare(rank[a], rank[b]) })
	return samples
}

// timeAll measures the pace of as many samples as there is time for.
func (f *forecaster) timeAll(ctx context.Context, samples []*sample, budget time.Duration) {
	began := time.Now()
	enough := min(max(budget*time.Duration(f.Jobs)/time.Duration(4*len(samples)+1), 3*time.Millisecond), 50*time.Millisecond)
	var workers errgroup.Group
	workers.SetLimit(f.Jobs)
	begun := map[int]bool{}
	for _, s := range samples {
		if late := time.Since(began); ctx.Err() != nil || late > overrun*budget || late > budget && begun[s.study] {
			break
		}
		begun[s.study] = true
		workers.Go(func() error {
			paces := make(chan float64, maxTrials)
			within(ctx, time.After(overrun*budget), func(ctx context.Context) { f.measure(ctx, s, enough, paces) })
			for len(paces) > 0 { // setting up and other programs only ever add time
				pace := <-paces
				s.pace = min(cmp.Or(s.pace, pace), pace)
			}
			return nil
		})
	}
	_ = workers.Wait() // none fails
}

const maxTrials = 16

// measure times passes of growing size, and sends the pace of each. It stops at
// one that takes long enough, and far longer than the first, which is mostly
// the cost of setting up.
func (f *forecaster) measure(ctx context.Context, s *sample, enough time.Duration, paces chan<- float64) {
	pass := slices.Collect(maps.Values(s.payoffs))
	pass = pass[:min(len(pass), s.width)]
	e := &env{trial: trial{f, s.study, func() {}}, piloting: true}
	if run.StartsProgram(pass[0]) {
		return
	}
	for n := range maxTrials {
		waited, began := e.waited, time.Now()
		if _, err := pass[0].RunAll(ctx, e, pass); err != nil {
			return
		}
		took, steps := time.Since(began)-(e.waited-waited), pass[0].Work()
		paces <- took.Seconds() / steps
		if n == 0 {
			enough = max(enough, min(8*took, 4*enough))
		}
		settled := n >= 2 && took >= enough
		if _, ok := pass[0].(stage.Resizable); !ok || settled || steps >= s.largest/2 {
			return
		}
		for i, b := range pass {
			pass[i] = b.(stage.Resizable).Resized(min(3*steps, s.largest))
		}
	}
}

// addSamples adds the samples' work to their studies. One that was not timed
// goes at the mean pace of its study's others.
func addSamples(estimates []Estimate, samples []*sample) {
	timed := make([]struct{ steps, seconds float64 }, len(estimates))
	for _, s := range samples {
		estimates[s.study].Steps += s.passSteps()
		if s.pace > 0 {
			timed[s.study].steps += s.passSteps()
			timed[s.study].seconds += s.passSteps() * s.pace
		}
	}
	for i, t := range timed {
		if e := &estimates[i]; t.steps > 0 {
			e.Time += seconds(e.Steps * t.seconds / t.steps)
		} else if e.Steps > 0 {
			e.AtLeast = true
		}
	}
}
