package path

import (
	"mcexp/numerics/brownian"
	"mcexp/numerics/qmc"
	"mcexp/numerics/random"
	"mcexp/numerics/vec"
)

// Source supplies the random inputs of a kernel. It is for one goroutine.
type Source struct {
	Stream random.Stream
	// Points, if set, replace the stream for the Brownian increments. Coordinate
	// i·Noises + k is the i-th most important one of Brownian motion k.
	Points qmc.Points
	Noises int

	plan       *brownian.Plan
	normals    [][]float64
	increments [][][]float64 // by Brownian motion and piece
	count      int
}

// Construct makes the source build each Brownian path from its Points in the
// given way, and not piece by piece. No block has more than lanes paths.
func (s *Source) Construct(c brownian.Construction, times []float64, lanes int) (err error) {
	blocks := func() [][]float64 {
		all, rows := make([]float64, len(times)*lanes), make([][]float64, len(times))
		for i := range rows {
			rows[i] = all[i*lanes:][:lanes]
		}
		return rows
	}
	s.plan, err = brownian.New(c, times)
	s.normals = blocks()
	for range s.Noises {
		s.increments = append(s.increments, blocks())
	}
	return err
}

func (s *Source) prepare(first uint64, count int) {
	s.count = count
	for k, increments := range s.increments {
		for i := range increments {
			s.normals[i], increments[i] = s.normals[i][:count], increments[i][:count]
			z := s.normals[i]
			s.normal(z, first, i, k)
		}
		s.plan.Apply(increments, s.normals)
	}
}

func (s *Source) normal(dst []float64, first uint64, piece, noise int) {
	s.Points.Fill(dst[:s.count], first, piece*s.Noises+noise)
	vec.NormInv(dst[:s.count], dst[:s.count])
}

// address returns the draw of an input in a step. Each use has a run of its
// own, with one draw for each piece of the grid.
func (g *Graph) address(in input, step int) int {
	pieces := len(g.cuts) - 1
	if in.kind == kindJump {
		return step*pieces + in.piece
	}
	return ((in.index*int(kinds)+int(in.kind))*g.grid.Steps()+step)*pieces + in.piece
}

// draw fills the inputs that a routine reads in step i.
func (k *Kernel) draw(routine int, s *Source, first uint64, i int) {
	g := k.graph
	for _, f := range k.feeds[routine] {
		stream, piece := s.Stream, i*(len(g.cuts)-1)+f.piece
		stream.Level += f.copy
		switch {
		case f.kind == kindIncrement && s.plan != nil:
			copy(f.dst, s.increments[f.index][piece])
		case f.kind == kindIncrement && s.Points != nil:
			s.normal(f.dst, first, piece, f.index)
		case f.kind == kindJump:
			h := *k.h * g.fraction(g.cuts[f.piece+1]-g.cuts[f.piece])
			g.drivers[f.variant][f.index].Increments(f.dst, driverStream(stream, f.index), first, piece, h)
		case f.kind == kindCoin || f.kind == kindExtreme:
			stream.Uniforms(f.dst, first, g.address(f.input, i))
		default:
			stream.Normals(f.dst, first, g.address(f.input, i))
		}
	}
}

// driverStream returns the stream of the i-th driver of the paths on s. The
// purpose and the driver go into the generator's key.
func driverStream(s random.Stream, i int) random.Stream {
	s.Seed += (uint64(i)<<8 | uint64(s.Purpose)) * 0x9e3779b97f4a7c15
	s.Purpose = random.Jumps
	return s
}
