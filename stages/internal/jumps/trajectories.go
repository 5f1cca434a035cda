package jumps

import (
	"context"
	"math"

	"mcexp/internal/spec"
	"mcexp/numerics/levy"
	"mcexp/numerics/model"
	"mcexp/numerics/portable"
	"mcexp/numerics/random"
	"mcexp/numerics/sde"
	"mcexp/results"
	"mcexp/stages/stage"
)

var trajectoriesKind = &stage.Kind{Name: "jump_paths", Version: 1}

// maxRows bounds the expected size of a table of paths.
const maxRows = 5e6

// Trajectories lists paths of a jump model, jump by jump.
type Trajectories struct {
	Maturity float64 `attr:"maturity" default:"1" range:"(0,1e6]" help:"The end of the paths."`
	Steps    int     `attr:"steps" range:"[1,5000000]" help:"The number of equal steps, apart from the jumps."`
	Paths    int     `attr:"paths" default:"1" range:"[1,5000000]" help:"The number of paths."`
	Method   string  `attr:"method" default:"arrivals" choices:"arrivals,order_statistics,bridge" help:"Add exponential waits; sort a Poisson number of uniform times; or split the last count binomially, which gives the path on the equal steps alone. With the first two, a jump has a row before it and one after it."`
}

// Kind names the algorithm.
func (Trajectories) Kind() *stage.Kind { return trajectoriesKind }

// Columns declares the table.
func (Trajectories) Columns(stage.Problem) []results.Field {
	return []results.Field{
		{Name: "path", Type: results.Int, Help: "The number of the path, from 1."},
		{Name: "time", Help: "The time."},
		{Name: "jumps", Type: results.Int, Help: "The number of jumps so far, which is a Poisson process."},
		{Name: "X", Help: "The log price."},
		{Name: "S", Help: "The price."},
	}
}

// logPrice is the equation of a jump model: its constants, and its jumps.
type logPrice struct {
	initial, drift, variance float64
	jumps                    levy.Compound
}

func newLogPrice(m model.Model) (logPrice, error) {
	if _, ok := m.(levy.Model); !ok {
		return logPrice{}, spec.Errorf("", "jump_paths needs a built-in jump model whose log price is a Lévy process").In("estimator").Fix("give the study one, or use sample_paths")
	}
	sys, err := m.System()
	if err != nil {
		return logPrice{}, err
	}
	jumps, err := levy.AsCompound(sys.Drivers[0])
	x, sigma := sys.States[0], sde.Value(sys.States[0].Diffusion[0])
	return logPrice{sde.Value(x.Initial), sde.Value(x.Drift) + jumps.Drift, math.FMA(sigma, sigma, jumps.Volatility*jumps.Volatility), jumps}, err
}

// Check refuses a table too large to hold.
func (e Trajectories) Check(p stage.Problem) error {
	x, err := newLogPrice(p.Model)
	if rows := float64(e.Paths) * (float64(e.Steps) + float64(2*x.jumps.Intensity*e.Maturity)); err == nil && rows > maxRows {
		return spec.Errorf("paths", "the table would have about %.3g rows, and the limit is %g", rows, maxRows).In("estimator").Fix("use fewer paths or steps")
	}
	return err
}

// Run returns the paths one after another.
func (e Trajectories) Run(ctx context.Context, _ stage.Env, p stage.Problem) (*results.Table, error) {
	x, err := newLogPrice(p.Model)
	if err != nil {
		return nil, err
	}
	t := results.NewTable(e.Columns(p)...)
	for path := range e.Paths {
		q := p.Stream(random.Pricing).Path(uint64(path))
		w := trajectory{logPrice: x, table: t, q: &q, path: path + 1, value: x.initial}
		w.record()
		switch e.Method {
		case "bridge":
			w.onGrid(e.Maturity, levy.Bridge(x.jumps.Intensity, e.Maturity, e.Steps, &q))
		case "order_statistics":
			w.through(e.Maturity, e.Steps, levy.OrderStatistics(x.jumps.Intensity, e.Maturity, &q))
		default:
			w.through(e.Maturity, e.Steps, levy.Arrivals(x.jumps.Intensity, e.Maturity, &q))
		}
	}
	return t, ctx.Err()
}

// trajectory writes one path.
type trajectory struct {
	logPrice
	table       *results.Table
	q           *random.Sequence
	path, count int
	time, value float64
}

func (w *trajectory) record() {
	w.table.AppendNumbers(float64(w.path), w.time, float64(w.count), w.value, portable.Exp(w.value))
}

func (w *trajectory) diffuse(until float64) {
	h := until - w.time
	w.time, w.value = until, math.FMA(math.Sqrt(w.variance*h), w.q.Normal(), math.FMA(w.drift, h, w.value))
}

func (w *trajectory) jump() { w.count, w.value = w.count+1, w.value+w.jumps.Jump(w.q) }

// onGrid follows the counts at equally spaced times.
func (w *trajectory) onGrid(maturity float64, counts []int) {
	for k, count := range counts[1:] {
		w.diffuse(maturity * float64(k+1) / float64(len(counts)-1))
		for w.count < count {
			w.jump()
		}
		w.record()
	}
}

// through follows the equal steps and the jump times.
func (w *trajectory) through(maturity float64, steps int, times []float64) {
	for k := range steps {
		end := maturity * float64(k+1) / float64(steps)
		for w.count < len(times) && times[w.count] < end {
			w.diffuse(times[w.count])
			w.record()
			w.jump()
			w.record()
		}
		w.diffuse(end)
		w.record()
	}
}
