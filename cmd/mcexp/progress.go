package main

import (
	"fmt"
	"io"
	"os"
	"sync/atomic"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"

	"mcexp/pipeline"
)

// every calls f at intervals until stop is called, which calls it once more.
func every(interval time.Duration, f func()) (stop func()) {
	quit, done := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(done)
		for tick := time.Tick(interval); ; f() {
			select {
			case <-tick:
			case <-quit:
				f()
				return
			}
		}
	}()
	return func() { close(quit); <-done }
}

// finishes returns a function that prints a line for each study as it ends,
// unless all of it was cached.
func finishes(w io.Writer) func([]pipeline.Progress) {
	told := map[int]bool{}
	return func(studies []pipeline.Progress) {
		for i, s := range studies {
			if s.Done && s.Computed && !told[i] {
				told[i] = true
				fmt.Fprintf(w, "%s: %s\n", s.Name, s.Work)
			}
		}
	}
}

// overall returns the part of the work that is done, and words the state of the
// run. Until there is an estimate of time, all studies count alike.
func (a *app) overall(studies []pipeline.Progress) (fraction float64, text string) {
	done, spent, left := 0, 0.0, 0.0
	for _, s := range studies {
		fraction += s.Fraction / float64(len(studies))
		spent, left = spent+s.Spent.Seconds(), left+s.Left.Seconds()
		if s.Done {
			done++
		}
	}
	text = fmt.Sprintf("%d of %d studies done", done, len(studies))
	if rest := a.TimeLeft(studies); rest != "" {
		return spent / (spent + left), text + ", " + rest
	}
	return fraction, text
}

// showLines suits a log: besides the finishes, the first estimate of the time
// left, and then a sign of life now and then.
func (a *app) showLines(poll func() []pipeline.Progress) (io.Writer, func()) {
	const quiet = 15 * time.Second
	report, last, estimated := finishes(os.Stderr), time.Now(), false
	return os.Stderr, every(200*time.Millisecond, func() {
		studies := poll()
		report(studies)
		first := !estimated && a.TimeLeft(studies) != ""
		if first || time.Since(last) > quiet {
			fraction, text := a.overall(studies)
			fmt.Fprintf(os.Stderr, "%.0f%%: %s\n", 100*fraction, text)
			last, estimated = time.Now(), estimated || first
		}
	})
}

// showBars suits a terminal: a bar for the whole run, and one for each of a
// few studies that are under way.
func (a *app) showBars(poll func() []pipeline.Progress) (io.Writer, func()) {
	const most = 6
	screen := mpb.New(mpb.WithOutput(os.Stderr), mpb.WithWidth(24))
	report, total, bars := finishes(screen), newBar(screen, "all"), map[int]*bar{}
	stop := every(100*time.Millisecond, func() {
		studies := poll()
		report(studies)
		total.set(a.overall(studies))
		for i, s := range studies {
			if bars[i] == nil && !s.Done && s.Fraction > 0 && len(bars) < most {
				bars[i] = newBar(screen, s.Name)
			}
			if b := bars[i]; b != nil && s.Done {
				b.Abort(true)
				delete(bars, i)
			} else if b != nil {
				b.set(s.Fraction, s.Work)
			}
		}
	})
	return screen, func() {
		stop()
		for _, b := range bars {
			b.Abort(true)
		}
		total.Abort(true)
		screen.Wait()
	}
}

type bar struct {
	*mpb.Bar
	text atomic.Value
}

const barSteps = 1000

func newBar(screen *mpb.Progress, name string) *bar {
	b := new(bar)
	b.text.Store("")
	b.Bar = screen.AddBar(barSteps,
		mpb.PrependDecorators(decor.Name(name, decor.WCSyncSpaceR)),
		mpb.AppendDecorators(decor.Any(func(decor.Statistics) string { return b.text.Load().(string) })))
	return b
}

// set stops short of a full bar, which could not go back when an adaptive
// estimator asks for more.
func (b *bar) set(fraction float64, text string) {
	b.text.Store(text)
	b.SetCurrent(int64(fraction * (barSteps - 1)))
}
