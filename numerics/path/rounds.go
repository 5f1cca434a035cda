package path

import (
	"fmt"
	"slices"

	"mcexp/numerics/expr"
	"mcexp/numerics/program"
	"mcexp/numerics/random"
	"mcexp/numerics/sde"
)

// clock is the time of the legs that step together. On a fixed grid all legs
// have the zero clock, with the scalars sde.Time and sde.H.
type clock struct {
	// index counts the jump-adapted clocks of a graph, from 1.
	index                int
	steps, copy, variant int
	noises               int
	jumps                []sde.Arrivals
}

// clockOf returns the clock of a leg.
func (g *Graph) clockOf(step *sde.Step, v View) clock {
	if step.Clock == nil {
		return clock{}
	}
	for _, c := range g.clocks {
		if c.steps == v.Steps && c.copy == v.Copy && c.variant == v.Variant {
			return c
		}
	}
	c := clock{len(g.clocks) + 1, v.Steps, v.Copy, v.Variant, step.System.Noises(), step.Clock.Jumps}
	g.clocks = append(g.clocks, c)
	return c
}

func (c clock) adapted() bool { return c.index > 0 }

// scalar returns the clock's own version of a scalar.
func (c clock) scalar(name string) *expr.Node {
	if c.adapted() {
		name = fmt.Sprint(name, " on clock ", c.index)
	}
	return expr.Scalar(name)
}

func (c clock) time() *expr.Node   { return c.scalar(sde.Time.Name()) }
func (c clock) length() *expr.Node { return c.scalar(sde.H.Name()) }

// tick is 1 in a step that ends on a point of the leg's fixed grid.
func (c clock) tick() *expr.Node {
	if !c.adapted() {
		return expr.One
	}
	return c.scalar("#tick")
}

// perPath turns every scalar that a clock sets into a variable of that name.
// Trees are built on scalars first, so they are the same on either clock.
func perPath(routines [][]program.Assign) {
	lanes := expr.Rewrite(func(n *expr.Node) *expr.Node {
		if n.Op() == expr.OpScalar && n.Name() != sde.Parameter.Name() {
			return expr.Var(n.Name())
		}
		return nil
	})
	for _, routine := range routines {
		for i := range routine {
			routine[i].Value = lanes(routine[i].Value)
		}
	}
}

// connectClocks gives each clock a timeline. Clocks of one copy and variant
// share their arrivals.
func (k *Kernel) connectClocks() {
	g := k.graph
	var owners []clock
	for _, c := range g.clocks {
		i := slices.IndexFunc(owners, func(o clock) bool { return o.copy == c.copy && o.variant == c.variant })
		if i < 0 {
			a := &arrivals{graph: g, fine: g.grid.Refine(g.unit), jumps: c.jumps, copy: c.copy, rest: make([][program.Lanes]float64, c.noises)}
			for _, j := range c.jumps {
				a.intensity += j.Intensity
			}
			for range c.noises {
				a.normals = append(a.normals, make([]float64, program.Lanes))
			}
			i, owners, k.arrivals = len(owners), append(owners, c), append(k.arrivals, a)
		}
		k.arrivals[i].timelines = append(k.arrivals[i].timelines, k.timeline(c))
	}
}

func (k *Kernel) timeline(c clock) *timeline {
	g := k.graph
	t := &timeline{
		units: g.unit / c.steps, pending: make([][program.Lanes]float64, c.noises),
		start: k.vector(c.time().Name()), length: k.vector(c.length().Name()), tick: k.vector(c.tick().Name()),
	}
	for i := range c.noises {
		t.normals = append(t.normals, k.vector(c.input(kindIncrement, i).name()))
	}
	for i := range c.jumps {
		t.jumps = append(t.jumps, k.vector(c.input(kindJump, i).name()))
	}
	for name, s := range g.schedules {
		if lanes := k.machine.Vector(name); s.clock == c.index && lanes != nil {
			t.schedules = append(t.schedules, laneSchedule{s, lanes})
		}
	}
	return t
}

// input returns the clock's Brownian increment or jump.
func (c clock) input(k kind, index int) input {
	in := input{kind: k, index: index, piece: c.index, copy: c.copy}
	if k == kindJump {
		in.variant = c.variant
	}
	return in
}

// rounds takes a block of paths to the maturity on their own clocks. The last
// round, in which all of them wait, sets the outputs.
func (k *Kernel) rounds(s *Source, first uint64, count int) {
	for _, a := range k.arrivals {
		a.reset(s, first, count)
	}
	for round := 0; ; round++ {
		moving := false
		for _, a := range k.arrivals {
			moving = a.plan(s, first, count, round) || moving
		}
		if !moving {
			k.round(finish, s.Stream.Branch(round), first)
			return
		}
		k.round(advance, s.Stream.Branch(round), first)
		for _, r := range k.records {
			for i, step := range k.arrivals[0].ended[:count] {
				if dst := r.byStep[step]; dst != nil {
					dst[i] = r.source[i]
				}
			}
		}
	}
}

// round draws the inputs that no clock sets, from a stream that is new in each
// round, and runs a routine.
func (k *Kernel) round(routine int, s random.Stream, first uint64) {
	for _, f := range k.feeds[routine] {
		stream := s
		stream.Level += f.copy
		switch draw := f.index*int(kinds) + int(f.kind); f.kind {
		case kindIncrement, kindJump:
		case kindCoin, kindExtreme:
			stream.Uniforms(f.dst, first, draw)
		default:
			stream.Normals(f.dst, first, draw)
		}
	}
	k.take(routine)
}
