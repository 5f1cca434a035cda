package levy

import "math"

// sizeTable samples jump sizes exactly, by rejection from a staircase above the
// density. Each bin has a box that lies below the density, and a lid that
// straddles it. Most jumps fall in a box, and take one uniform number.
type sizeTable []piece

type piece struct {
	from, to    float64 // the areas of the pieces before it, and up to it
	left, width float64
	sign        float64
	// A lid has a density to test against, between two heights.
	density     func(float64) float64
	bottom, top float64
}

// add appends the bins of one side.
func (t *sizeTable) add(s side, edges []float64) {
	push := func(p piece) {
		if len(*t) > 0 {
			p.from = (*t)[len(*t)-1].to
		}
		p.to = math.FMA(p.width, p.top-p.bottom, p.from)
		if p.to > p.from {
			*t = append(*t, p)
		}
	}
	density := s.density
	left, top := edges[0], density(edges[0])
	for i, end := range edges[1:] {
		parts := 1.0
		if i < 32 { // where nearly all jumps fall, narrow bins make lids rare
			parts = 8
		}
		for ; parts > 0; parts-- {
			width := (end - left) / parts
			bottom := density(left + width)
			push(piece{left: left, width: width, sign: s.sign, top: bottom})
			push(piece{left: left, width: width, sign: s.sign, density: density, bottom: bottom, top: top})
			left, top = left+width, bottom
		}
	}
}

// sampler returns a function that draws one size. A guide table starts each
// search beside its piece.
func (t sizeTable) sampler() func(float64, uniforms) float64 {
	if len(t) == 0 {
		return func(float64, uniforms) float64 { return 0 }
	}
	const guides = 2048
	var guide [guides]int32
	total, i := t[len(t)-1].to, 0
	for g := range guide {
		for t[i].to <= float64(g)/guides*total {
			i++
		}
		guide[g] = int32(i)
	}
	return func(u float64, more uniforms) float64 {
		for ; ; u = more.Uniform() {
			area, i := float64(u*total), guide[int(u*guides)]
			for t[i].to < area {
				i++
			}
			p := &t[i]
			x := math.FMA((area-p.from)/(p.to-p.from), p.width, p.left)
			if p.density == nil || math.FMA(more.Uniform(), p.top-p.bottom, p.bottom) < p.density(x) {
				return p.sign * x
			}
		}
	}
}
