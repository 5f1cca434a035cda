//go:build unix

package main

import (
	"fmt"
	"math"
	"os"
	"regexp"
	"runtime"
	"strings"

	"mcexp/numerics/vec"
)

// results has each case's least time and greatest memory.
type results map[key]measurement

func (r results) add(k key, m measurement) {
	if old, ok := r[k]; ok {
		m.nanoseconds, m.megabytes = min(m.nanoseconds, old.nanoseconds), max(m.megabytes, old.megabytes)
	}
	r[k] = m
}

// time returns the nanoseconds of a path step, or NaN if the case did not run.
func (r results) time(p program, w workload) float64 {
	if m, ok := r[key{p, w}]; ok {
		return m.nanoseconds
	}
	return math.NaN()
}

// checkPrices makes sure that all programs did the same job.
func (r results) checkPrices() error {
	deviations := map[workload]float64{asian: 8, heston: 13} // of the payoff, roughly
	for k, m := range r {
		want := r[key{best, k.workload}].price
		if d, ok := deviations[k.workload]; ok && !(math.Abs(m.price-want) < 5*d/math.Sqrt(float64(m.paths))) {
			return fmt.Errorf("%s prices %s at %v, and mcexp at %v", k.program, k.workload, m.price, want)
		}
	}
	return nil
}

// target is a row of the second table.
type target struct {
	measure string
	atLeast bool
	bound   float64
	values  []float64
}

func (r results) targets() []target {
	both := func(over, under program) []float64 {
		return []float64{r.time(over, asian) / r.time(under, asian), r.time(over, heston) / r.time(under, heston)}
	}
	one := func(v float64) []float64 { return []float64{v} }
	plain := r.time(best, asian)
	// Level 0 of the levels study is 64 plain steps, and level 1 has 128 fine ones.
	coupled := (levels.steps()*r.time(best, levels) - 64*plain) / 128
	small, large := r[key{best, asian}], r[key{tenfold, asian}]
	return []target{
		{"Speed over NumPy", true, 5, both(numPy, best)},
		{"Speed over Numba", true, 5, both(numba, best)},
		{"Speed over QuantLib, heston", true, 80, both(quantLib, best)[1:]},
		{"Time over fused C", false, 1.15, both(best, fusedC)},
		{"AVX2 alone: speed over NumPy", true, 2.5, both(numPy, avx2)},
		{"Pure Go: speed over NumPy", true, 1, both(numPy, pureGo)},
		{"Two cores: speed over one", true, 1.8, both(best, twoCores)},
		{"Coupled level: time of a fine step over a plain one", false, 2.5, one(coupled / plain)},
		{"Bridge barrier, bridge lookback: the same", false, 2.5, []float64{r.time(best, barrier) / plain, r.time(best, lookback) / plain}},
		{"Scrambled Sobol with a Brownian bridge: the same", false, 2.5, one(r.time(best, sobol) / plain)},
		{"One-step paths: nanoseconds a path", false, 6, one(r.time(best, oneStep))},
		{"31 strikes: time over one strike", false, 2, one(r.time(best, strikes) / plain)},
		{"Heston as an `sde` block: time over the built-in", false, 1.1, one(r.time(best, writtenHeston) / r.time(best, heston))},
		{"Ten times the paths: time", false, 10.5, one(10 * large.nanoseconds / plain)},
		{"Ten times the paths: peak memory", false, 1.1, one(large.megabytes / small.megabytes)},
		{fmt.Sprintf("Peak megabytes at %.1f billion path steps", float64(large.paths)*asian.steps()/1e9), false, 150, one(large.megabytes)},
	}
}

func (t target) row() string {
	var cells []string
	verdict := "yes"
	for _, v := range t.values {
		switch cells = append(cells, cell(v)); {
		case math.IsNaN(v):
			verdict = "not run"
		case t.atLeast && v < t.bound || !t.atLeast && v > t.bound:
			verdict = "**no**"
		}
	}
	relation := map[bool]string{true: "≥", false: "≤"}[t.atLeast]
	return fmt.Sprintf("| %s | %s %g | %s | %s |\n", t.measure, relation, t.bound, strings.Join(cells, ", "), verdict)
}

func cell(v float64) string {
	switch {
	case math.IsNaN(v):
		return "–"
	case v >= 20:
		return fmt.Sprintf("%.0f", v)
	}
	return fmt.Sprintf("%.2f", v)
}

func (r results) report() string {
	var b strings.Builder
	clock := map[bool]string{false: "wall", true: "processor"}[*processor]
	fmt.Fprintf(&b, "%s, %d cores, %s, %s; the least %s time of %d runs.\n\n", processorName(), runtime.NumCPU(), vec.Active(), runtime.Version(), clock, *rounds)
	b.WriteString("| Nanoseconds a path step | asian | heston |\n| --- | ---: | ---: |\n")
	for _, p := range []program{best, twoCores, avx2, pureGo, fusedC, plainGo, numba, numPy, quantLib} {
		fmt.Fprintf(&b, "| %s | %s | %s |\n", p, cell(r.time(p, asian)), cell(r.time(p, heston)))
	}
	b.WriteString("\n| Measure | Target | Measured | Met |\n| --- | ---: | ---: | --- |\n")
	for _, t := range r.targets() {
		b.WriteString(t.row())
	}
	return b.String()
}

func processorName() string {
	info, _ := os.ReadFile("/proc/cpuinfo") // Linux only
	if match := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); match != nil {
		return string(match[1])
	}
	return runtime.GOARCH
}
