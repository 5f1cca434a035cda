package agreement

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
)

var (
	rounds = flag.Int("rounds", 1, "the rounds of problems; more than one makes a long run of each test")
	seed   = flag.Uint64("seed", 1, "the seed of the problems")
)

func quick() bool { return *rounds == 1 }

func TestMethodsAgree(t *testing.T) {
	var compared sync.Map // the names of methods and spellings
	var started, total int
	for round := range *rounds {
		t.Run(fmt.Sprint(round), func(t *testing.T) {
			for _, p := range problems(t, round) {
				total++
				t.Run(p.model.name+"+"+p.payoff.name, func(t *testing.T) {
					started++
					t.Parallel()
					for _, a := range compare(t, p) {
						for _, name := range []string{a.name, a.model.name, a.payoff.name} {
							compared.Store(name, true)
						}
					}
				})
			}
		})
	}
	if total == 0 || started < total {
		return // -run has picked some of the problems
	}
	// A typo in a method or a spelling would otherwise pass for a refusal.
	for _, p := range problems(t, 0) {
		for _, a := range attempts(p) {
			if quick() && a.turns != always {
				continue
			}
			for _, name := range []string{a.name, a.model.name, a.payoff.name} {
				if _, seen := compared.LoadOrStore(name, true); !seen {
					t.Errorf("%s was never compared with anything; mend it, or name a problem that it accepts under meets", name)
				}
			}
		}
	}
}

// attempts lists every method on a problem, and some on its other spellings.
func attempts(p problem) []attempt {
	var all []attempt
	model, payoff := p.model.spellings[0], p.payoff.spellings[0]
	for i := range methods {
		m := &methods[i]
		if quick() && (m.turns == never || m.turns == sometimes && source(p.seed, m.name).IntN(5) > 0) {
			continue
		}
		all = append(all, attempt{m, model, payoff})
		if !m.spellings {
			continue
		}
		for _, other := range p.model.spellings[1:] {
			all = append(all, attempt{m, other, payoff})
		}
		for _, other := range p.payoff.spellings[1:] {
			all = append(all, attempt{m, model, other})
		}
	}
	return all
}

// withAccuracy adds the accuracies that adaptive methods are asked for: those of
// about 2,500 independent paths for a price, and 1,000 for a Greek.
func withAccuracy(t *testing.T, p problem) problem {
	// deviation returns that of a sample by the first estimator that gives one.
	deviation := func(estimators ...string) float64 {
		for _, e := range estimators {
			pilot := attempt{&method{scheme: "euler", estimator: e}, p.model.spellings[0], p.payoff.spellings[0]}
			if table, _ := pilot.study(p).run(t); table != nil {
				return max(math.Sqrt(cell(table, "variance", 0)), 1e-3)
			}
		}
		return 10
	}
	return p.with("epsilon", deviation(fixedGrid)/50).with("greek_epsilon", deviation(gridGreek, gridGreek+differences, gridGreek+likelihood)/30)
}

type outcome struct {
	attempt
	got answer
}

// compare holds all methods of each quantity to each other, and returns the
// attempts that had another to agree with.
func compare(t *testing.T, p problem) (compared []attempt) {
	p = withAccuracy(t, p)
	var outcomes []outcome
	for _, a := range attempts(p) {
		got, refusal := a.answer(t, p)
		switch {
		case refusal != "":
			t.Logf("%s refuses: %s", a, refusal)
		case got.excuse != "":
			t.Logf("%s gives %s, and warns: %s", a, got, got.excuse)
		case math.IsNaN(got.low):
			t.Errorf("%s gives no number and no warning\n%s", a, a.study(p))
		default:
			t.Logf("%s gives %s", a, got)
			outcomes = append(outcomes, outcome{a, got})
		}
	}
	// Among thousands of pairs a few differ by chance, so a difference must show
	// again on other random numbers.
	again, repeats := p, map[attempt]answer{}
	again.seed++
	repeat := func(a attempt) answer {
		if _, known := repeats[a]; !known {
			got, refusal := a.answer(t, again)
			got.excuse += refusal
			repeats[a] = got
		}
		return repeats[a]
	}
	opponents := make([][]outcome, len(outcomes))
	for i, a := range outcomes {
		peers := slices.DeleteFunc(slices.Clone(outcomes), func(b outcome) bool { return b.quantity != a.quantity || b.attempt == a.attempt })
		if len(peers) > 0 {
			compared = append(compared, a.attempt)
		}
		for _, b := range peers {
			if a.got.agrees(b.got) {
				continue
			}
			if x, y := repeat(a.attempt), repeat(b.attempt); x.excuse+y.excuse == "" && !x.agrees(y) {
				opponents[i] = append(opponents[i], b)
			}
		}
	}
	report(t, p, outcomes, opponents)
	return compared
}

// report blames the methods with the most opponents, until no pair is left.
func report(t *testing.T, p problem, outcomes []outcome, opponents [][]outcome) {
	for len(outcomes) > 0 {
		worst := 0
		for i := range opponents {
			if len(opponents[i]) >= len(opponents[worst]) {
				worst = i
			}
		}
		a := outcomes[worst]
		if len(opponents[worst]) == 0 {
			return
		}
		var others []string
		for _, b := range opponents[worst][:min(3, len(opponents[worst]))] {
			others = append(others, fmt.Sprintf("\n  %s gives %s", b.attempt, b.got))
		}
		t.Errorf("DISAGREE: %s gives %s for the %s, against %d others:%s\n%s",
			a.attempt, a.got, a.quantity, len(opponents[worst]), strings.Join(others, ""), a.study(p))
		opponents[worst] = nil
		for i := range opponents {
			opponents[i] = slices.DeleteFunc(opponents[i], func(b outcome) bool { return b.attempt == a.attempt })
		}
	}
}
