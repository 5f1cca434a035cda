package path

import (
	"math"

	"mcexp/numerics/portable"
	"mcexp/numerics/program"
	"mcexp/numerics/random"
	"mcexp/numerics/sde"
)

// On a jump-adapted clock each path has a grid of its own: the fixed one, and
// its jump times. A block of paths moves in rounds. In one round a path takes a
// step to its next grid point or jump time, or else makes its jump, which is a
// step of length 0. A path with nothing to do waits, by a step of length 0
// without a jump.

// timeline is what the legs of one clock read in a round, for each path.
type timeline struct {
	// units is the length of the legs' steps, in those of Graph.cuts.
	units         int
	start, length []float64
	// tick is 1 where the round ends one of the legs' own fixed steps.
	tick      []float64
	normals   [][]float64 // ΔW_k/√length
	jumps     [][]float64 // by driver
	schedules []laneSchedule

	// A coarse leg waits at the grid points of finer ones. These hold the time
	// that it has reached, and the Brownian increments since then.
	reached [program.Lanes]float64
	pending [][program.Lanes]float64
}

// laneSchedule is a schedule with a value for each path.
type laneSchedule struct {
	schedule
	lanes []float64
}

// arrivals draws the jumps and the Brownian path of a block, for the timelines
// that share them.
type arrivals struct {
	graph     *Graph
	fine      Grid // the graph's grid, in units
	jumps     []sde.Arrivals
	intensity float64 // of all jumps together
	copy      int
	timelines []*timeline

	lanes   [program.Lanes]lane
	normals [][]float64
	// rest is what remains of the Brownian increment over the present piece,
	// where a point set has fixed that.
	rest [][program.Lanes]float64
	// ended has the step of the grid that each path ended in this round, or −1.
	ended [program.Lanes]int
}

// lane is the progress of one path.
type lane struct {
	sequence           random.Sequence
	time               float64
	piece              int
	pieceEnd, nextJump float64
}

// wait returns the exponential time to a path's next jump.
func (a *arrivals) wait(l *lane) float64 { return -portable.Log(l.sequence.Uniform()) / a.intensity }

// end returns the end of a piece in units and in time, which is +Inf after the
// last piece.
func (a *arrivals) end(piece int) (units int, t float64) {
	g := a.graph
	pieces := len(g.cuts) - 1
	switch units = piece/pieces*g.unit + g.cuts[piece%pieces+1]; {
	case units > a.fine.Steps():
		return units, math.Inf(1)
	case units == a.fine.Steps():
		return units, a.fine.Maturity()
	}
	t, _ = a.fine.At(units)
	return units, t
}

func (a *arrivals) stream(s *Source) random.Stream {
	stream := s.Stream
	stream.Level += a.copy
	return stream
}

// reset puts count paths at time 0.
func (a *arrivals) reset(s *Source, first uint64, count int) {
	for i := range count {
		l := &a.lanes[i]
		*l = lane{sequence: a.stream(s).Path(first + uint64(i)), piece: -1}
		l.nextJump = a.wait(l)
		a.nextPiece(s, i)
	}
	for _, t := range a.timelines {
		clear(t.reached[:])
		clear(t.pending)
	}
}

func (a *arrivals) nextPiece(s *Source, i int) {
	l := &a.lanes[i]
	l.piece++
	_, l.pieceEnd = a.end(l.piece)
	if math.IsInf(l.pieceEnd, 1) {
		return
	}
	for k, increments := range s.increments {
		a.rest[k][i] = math.Sqrt(l.pieceEnd-l.time) * increments[l.piece][i]
	}
}

// plan sets up a round, and reports whether any path has something left to do.
func (a *arrivals) plan(s *Source, first uint64, count, round int) bool {
	for _, t := range a.timelines {
		for _, sizes := range t.jumps {
			clear(sizes)
		}
	}
	for k, z := range a.normals {
		a.stream(s).Normals(z, first, round*len(a.normals)+k)
	}
	moving := false
	for i := range count {
		moving = moving || !math.IsInf(a.lanes[i].pieceEnd, 1)
		a.planPath(s, i)
	}
	for _, t := range a.timelines {
		for _, due := range t.schedules {
			for i, step := range a.ended[:count] {
				due.lanes[i] = due.at(step)
			}
		}
	}
	return moving
}

func (a *arrivals) planPath(s *Source, i int) {
	l := &a.lanes[i]
	start, arrived := l.time, 0 // the grid point reached, in units
	switch {
	case math.IsInf(l.pieceEnd, 1):
	case l.nextJump <= l.time:
		a.jump(i)
	case l.nextJump < l.pieceEnd:
		l.time = l.nextJump
	default:
		l.time = l.pieceEnd
		arrived, _ = a.end(l.piece)
	}
	if s.increments != nil && l.time > start {
		a.bridge(i, l.time-start, l.pieceEnd-start)
	}
	a.ended[i] = -1
	if arrived > 0 {
		a.nextPiece(s, i)
		if arrived%a.graph.unit == 0 {
			a.ended[i] = arrived/a.graph.unit - 1
		}
	}
	for _, t := range a.timelines {
		a.follow(t, i, start, arrived)
	}
}

// bridge makes path i's normals those of a Brownian bridge. With an increment R
// left to go in time L, the next h of it is R·h/L + √(h·(L − h)/L)·Z.
func (a *arrivals) bridge(i int, h, left float64) {
	share := h / left
	for k, z := range a.normals {
		w := math.FMA(math.Sqrt(h*(1-share)), z[i], share*a.rest[k][i])
		z[i], a.rest[k][i] = w/math.Sqrt(h), a.rest[k][i]-w
	}
}

// jump draws the driver and the size of path i's jump, and the time of its next.
func (a *arrivals) jump(i int) {
	l, d := &a.lanes[i], 0
	if len(a.jumps) > 1 {
		for u := float64(l.sequence.Uniform() * a.intensity); d < len(a.jumps)-1 && u >= a.jumps[d].Intensity; d++ {
			u -= a.jumps[d].Intensity
		}
	}
	size := a.jumps[d].Size(&l.sequence)
	for _, t := range a.timelines {
		t.jumps[d][i] = size
	}
	l.nextJump += a.wait(l)
}

// follow moves a timeline up to path i, unless the path has come to a grid
// point that only finer legs have, with no jump there.
func (a *arrivals) follow(t *timeline, i int, start float64, arrived int) {
	l, own := &a.lanes[i], arrived > 0 && arrived%t.units == 0
	t.tick[i] = 0
	if own {
		t.tick[i] = 1
	}
	if t.units == 1 { // the finest legs take every step as it is
		t.start[i], t.length[i] = start, l.time-start
		for k, z := range a.normals {
			t.normals[k][i] = z[i]
		}
		return
	}
	root := math.Sqrt(l.time - start)
	for k, z := range a.normals {
		t.pending[k][i] = math.FMA(root, z[i], t.pending[k][i])
	}
	t.start[i], t.length[i] = t.reached[i], 0
	h := l.time - t.reached[i]
	if h == 0 || arrived > 0 && !own && l.nextJump > l.time {
		return
	}
	t.length[i], t.reached[i] = h, l.time
	for k := range t.pending {
		t.normals[k][i], t.pending[k][i] = t.pending[k][i]/math.Sqrt(h), 0
	}
}
