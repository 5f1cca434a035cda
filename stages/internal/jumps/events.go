package jumps

import (
	"math"

	"mcexp/numerics/levy"
	"mcexp/numerics/path"
	"mcexp/numerics/program"
	"mcexp/numerics/random"
)

// eventSampler takes each path of a block through its own grid points and
// jumps. The coarse leg has the same jumps and the same Brownian path, and waits
// at the points that only the fine one has.
type eventSampler struct {
	legs       []*path.Adapted // the fine one first
	grid       path.Grid
	refinement int
	drivers    []levy.Compound
	intensity  float64

	lanes [program.Lanes]lane
	// brownian has the increments since the coarse leg last moved.
	brownian [][program.Lanes]float64
}

// lane is the clock of one path.
type lane struct {
	q                 random.Sequence
	time, coarseTime  float64
	step              int // of the grid
	stepEnd, nextJump float64
}

func intensity(drivers []levy.Compound) (total float64) {
	for _, d := range drivers {
		total += d.Intensity
	}
	return total
}

func newEventSampler(legs []*path.Adapted, grid path.Grid, refinement int, drivers []levy.Compound) *eventSampler {
	return &eventSampler{
		legs: legs, grid: grid, refinement: refinement, drivers: drivers, intensity: intensity(drivers),
		brownian: make([][program.Lanes]float64, len(legs[0].Normals)),
	}
}

// Sample implements stage.Sampler.
func (e *eventSampler) Sample(s random.Stream, first uint64, fine, coarse [][]float64) error {
	for at := 0; at < len(fine[0]); at += program.Lanes {
		n, from := min(program.Lanes, len(fine[0])-at), first+uint64(at)
		last := e.walk(s, from, n)
		for l, leg := range e.legs {
			outputs, err := leg.Finish(last, from, n)
			if err != nil {
				return err
			}
			for i, out := range outputs {
				copy([...][][]float64{fine, coarse}[l][i][at:], out)
			}
		}
	}
	return nil
}

// walk takes n paths to the maturity. It returns the stream of a last round, in
// which all of them wait.
func (e *eventSampler) walk(s random.Stream, first uint64, n int) random.Stream {
	for i := range n {
		l := &e.lanes[i]
		*l = lane{q: s.Path(first + uint64(i)), stepEnd: e.end(0)}
		l.nextJump = levy.Wait(e.intensity, &l.q)
	}
	for _, leg := range e.legs {
		leg.Reset()
	}
	clear(e.brownian)
	for round := 0; ; round++ {
		for _, leg := range e.legs {
			for _, sizes := range leg.Jumps {
				clear(sizes)
			}
		}
		for k, z := range e.legs[0].Normals {
			s.Normals(z, first, round*len(e.brownian)+k)
		}
		moving := false
		for i := range n {
			moving = e.plan(i) || moving
		}
		inputs := s.Branch(round)
		if !moving {
			return inputs
		}
		for _, leg := range e.legs {
			leg.Advance(inputs, first)
		}
	}
}

// end returns the end of a step of the grid, or +Inf after the last.
func (e *eventSampler) end(step int) float64 {
	switch last := e.grid.Steps() - 1; {
	case step > last:
		return math.Inf(1)
	case step == last:
		return e.grid.Maturity()
	}
	t, _ := e.grid.At(step + 1)
	return t
}

// plan sets up path i's next step, and reports whether it has one.
func (e *eventSampler) plan(i int) bool {
	l, fine := &e.lanes[i], e.legs[0]
	start, ends, moving := l.time, -1, !math.IsInf(l.stepEnd, 1)
	switch {
	case !moving:
	case l.nextJump <= l.time:
		e.jump(i)
	case l.nextJump < l.stepEnd:
		l.time = l.nextJump
	default:
		l.time, ends = l.stepEnd, l.step
		l.step++
		l.stepEnd = e.end(l.step)
	}
	fine.Start[i], fine.Length[i], fine.Ends[i] = start, l.time-start, ends
	if len(e.legs) > 1 {
		e.planCoarse(i, ends)
	}
	return moving
}

// jump draws the driver and the size of path i's jump, and the time of its next.
func (e *eventSampler) jump(i int) {
	l, d := &e.lanes[i], 0
	if len(e.drivers) > 1 {
		for u := float64(l.q.Uniform() * e.intensity); d < len(e.drivers)-1 && u >= e.drivers[d].Intensity; d++ {
			u -= e.drivers[d].Intensity
		}
	}
	size := e.drivers[d].Jump(&l.q)
	for _, leg := range e.legs {
		leg.Jumps[d][i] = size
	}
	l.nextJump += levy.Wait(e.intensity, &l.q)
}

// planCoarse moves the coarse leg up to the fine one, unless that has come to a
// grid point of its own with no jump.
func (e *eventSampler) planCoarse(i, ends int) {
	l, fine, coarse := &e.lanes[i], e.legs[0], e.legs[1]
	root := math.Sqrt(fine.Length[i])
	for k := range e.brownian {
		e.brownian[k][i] = math.FMA(root, fine.Normals[k][i], e.brownian[k][i])
	}
	coarse.Start[i], coarse.Length[i], coarse.Ends[i] = l.coarseTime, 0, -1
	if ends >= 0 && l.step%e.refinement == 0 {
		coarse.Ends[i] = ends / e.refinement
	} else if ends >= 0 && l.nextJump > l.time {
		return
	}
	if h := l.time - l.coarseTime; h > 0 {
		coarse.Length[i], l.coarseTime = h, l.time
		for k := range e.brownian {
			coarse.Normals[k][i], e.brownian[k][i] = e.brownian[k][i]/math.Sqrt(h), 0
		}
	}
}
