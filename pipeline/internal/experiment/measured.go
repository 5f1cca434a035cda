package experiment

import (
	"errors"
	"fmt"
	"slices"

	"mcexp/pipeline/internal/executor/run"
	"mcexp/pipeline/internal/executor/stopwatch"
	"mcexp/pipeline/internal/language/lang"
	"mcexp/pipeline/internal/phrase"
	"mcexp/results"
	"mcexp/stages/stage"
)

// A measured time is kept beside a point's result, never in it. So the point's
// key and digest are those that it has without measure_time.

// measure times the points that have succeeded, in the studies that ask for it.
// When results are being verified it takes the manifest's times instead, so that
// whatever is made of them comes out the same.
func (s *Session) measure(e *Experiment) error {
	for _, st := range e.Wanted {
		switch {
		case !st.MeasureTime:
		case e.recorded != nil:
			st.seconds = recordedSeconds(e.recorded, st.Name)
		default:
			if err := s.measureStudy(st); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *Session) measureStudy(st *Study) error {
	var timings []stage.Stage
	var points []int
	for i, result := range st.job.Results {
		if result.Err == nil {
			timings, points = append(timings, stopwatch.Of(st.Points[i].Stage, Codec())), append(points, i)
		}
	}
	job := s.runner.NewJob(timings, func() {})
	s.runner.Start(job)
	<-job.Done
	st.timing, st.seconds = job, map[int]float64{}
	for k, result := range job.Results {
		if result.Err != nil {
			return fmt.Errorf("timing %s: %w", st.describe(points[k]), result.Err)
		}
		st.seconds[points[k]] = stopwatch.Seconds(result.Table)
	}
	return nil
}

// timingTally returns the work of measuring the experiments' times.
func timingTally(experiments []*Experiment) (sum run.Tally) {
	for _, e := range experiments {
		for _, st := range e.Wanted {
			if st.timing != nil {
				_, tally := st.timing.Progress()
				sum.Add(tally)
			}
		}
	}
	return sum
}

func recordedSeconds(m *results.Manifest, study string) map[int]float64 {
	seconds := map[int]float64{}
	for _, record := range m.Studies {
		for i, point := range record.Points {
			if record.Name == study && point.MeasuredSeconds != nil {
				seconds[i] = *point.MeasuredSeconds
			}
		}
	}
	return seconds
}

// cachedSeconds returns the times in a store, by point.
func (st *Study) cachedSeconds(store *results.Store) map[int]float64 {
	if !st.MeasureTime {
		return nil
	}
	seconds := map[int]float64{}
	for i, point := range st.Points {
		timing := stopwatch.Of(point.Stage, Codec())
		k, errKey := Codec().Of(timing.Kind(), timing)
		data, _ := store.Peek(k)
		if t, err := results.DecodeArrow(data); errors.Join(errKey, err) == nil {
			seconds[i] = stopwatch.Seconds(t)
		}
	}
	return seconds
}

// withSeconds returns the tables of the points, with the time in each row of
// those that have one.
func withSeconds(points []*results.Table, seconds map[int]float64) []*results.Table {
	points = slices.Clone(points)
	for i, t := range points {
		if x, ok := seconds[i]; ok {
			column := results.Column{Field: lang.MeasuredSeconds, Numbers: slices.Repeat([]float64{x}, t.Rows())}
			points[i] = &results.Table{Columns: append(slices.Clip(t.Columns), column), Warnings: t.Warnings}
		}
	}
	return points
}

// measuredAt returns a point's time for a manifest, or nil.
func (st *Study) measuredAt(point int) *float64 {
	if x, ok := st.seconds[point]; ok {
		return &x
	}
	return nil
}

// describeTimings says how many of a study's points a run would time.
func (pl *planner) describeTimings(st *Study) {
	if missing := len(st.Points) - len(st.cachedSeconds(pl.store)); st.MeasureTime && missing > 0 {
		pl.work.AtLeast = true
		fmt.Fprintf(pl.Stdout, "  study.%s: %s to time, each on one core\n", st.Name, phrase.Count(missing, "point"))
	}
}

// checkTimed refuses to time studies on a cluster's login node.
func (p *Settings) checkTimed(experiments []*Experiment) error {
	for _, e := range experiments {
		for _, st := range e.Wanted {
			if st.MeasureTime && p.Slurm != nil {
				return Inputf("study.%s of %s measures its time, which is done on this machine; run it on a node, without --executor slurm", st.Name, e.Path)
			}
		}
	}
	return nil
}
