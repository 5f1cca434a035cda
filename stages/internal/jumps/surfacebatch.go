package jumps

import (
	"context"
	"slices"

	"mcexp/numerics/payoff"
	"mcexp/numerics/program"
	"mcexp/numerics/random"
	"mcexp/numerics/vec"
	"mcexp/numerics/wienerhopf"
	"mcexp/results"
	"mcexp/stages/stage"
)

var surfaceBatchKind = &stage.Kind{Name: "wiener_hopf_surface_batch", Version: 1, Uses: []*stage.Kind{rootsKind}}

// SurfaceBatch samples one level's correction for every spot, at each knot of
// the second half of the fine grid. Between its own knots, the coarse payoff is
// interpolated.
type SurfaceBatch struct {
	Roots             Roots
	Payoff            payoff.Payoff
	Spots             []float64
	Steps, Refinement int // the refinement is 0 on level 0
	Stream            random.Stream
	Range             stage.Range
}

// Kind names the algorithm.
func (SurfaceBatch) Kind() *stage.Kind { return surfaceBatchKind }

// Pass implements stage.Batch. The spots share the pass already.
func (b SurfaceBatch) Pass() stage.Stage { return b }

// Work implements stage.Batch.
func (b SurfaceBatch) Work() float64 { return float64(b.Range.Count) * float64(b.Steps) }

// RunAll implements stage.Batch.
func (b SurfaceBatch) RunAll(ctx context.Context, env stage.Env, batches []stage.Batch) ([]*results.Table, error) {
	t, err := b.Run(ctx, env)
	return slices.Repeat([]*results.Table{t}, len(batches)), err
}

// sums has, by knot and then by spot, the sums over paths of the correction, of
// its square, and of its product with that at the knot before. They are
// plain sums, and no statistics.Tally, because published surfaces have their
// rounding.
type sums struct{ plain, square, lagged []float64 }

var sumFields = []results.Field{{Name: "sum"}, {Name: "square"}, {Name: "lagged"}}

func newSums(n int) sums { return sums{make([]float64, n), make([]float64, n), make([]float64, n)} }

func (s sums) columns() [][]float64 { return [][]float64{s.plain, s.square, s.lagged} }

// Run returns the sums.
func (b SurfaceBatch) Run(ctx context.Context, env stage.Env) (*results.Table, error) {
	c, err := newClaim(b.Payoff)
	if err != nil {
		return nil, err
	}
	f, err := b.Roots.factors(ctx, env)
	if err != nil {
		return nil, err
	}
	k := surfaceKernel{SurfaceBatch: b, walk: wienerhopf.NewSampler(f).NewWalk(program.Lanes, b.Steps/2, b.Steps, b.Refinement)}
	k.pricer, err = newPricer(c.amount)
	if err != nil {
		return nil, err
	}
	k.sums, k.rows = newSums(len(k.walk.Fine)*len(b.Spots)), make([]spotRows, len(b.Spots))
	for done := uint64(0); done < b.Range.Count; done += program.Lanes {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		n := int(min(program.Lanes, b.Range.Count-done))
		k.walk.Run(b.Stream, b.Range.First+done, n)
		k.add(n)
	}
	if !vec.Finite(k.sums.square) {
		return nil, errNotFinite()
	}
	t := results.NewTable(sumFields...)
	for i, column := range k.sums.columns() {
		t.Columns[i].Numbers = column
	}
	return t, nil
}

type surfaceKernel struct {
	SurfaceBatch
	walk   *wienerhopf.Walk
	pricer *pricer
	sums   sums
	rows   []spotRows
}

// spotRows holds the corrections at the last two fine knots and the payoffs at
// the last two coarse ones, each under the parity of its index.
type spotRows struct{ correction, coarse [2][program.Lanes]float64 }

var ones = slices.Repeat([]float64{1}, program.Lanes)

// add adds the first n paths of the walk to the sums.
func (k *surfaceKernel) add(n int) {
	priced := 0 // coarse knots
	for j, knot := range k.walk.Fine {
		var before int
		var share float64
		if k.Refinement > 0 {
			before, share = j/k.Refinement, float64(j%k.Refinement)/float64(k.Refinement)
			for ; priced*k.Refinement < j+k.Refinement; priced++ {
				k.pricer.load(k.walk.Coarse[priced])
				for i, spot := range k.Spots {
					copy(k.rows[i].coarse[priced%2][:], k.pricer.from(spot)[0])
				}
			}
		}
		k.pricer.load(knot)
		for i, spot := range k.Spots {
			r, at := &k.rows[i], j*len(k.Spots)+i
			y := r.correction[j%2][:n]
			vec.AXPY(y, share-1, r.coarse[before%2][:n], k.pricer.from(spot)[0][:n])
			if share > 0 {
				vec.AXPY(y, -share, r.coarse[1-before%2][:n], y)
			}
			k.sums.plain[at] += vec.Dot(y, ones[:n])
			k.sums.square[at] += vec.Dot(y, y)
			if j > 0 {
				k.sums.lagged[at] += vec.Dot(y, r.correction[1-j%2][:n])
			}
		}
	}
}
