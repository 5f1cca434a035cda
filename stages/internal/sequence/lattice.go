package sequence

import (
	"context"
	"math/bits"

	"mcexp/numerics/qmc"
	"mcexp/results"
	"mcexp/stages/stage"
)

var latticeKind = &stage.Kind{Name: "lattice_search", Version: 1}

// LatticeSearch extends the generator of a lattice sequence.
type LatticeSearch struct {
	Known      []uint32
	Dimensions int
}

// Kind names the algorithm.
func (LatticeSearch) Kind() *stage.Kind { return latticeKind }

// Run returns a row for each component.
func (l LatticeSearch) Run(ctx context.Context, _ stage.Env) (*results.Table, error) {
	z, err := qmc.ExtendLattice(ctx, l.Known, l.Dimensions)
	if err != nil {
		return nil, err
	}
	t := results.NewTable(results.Field{Name: "component", Type: results.Int})
	for _, c := range z {
		t.AppendNumbers(float64(c))
	}
	return t, nil
}

// generator asks for few distinct searches: one for the costly leading
// components, which all lattices share, and one up to a power of two.
func generator(ctx context.Context, env stage.Env, dimensions int) ([]uint32, error) {
	z := []uint32{1}
	for _, size := range []int{qmc.LeadingComponents, 1 << bits.Len(uint(dimensions-1))} {
		if len(z) >= dimensions {
			break
		}
		tables, err := env.Need(ctx, LatticeSearch{Known: z, Dimensions: size})
		if err != nil {
			return nil, err
		}
		z = make([]uint32, size)
		for j, c := range tables[0].Numbers("component") {
			z[j] = uint32(c)
		}
	}
	return z[:dimensions], nil
}
