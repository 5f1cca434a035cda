package stopping

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"

	"mcexp/internal/spec"
	"mcexp/numerics/exercise"
	"mcexp/numerics/portable"
	"mcexp/numerics/quantize"
	"mcexp/numerics/random"
	"mcexp/results"
	"mcexp/stages/stage"
)

var quantizationKind = &stage.Kind{Name: "quantization", Version: 2, Uses: []*stage.Kind{gridKind, transitionsKind}}

// coarsening is the ratio of the tree's size to that of a second tree, whose
// value shows the error.
const coarsening = 4

// Quantization is backward induction on a quantization tree.
type Quantization struct {
	Points            int                `attr:"points" default:"200" range:"[8,20000]" help:"The number of points in the largest grid."`
	Sizes             string             `attr:"sizes" default:"optimal" choices:"optimal,equal" help:"Whether dates on which the factors have spread less get fewer points."`
	Order             *int               `attr:"order,optional" range:"[0,1]" help:"Whether the value is constant (0) or affine (1) in each cell. By default it is 1 for an option; a swing has only 0."`
	Steps             int                `attr:"steps,optional" range:"[1,100000]" help:"For an american payoff, the number of exercise dates after time 0; by default 50."`
	Extrapolate       bool               `attr:"extrapolate" default:"false" help:"For an american payoff, remove the error of order 1/steps by comparing with exercise on every second date."`
	EuropeanPoints    *int               `attr:"european_points,optional" range:"[0,65536]" help:"The size of the cubature for an option's control variate, its European value; rounded up to a multiple of 256. By default it is 256 in one dimension and 1024 in more. With 0 there is no control."`
	Transitions       quantize.Departure `attr:"transitions,optional" choices:"cells,spray" help:"Whether a step starts anywhere in a cell, or at its point. By default it is spray for order 0 in several dimensions, and otherwise cells."`
	GridSamples       int                `attr:"grid_samples" default:"1000" range:"[32,1e7]" help:"In several dimensions, the samples for each point that optimise a grid."`
	TransitionSamples int                `attr:"transition_samples" default:"256" range:"[16,1e7]" help:"In several dimensions, the samples for each point that estimate its transition weights."`
}

// Kind implements stage.Estimator.
func (Quantization) Kind() *stage.Kind { return quantizationKind }

// Columns implements stage.Estimator.
func (Quantization) Columns(p stage.Problem) []results.Field {
	fields := []results.Field{
		stage.Estimate, {Name: stage.StdError.Name, Help: "Always 0. In several dimensions, replicates show the noise of the grids and weights."},
		stage.Bias, stage.Steps, stage.Cost,
		{Name: "setup_cost", Help: "The part of the cost that built grids and weights, which other contracts share."},
	}
	if _, swing := p.Payoff.(exercise.Swing); swing {
		return fields
	}
	delta := results.Field{Name: "delta", Help: "An option's hedge at time 0; delta1, delta2 and so on for several assets."}
	if p.Model != nil {
		if sys, err := p.Model.System(); err == nil && len(sys.Assets) != 1 {
			for i := range sys.Assets {
				fields = append(fields, results.Field{Name: delta.Name + strconv.Itoa(i+1), Help: delta.Help})
			}
			return fields
		}
	}
	return append(fields, delta)
}

func (e Quantization) order(g *exercise.Gaussian) int {
	switch {
	case e.Order != nil:
		return *e.Order
	case g.Swing != nil || e.Transitions == quantize.Spray:
		return 0
	}
	return 1
}

// layout returns the grids and weights of a tree with that many points.
func (e Quantization) layout(p stage.Problem, g *exercise.Gaussian, points int) transitions {
	deviations, correlations := g.Shape()
	s := transitions{Correlations: correlations, Departure: cmp.Or(e.Transitions, quantize.Cells), Shifts: e.order(g) * g.Dimension}
	if g.Dimension > 1 {
		s.Pairs, s.Stream = e.TransitionSamples/2, p.Stream(random.Transitions)
		if e.order(g) == 0 {
			s.Departure = cmp.Or(e.Transitions, quantize.Spray)
		}
	}
	for date, size := range quantize.Sizes(g.Dimension, deviations, points) {
		if e.Sizes == "equal" && date > 0 {
			size = points
		}
		s.Grids = append(s.Grids, newGrid(p, g.Dimension, size, "", e.GridSamples))
	}
	return s
}

// Check implements stage.Estimator.
func (e Quantization) Check(p stage.Problem) error {
	g, err := exercise.NewGaussian(p.Model, p.Payoff, e.Steps)
	switch {
	case err != nil:
		return err
	case e.order(g) == 1 && g.Swing != nil:
		return spec.Errorf("order", "a swing has only the recursion of order 0").In("estimator").Fix("remove order")
	case e.order(g) == 1 && e.Transitions == quantize.Spray:
		return spec.Errorf("transitions", "order 1 averages over cells, and spray starts from their points").In("estimator").Fix("remove transitions, or set order = 0")
	case e.Extrapolate && g.American && g.Dates == 1:
		return spec.Errorf("extrapolate", "one date leaves nothing to compare with").In("estimator").Fix("raise steps")
	}
	s, numbers := e.layout(p, g, e.Points), 0.0
	for k, grid := range s.Grids[1:] {
		reached := float64(2 * s.Pairs)
		if rho := s.Correlations[k]; s.Pairs == 0 {
			reached = 3 + float64(3*math.Sqrt(1-float64(rho*rho))*float64(grid.Points))
		}
		// An edge is held twice: in its table and in the tree.
		numbers += float64(float64(grid.Points) * min(reached, float64(grid.Points)) * float64(4+2*s.Shifts))
	}
	if g.Swing != nil {
		_, held := g.Swing.Levels()
		numbers += float64(2 * held * e.Points)
	}
	return fits(numbers, "points", "the tree", "use fewer points, dates or transition_samples")
}

// control returns an option's control variate, or nil.
func (e Quantization) control(ctx context.Context, p stage.Problem, g *exercise.Gaussian) (*exercise.European, error) {
	nodes := min(1024, 256*g.Dimension*g.Dimension)
	if e.EuropeanPoints != nil {
		nodes = (*e.EuropeanPoints + 255) / 256 * 256
	}
	if nodes == 0 || g.Swing != nil {
		return nil, nil
	}
	return g.NewEuropean(ctx, nodes, p.Stream(random.Scrambling))
}

// Run implements stage.Estimator.
func (e Quantization) Run(ctx context.Context, env stage.Env, p stage.Problem) (*results.Table, error) {
	g, err := exercise.NewGaussian(p.Model, p.Payoff, e.Steps)
	if err != nil {
		return nil, err
	}
	var trees [2]*quantize.Tree
	setup := 0.0
	for i, points := range []int{e.Points / coarsening, e.Points} {
		var work float64
		trees[i], work, err = e.layout(p, g, points).needTree(ctx, env)
		if err != nil {
			return nil, err
		}
		setup += work
	}
	control, err := e.control(ctx, p, g)
	if err != nil {
		return nil, err
	}
	var values [2]*exercise.Quantized
	for i, tree := range trees {
		if g.Swing != nil {
			values[i], err = g.Supply(ctx, tree)
		} else {
			values[i], err = g.Stop(ctx, tree, e.order(g), control)
		}
		if err != nil {
			return nil, err
		}
	}
	coarse, fine := values[0], values[1]
	// Bally and Pagès bound the grids' error by N^(−(order+1)/d). That of the dates falls as 1/n.
	estimate, gridBias := fine.Value, math.Abs(fine.Value-coarse.Value)/(portable.Pow(coarsening, float64(e.order(g)+1)/float64(g.Dimension))-1)
	bias := gridBias
	if g.American {
		bias += math.Abs(fine.Value - fine.Halved)
		if e.Extrapolate {
			estimate += fine.Value - fine.Halved
		}
	}
	t := results.NewTable(e.Columns(p)...)
	t.AppendNumbers(slices.Concat([]float64{estimate, 0, bias, float64(g.Dates), setup + fine.Work + coarse.Work, setup}, fine.Hedge)...)
	// A swing may be worth about 0, which on the line is no sign of trouble.
	if (g.Swing == nil || g.Dimension > 1) && gridBias > 0.05*math.Abs(estimate) {
		t.Warnf("the grids are coarse: a quarter of the points gives %.4g, not %.4g; raise points, or use longstaff_schwartz", coarse.Value, fine.Value)
	}
	return t, nil
}
