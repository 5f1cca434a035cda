package jumps

import (
	"context"

	"mcexp/internal/spec"
	"mcexp/numerics/levy"
	"mcexp/numerics/model"
	"mcexp/numerics/wienerhopf"
	"mcexp/results"
	"mcexp/stages/stage"
)

var rootsKind = &stage.Kind{Name: "wiener_hopf_roots", Version: 1, Uses: []*stage.Kind{stage.Engine}}

// Factorisation holds what the users of Wiener-Hopf factors share.
type Factorisation struct {
	Roots int `attr:"roots" default:"64" range:"[4,1024]" help:"The number of roots that are kept exactly, where there are infinitely many. Later ones are merged in groups, with an error that falls at least as the square of this."`
}

// Roots is the stage that factorises a model at an exponential time.
type Roots struct {
	Model model.Model
	Rate  float64
	Factorisation
}

// meromorphic returns the log return of a model whose factors are known.
func meromorphic(m model.Model) (levy.Process, wienerhopf.Process, error) {
	process, ok := levy.Of(m)
	if !ok {
		return process, wienerhopf.Process{}, spec.Errorf("", "the Wiener-Hopf method needs a model whose log price is a Lévy process").In("model").
			Fix("use beta, hyper_exponential, kou or black_scholes with one asset")
	}
	p, err := process.Meromorphic()
	return process, p, err
}

// Kind names the algorithm.
func (Roots) Kind() *stage.Kind { return rootsKind }

// Run returns a row per term.
func (r Roots) Run(context.Context, stage.Env) (*results.Table, error) {
	_, p, err := meromorphic(r.Model)
	if err != nil {
		return nil, err
	}
	t := results.NewTable(results.Field{Name: "up", Type: results.Bool}, results.Field{Name: "root"}, results.Field{Name: "pole"}, results.Field{Name: "weight"})
	f := p.Factorise(r.Rate, r.Roots)
	for up, factor := range []wienerhopf.Factor{f.Down, f.Up} {
		for _, term := range factor {
			t.AppendNumbers(float64(up), term.Root, term.Pole, term.Weight)
		}
	}
	return t, nil
}

// factors asks for the stage's result.
func (r Roots) factors(ctx context.Context, env stage.Env) (wienerhopf.Factors, error) {
	tables, err := env.Need(ctx, r)
	if err != nil {
		return wienerhopf.Factors{}, err
	}
	var sides [2]wienerhopf.Factor
	root, pole, weight := tables[0].Numbers("root"), tables[0].Numbers("pole"), tables[0].Numbers("weight")
	for i, up := range tables[0].Numbers("up") {
		sides[int(up)] = append(sides[int(up)], wienerhopf.Term{Root: root[i], Pole: pole[i], Weight: weight[i]})
	}
	return wienerhopf.Factors{Down: sides[0], Up: sides[1]}, nil
}
