package levy

import (
	"testing"

	"mcexp/numerics/random"
)

func BenchmarkIncrements(b *testing.B) {
	for _, name := range []string{"merton", "subordinated", "cgmy 0.5"} {
		for step, h := range map[string]float64{"year": 1, "day": 1.0 / 256} {
			b.Run(name+"/"+step, func(b *testing.B) {
				d, _ := examples[name].Driver(false, true)
				x := make([]float64, 256)
				for i := 0; b.Loop(); i++ {
					d.Increments(x, random.Stream{}, 0, i, h)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(x)), "ns/path")
			})
		}
	}
}
