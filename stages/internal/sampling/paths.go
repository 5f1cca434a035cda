package sampling

import (
	"context"
	"maps"
	"slices"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/path"
	"mcexp/numerics/program"
	"mcexp/numerics/random"
	"mcexp/numerics/scheme"
	"mcexp/numerics/sde"
	"mcexp/results"
	"mcexp/stages/stage"
)

var pathsKind = &stage.Kind{Name: "sample_paths", Version: 1}

var pathFields = []results.Field{
	{Name: "path", Type: results.Int, Help: "The number of the path, from 1."},
	stage.Level,
	{Name: "time", Help: "A grid point. A column follows for each state of the model, under its name."},
}

// Paths lists simulated paths.
type Paths struct {
	Paths       int        `attr:"paths" default:"1" range:"[1,inf)" help:"The number of paths."`
	Steps       int        `attr:"steps" range:"[1,inf)" help:"The number of time steps on level 0."`
	Maturity    *float64   `attr:"maturity,optional" range:"[1e-12,1e6]" help:"The end of the paths. By default it is the payoff's maturity, or 1 if the study has no payoff."`
	Levels      int        `attr:"levels" default:"0" range:"[0,22]" help:"The finest level. Each level fills in the Brownian motion of the one before by a bridge."`
	Refinement  int        `attr:"refinement" default:"2" range:"[2,4194304]" help:"The number of steps into which a level splits each step."`
	Where       *expr.Node `attr:"where,optional" help:"List the first paths that meet this condition on the finest level. A state's name is its final value; minimum(x), maximum(x) and average(x) read the grid points."`
	WhereCoarse *expr.Node `attr:"where_coarse,optional" help:"A further condition, on the level before the finest."`
	Search      int64      `attr:"search" default:"100000" range:"[1,1e9]" help:"The most paths to try against the conditions."`
}

// Kind names the algorithm.
func (Paths) Kind() *stage.Kind { return pathsKind }

// Columns declares the table.
func (Paths) Columns(p stage.Problem) []results.Field {
	fields := slices.Clone(pathFields)
	if p.Model == nil {
		return fields
	}
	if sys, err := p.Model.System(); err == nil { // Check reports an error
		for _, name := range varying(sys) {
			fields = append(fields, results.Field{Name: name, Help: "A state of the model."})
		}
	}
	return fields
}

// varying returns the names of the states, and of whatever else moves with them.
func varying(sys *sde.System) []string {
	var names []string
	for _, x := range sys.States {
		names = append(names, x.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(sys.Names)) {
		if !sde.Constant(sys.Names[name]) && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return name[0] == '#' })
}

// Check refuses paths that cannot be made or held.
func (e Paths) Check(p stage.Problem) error {
	_, _, err := e.open(p)
	return err
}

// open returns the simulation, whose first observables are the columns, and the
// conditions on it.
func (e Paths) open(p stage.Problem) (*nested, []condition, error) {
	if p.Model == nil {
		return nil, nil, spec.Errorf("", "sample paths need a model").Fix("add model to the study")
	}
	step, err := scheme.On(p.Scheme, p.Model)
	if err != nil {
		return nil, nil, err
	}
	if step.Clock != nil {
		return nil, nil, spec.Errorf("", "each path of this scheme has a grid of its own").In("scheme").Fix("use jump_paths, or the euler or exact scheme")
	}
	if e.Levels > 0 && len(step.System.Drivers) > 0 {
		return nil, nil, spec.Errorf("levels", "a bridge refines a Brownian motion, but not the model's jumps").In("estimator").Fix("remove levels")
	}
	if e.Levels == 0 && e.WhereCoarse != nil {
		return nil, nil, spec.Errorf("where_coarse", "there is no coarser level").In("estimator").Fix("set levels = 1, or use where")
	}
	n := &nested{step: step, stream: p.Stream(random.Pricing)}
	scope := step.System.Scope()
	for _, f := range e.Columns(p)[len(pathFields):] {
		if slices.Contains(fieldNames(pathFields), f.Name) {
			return nil, nil, spec.Errorf("", "the state %q has the name of a column of sample paths", f.Name).In("model").Fix("rename the state")
		}
		n.observables = append(n.observables, scope[f.Name])
	}
	var conditions []condition
	for _, c := range []condition{{attr: "where", formula: e.Where, level: e.Levels}, {attr: "where_coarse", formula: e.WhereCoarse, level: e.Levels - 1}} {
		if c.formula != nil {
			if err := c.observe(n, scope); err != nil {
				return nil, nil, spec.Blame("estimator", err)
			}
			conditions = append(conditions, c)
		}
	}
	n.grids, err = e.grids(p, step.System, len(pathFields)+len(n.observables)+step.System.Noises())
	return n, conditions, err
}

// grids returns the grid of each level, if its points can hold so many numbers.
func (e Paths) grids(p stage.Problem, sys *sde.System, numbers int) ([]path.Grid, error) {
	maturity, dates := 1.0, []float64(nil)
	if p.Payoff != nil {
		maturity, dates = p.Payoff.Horizon()
	}
	if e.Maturity != nil {
		maturity = *e.Maturity
	}
	dates = slices.Concat(dates, sys.GridDates(maturity))
	grids, room := []path.Grid{path.NewGrid(maturity, min(e.Steps, maxNumbers), dates)}, maxNumbers/numbers/e.Paths
	for {
		finest := grids[len(grids)-1]
		room -= finest.Steps() + 1
		if room < 0 {
			return nil, spec.Errorf("steps", "the paths would hold more than the limit of %d numbers", maxNumbers).In("estimator").
				Fix("use fewer paths, steps or levels")
		}
		if len(grids) > e.Levels {
			return grids, nil
		}
		grids = append(grids, finest.Refine(e.Refinement))
	}
}

// Run returns a row for each path, level and grid point.
func (e Paths) Run(ctx context.Context, _ stage.Env, p stage.Problem) (*results.Table, error) {
	n, conditions, err := e.open(p)
	if err != nil {
		return nil, err
	}
	t, tries := results.NewTable(e.Columns(p)...), e.Paths
	if conditions != nil {
		tries = int(e.Search)
	}
	finest := n.grids[e.Levels].Steps() + 1
	width := max(1, min(program.Lanes, maxNumbers/4/finest/(len(n.observables)+n.step.System.Noises())))
	found := 0
	for first := 0; first < tries && found < e.Paths; first += width {
		count := min(width, tries-first)
		traces, err := n.simulate(ctx, uint64(first), count)
		if err != nil {
			return nil, err
		}
		for j := 0; j < count && found < e.Paths; j++ {
			if !slices.ContainsFunc(conditions, func(c condition) bool { return !c.met(traces[c.level][j]) }) {
				appendPath(t, n.grids, traces, first, j)
				found++
			}
		}
	}
	if found < e.Paths {
		return nil, spec.Errorf("search", "only %d of the first %d paths meet the condition, and %d are asked for", found, tries, e.Paths).
			In("estimator").Fix("raise search, or loosen the condition")
	}
	return t, nil
}

func appendPath(t *results.Table, grids []path.Grid, traces [][]trace, first, j int) {
	row := make([]float64, len(t.Columns))
	for level, grid := range grids {
		for i := range grid.Steps() + 1 {
			copy(row, []float64{float64(first + j + 1), float64(level), timeAt(grid, i)})
			for k := range row[len(pathFields):] {
				row[len(pathFields)+k] = traces[level][j][k][i]
			}
			t.AppendNumbers(row...)
		}
	}
}
