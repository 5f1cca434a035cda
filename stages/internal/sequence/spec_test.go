package sequence

import (
	"errors"
	"strings"
	"testing"

	"mcexp/internal/spec"
	"mcexp/numerics/random"
	"mcexp/stages/stage"
)

func TestRefusalsNameTheCause(t *testing.T) {
	for _, c := range []struct {
		spec       Spec
		dimensions int
		points     int64
		want       string
	}{
		{Spec{Sequence: "sobol"}, 21202, 0, "needs 21202 dimensions, and the sobol sequence has 21201"},
		{Spec{Sequence: "van_der_corput"}, 2, 0, `use sequence = "sobol"`},
		{Spec{Sequence: "lattice"}, 2, 1 << 32, "at most 4294967295 points"},
		{Spec{Sequence: "lattice", Randomization: "scramble"}, 2, 0, "destroy a lattice"},
		{Spec{Sequence: "random", Randomization: "none"}, 2, 0, "random already"},
		{Spec{Sequence: "sobol", Strata: 4}, 2, 8, "no strata"},
		{Spec{Sequence: "stratified", Strata: 3}, 2, 8, "do not fill 3 strata"},
		{Spec{Sequence: "latin_hypercube"}, 2, 0, "number in advance"},
	} {
		var refusal *spec.Error
		if err := c.spec.Check(c.dimensions, c.points); !errors.As(err, &refusal) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v, want %q", c.spec, err, c.want)
		}
	}
}

// A level of a multilevel run must not depend on how many dimensions the finest has.
func TestCoordinatesDoNotDependOnTheDimensions(t *testing.T) {
	for _, name := range []string{"random", "stratified", "latin_hypercube", "halton", "sobol", "lattice"} {
		var got [2][8]float64
		for i, dimensions := range []int{17, 40} {
			points, err := Spec{Sequence: name}.Open(t.Context(), stage.Direct{}, dimensions, 8, random.Stream{Seed: 1})
			if err != nil {
				t.Fatal(err)
			}
			points.Fill(got[i][:], 0, 16)
		}
		if got[0] != got[1] {
			t.Errorf("%s: %v", name, got)
		}
	}
}
