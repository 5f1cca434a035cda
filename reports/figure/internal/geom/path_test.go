package geom

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestSimplifiedStaysClose(t *testing.T) {
	const tolerance = 0.06
	r := rand.New(rand.NewPCG(1, 1))
	for _, step := range []float64{0.001, 0.05} {
		p := Path{{}}
		for i := range 3000 {
			p = append(p, p[i].Add(Pt(step, r.NormFloat64()/10)))
		}
		kept := p.Simplified(tolerance)
		if most := int(4*3000*step/(2*tolerance)) + 4; len(kept) > min(most, 2000) {
			t.Errorf("step %g: %d points are kept", step, len(kept))
		}
		for _, q := range p {
			nearest := math.Inf(1)
			for i := 1; i < len(kept); i++ {
				nearest = min(nearest, distance(q, kept[i-1], kept[i]))
			}
			if nearest > 3*tolerance {
				t.Fatalf("step %g: %v is %g from the simplified path", step, q, nearest)
			}
		}
	}
}
