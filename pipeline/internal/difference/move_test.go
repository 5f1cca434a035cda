package difference

import (
	"math"
	"math/rand/v2"
	"testing"

	"mcexp/results"
)

func TestKinds(t *testing.T) {
	const header = "estimate,std_error,kurtosis,reference\n"
	for _, c := range []struct {
		name, old, now string
		reseeded       bool
		want           Kind
		stdErrors      float64
	}{
		{"three and four make five", "10,0.3,3,9", "11,0.4,3,9", false, Noise, 2},
		{"ten standard errors", "10,0.3,3,9", "15,0.4,3,9", true, Changed, 10},
		{"a last digit", "10,0,,9", "10.000000000000002,0,,9", false, Rounding, 0},
		{"a tiny number that doubles", "1e-20,0,,9", "2e-20,0,,9", false, Changed, 0},
		{"an exact number", "10,0,,9", "10.001,0,,9", false, Changed, 0},
		{"a quantizer from another seed", "10,0,,9", "10.001,0,,9", true, Untested, 0},
		{"a sample's kurtosis", "10,0.3,3,9", "10,0.3,4,9", false, Untested, 0},
		{"an exact reference of a sample", "10,0.3,3,9", "10,0.3,3,9.001", true, Changed, 0},
		{"one replicate, reseeded", "10,,3,9", "11,,3,9", true, Untested, 0},
		{"one replicate, on its seed", "10,,3,9", "11,,3,9", false, Changed, 0},
		{"an estimate that goes missing", "10,0.3,3,9", ",0.3,3,9", true, Changed, 0},
		{"an estimate that blows up", "10,0.3,3,9", "+Inf,+Inf,3,9", true, Changed, 0},
		{"a cell that fills", "10,0.3,,9", "10,0.3,3,9", false, Added, 0},
		{"a lost row", "10,0.3,3,9\n10,0.3,3,9", "10,0.3,3,9", false, Changed, 0},
	} {
		part := func(rows string) []Part {
			return []Part{{Table: DecodeCSV([]byte(header + rows)), Reseeded: c.reseeded}}
		}
		moves := Block("study.s", part(c.old), part(c.now))
		Judge(moves, Limit(1))
		if len(moves) == 0 || Gravest(moves) != c.want || math.Abs(moves[0].StdErrors-c.stdErrors) > 1e-12 {
			t.Errorf("%s: got %+v, want %v", c.name, moves, c.want)
		}
	}
}

func TestLimitAllowsForTheNumberOfEstimates(t *testing.T) {
	if got := Limit(1); math.Abs(got-3.2905) > 1e-4 {
		t.Errorf("the two-sided 0.1%% point of the normal law is 3.2905, not %v", got)
	}
	const n = 5000
	random := rand.New(rand.NewPCG(1, 2))
	sample := func() []Part {
		table := results.NewTable(results.Field{Name: "estimate"}, results.Field{Name: "std_error"})
		for range n {
			table.AppendNumbers(random.NormFloat64(), 1)
		}
		return []Part{{Table: table}}
	}
	moves := Block("study.s", sample(), sample())
	Judge(moves, Limit(n))
	if Gravest(moves) != Noise {
		t.Errorf("noise gave %s", Summary(moves))
	}
	Judge(moves, Limit(1))
	if Gravest(moves) != Changed {
		t.Errorf("the limit for one estimate should be too tight for %d", n)
	}
}
