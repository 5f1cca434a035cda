package montecarlo

import (
	"context"
	"reflect"
	"strings"
	"testing"

	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/payoff"
	"mcexp/numerics/scheme"
	"mcexp/stages/stage"
)

func TestPathsAllocateNothing(t *testing.T) {
	for _, s := range []Sampling{plain, sobol} {
		e := Levels{Levels: 3, Paths: 1000, Ladder: ladder(s)}
		b, _ := e.Batches(problem(heston, barrier(put, "up_and_in", path.Bridge), scheme.Milstein{}))[3].(batch)
		allocations := func(blocks uint64) float64 {
			b.Count, b.Simulation.Randomizations = 256*blocks, 1
			return testing.AllocsPerRun(5, func() {
				if _, err := b.Run(context.Background(), stage.Direct{}); err != nil {
					t.Fatal(err)
				}
			})
		}
		// Building the maps of a graph varies by a few allocations.
		if few, many := allocations(1), allocations(200); many > few+50 {
			t.Errorf("sequence %q: %g allocations for one block, and %g for 200", s.Sequence, few, many)
		}
	}
}

// Sharing a pass must not change a bit, or results would depend on the cache.
func TestPassDoesNotChangeResults(t *testing.T) {
	var batches []stage.Batch
	for _, p := range []payoff.Payoff{
		call, asian, payoff.Asian{Option: put, Treatment: path.Bridge}, barrier(put, "up_and_in", path.Bridge),
		payoff.Lookback{Term: oneYear, Factor: 1, Treatment: path.Bridge}, payoff.Digital{Option: put, Cash: 1},
	} {
		batches = append(batches, Levels{Levels: 2, Paths: 1000, Ladder: ladder(plain)}.Batches(problem(heston, p, scheme.Milstein{}))[2])
	}
	together, err := batches[0].RunAll(context.Background(), stage.Direct{}, batches)
	if err != nil {
		t.Fatal(err)
	}
	for i, b := range batches {
		if alone, err := b.Run(context.Background(), stage.Direct{}); err != nil || !reflect.DeepEqual(alone, together[i]) || !reflect.DeepEqual(b.Pass(), batches[0].Pass()) {
			t.Errorf("batch %d: alone %v, together %v, %v", i, alone, together[i], err)
		}
	}
}

func TestBrokenPathsAreNamed(t *testing.T) {
	root := equations(state("X", 0.01, expr.Zero, expr.Sqrt(x)))
	for want, p := range map[string]stage.Problem{
		"state X of the model became NaN or infinite in step 2 of 8": problem(root, formula(expr.Positive(x)), nil),
		"the payoff is NaN": problem(blackScholes, formula(expr.Positive(expr.Log(expr.Sub(expr.Var("S"), expr.Const(100))))), nil),
		"moments overflow":  problem(blackScholes, formula(expr.Exp(expr.Scale(2, expr.Var("S")))), nil),
	} {
		if _, err := try(MonteCarlo{average(1000, 8, plain)}, p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
