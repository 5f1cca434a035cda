package check

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

var numbered = Rows{Name: func(row int) string { return fmt.Sprint("level = ", row) }, Paths: 1000}

func expect(t *testing.T, v Verdict, status Status, phrase string) {
	t.Helper()
	if text := Text([]Verdict{v}); v.Status != status || !strings.Contains(text, phrase) {
		t.Errorf("want %s with %q, got\n%s", status, phrase, text)
	}
}

func TestOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	first := Range{0.85, 1.15}
	expect(t, Order(curve(r, 5, 1, 0, relative(0.01)), first, numbered), Pass, "from 5 points")
	expect(t, Order(curve(r, 5, 0.5, 0, relative(0.01)), first, numbered), Fail, "claims order 1 ± 0.15")
	expect(t, Order(curve(r, 5, -1, 0, relative(0.01)), first, numbered), Fail, "the sign is the other way")
	expect(t, Order(curve(r, 5, 2, 0, relative(0.01)), Range{1, math.Inf(1)}, numbered), Pass, "")
	expect(t, Order(curve(r, 3, 1, 0, relative(0.2)), first, numbered), Inconclusive, "times the paths")
	expect(t, Order(curve(r, 5, 1, 0, absolute(1)), first, numbered), Inconclusive, "0 of 5 points")
	expect(t, Order(curve(r, 11, 1, 0, absolute(0.001)), first, numbered), Pass, "left out at level = 10")
	expect(t, Order(curve(r, 2, 1, 0, relative(0.01)), first, numbered), Error, "needs 3 values of x")
	expect(t, Order([]Point{{1, 1, 0}, {0.5, 0.8, 0}, {0.25, 0.3, 0}}, first, numbered), Inconclusive, "more paths will not help")
	expect(t, Order([]Point{{1, 1, 0}, {0.5, 0, 0}, {0.25, 0, 0}}, first, numbered), Inconclusive, "y is exactly 0")
	expect(t, Order([]Point{{0, 1, 0}, {1, 1, 0}, {2, 1, 0}}, first, numbered), Error, "no logarithm")
	// A solver that blows up on one grid must not pass on the others.
	for _, y := range []float64{math.NaN(), math.Inf(1)} {
		expect(t, Order(append(curve(r, 5, 1, 0, relative(0)), Point{0.01, y, 0}), first, numbered), Error, "at level = 5")
	}
}

func TestVerdictsUnderNoise(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	var wrongPasses, rightFails, open, settled int
	for range 400 {
		want := Range{0.85, 1.15}
		if Order(curve(r, 6, 0.5, 0, absolute(0.02)), want, Rows{}).Status == Pass {
			wrongPasses++
		}
		switch v := Order(curve(r, 6, 1, 0, absolute(0.02)), want, Rows{}); {
		case v.Status == Fail:
			rightFails++
		case v.MorePaths > 0:
			open++
			if Order(curve(r, 6, 1, 0, absolute(0.02/math.Sqrt(v.MorePaths))), want, Rows{}).Status == Pass {
				settled++
			}
		}
	}
	t.Logf("%d wrong passes, %d right fails, %d of %d settled", wrongPasses, rightFails, settled, open)
	// A 95% interval may lie to one side of the truth in 2.5% of the runs.
	if wrongPasses > 0 || rightFails > 10 || open < 350 || settled*10 < open*9 {
		t.Error("the verdicts, or the estimates of the paths needed, are off")
	}
}

func TestNear(t *testing.T) {
	near := func(value, stdError, bias, tolerance float64) Verdict {
		return Near("", []Nearness{{Comparison{value, 10, stdError, bias}, tolerance, 1}}, numbered)
	}
	expect(t, near(10.039, 0.01, 0, 0), Pass, "10.039 ± 0.010 is 0.039 from 10 (0.04 allowed)")
	expect(t, near(10.041, 0.01, 0, 0), Fail, "")
	expect(t, near(9.945, 0.01, 0.01, 0.01), Pass, "")
	expect(t, near(9.935, 0.01, 0.01, 0.01), Fail, "")
	expect(t, near(10, 1, 0, 0), Inconclusive, "about 32 times the paths (32000)")
	expect(t, near(20, 1, 0, 0), Fail, "")
	expect(t, near(10, 0.01, 2, 0), Inconclusive, "bias is too large")
	expect(t, near(10+1e-14, 0, 0, 0), Pass, "")
	expect(t, near(10+1e-9, 0, 0, 0), Fail, "give a tolerance")
	expect(t, near(math.NaN(), 0, 0, 0), Error, "missing")
	expect(t, near(10, math.Inf(1), 0, 0), Error, "infinite")
	expect(t, near(10, 0, 0, math.NaN()), Error, "tolerance")
	many := make([]Nearness, 9)
	for i := range many {
		many[i] = Nearness{Comparison{float64(i), 0, 0.1, 0}, 0, 1}
	}
	expect(t, Near("", many, numbered), Fail, "at level = 8, the worst of 9 rows")
}

func TestManyRightRowsPass(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	tests := make([]Nearness, 100_000) // about six lie beyond four standard errors
	for i := range tests {
		tests[i] = Nearness{Comparison{r.NormFloat64(), 0, 1, 0}, 0, 10}
	}
	expect(t, Near("", tests, Rows{}), Pass, "(5.7 allowed)")
}

func TestWithin(t *testing.T) {
	for _, c := range []struct {
		value, stdError float64
		want            Status
	}{{12, 1, Pass}, {11, 1, Inconclusive}, {7, 1, Inconclusive}, {5, 1, Fail}, {10, 0, Pass}, {9.999, 0, Fail}} {
		expect(t, Within("", []Bound{{Comparison{c.value, 10, c.stdError, 0}, false, 0}}, Rows{}), c.want, "a lower bound of 10")
		expect(t, Within("", []Bound{{Comparison{20 - c.value, 10, c.stdError, 0}, true, 0}}, Rows{}), c.want, "an upper bound of 10")
	}
}

func TestAll(t *testing.T) {
	expect(t, All("", []float64{1, 1}, numbered), Pass, "2 of 2")
	expect(t, All("", []float64{1, 0}, numbered), Fail, "false at level = 1")
	expect(t, All("", []float64{1, math.NaN()}, numbered), Error, "level = 1")
}

const hostile = "a<b> & \"c\" | *d* \x1b[2J"

var mixed = []Verdict{
	{Experiment: "one", Name: "good", Measured: &Interval{2, 0.5}},
	{Experiment: "one", Name: "open", Status: Inconclusive, Series: hostile, MorePaths: 4},
	{Experiment: "two", Name: "bad", Status: Fail, Finding: hostile},
	{Experiment: "two", Name: "empty", Status: Error},
}

func TestJUnit(t *testing.T) {
	data, err := JUnit(mixed)
	var root junitSuite
	if err != nil || xml.Unmarshal(data, &root) != nil {
		t.Fatalf("%v\n%s", err, data)
	}
	open := root.Suites[0].Cases[1]
	if root.Tests != 4 || root.Failures != 2 || root.Errors != 1 || len(root.Suites) != 2 || open.Failure.Type != "inconclusive" || !strings.Contains(open.Name, "a<b> &") {
		t.Errorf("%s", data)
	}
}

func TestJSON(t *testing.T) {
	data, err := JSON(mixed)
	var got struct {
		Format int
		Passed bool
		Checks []struct {
			Status, Series string
			Interval       []float64
		}
	}
	if err != nil || json.Unmarshal(data, &got) != nil || got.Format != 1 || got.Passed || got.Checks[0].Interval[1] != 2.5 || got.Checks[1].Series != hostile {
		t.Errorf("%v\n%s", err, data)
	}
}

func TestMarkdown(t *testing.T) {
	got := string(Markdown(mixed))
	if !strings.HasPrefix(got, "## Checks: 1 passed, 1 inconclusive, 1 failed, 1 in error\n") || !strings.Contains(got, `a&lt;b&gt; &amp; "c" \| \*d\*`) ||
		strings.Index(got, "bad") > strings.Index(got, "good") || strings.Contains(got+Text(mixed), "\x1b") {
		t.Error(got)
	}
}

func TestAcrossSeeds(t *testing.T) {
	trial := func(seed uint64, status Status, order float64) Trial {
		return Trial{seed, []Verdict{{Name: "steady"}, {Name: "flaky", Status: status, Measured: &Interval{order, 0.1}}}}
	}
	got := AcrossSeeds([]Trial{trial(1, Pass, 2), trial(2, Inconclusive, 1.9), trial(3, Pass, 2.05)})
	expect(t, got[0], Pass, "passed with 3 of 3 seeds")
	expect(t, got[1], Inconclusive, "passed with 2 of 3 seeds; measured 1.90 to 2.05")
	expect(t, got[1], Inconclusive, "inconclusive with seed 2")
}

// These are the attributes that Jenkins's xUnit schema allows, and that other
// reporters need.
func TestJUnitAttributes(t *testing.T) {
	want := map[string]string{
		"testsuites": "name tests failures errors time",
		"testsuite":  "name tests failures errors time",
		"testcase":   "name classname time",
		"failure":    "type message",
	}
	data, _ := JUnit([]Verdict{{Name: "a", File: "a.hcl", Line: 7, Status: Fail, Seconds: 1.25}, {Name: "b", Seconds: 1e-7}})
	for d := xml.NewDecoder(strings.NewReader(string(data))); ; {
		token, err := d.Token()
		if err != nil {
			break
		}
		if element, ok := token.(xml.StartElement); ok {
			var names []string
			for _, a := range element.Attr {
				names = append(names, a.Name.Local)
			}
			if got := strings.Join(names, " "); got != want[element.Name.Local] {
				t.Errorf("%s has the attributes %s", element.Name.Local, got)
			}
		}
	}
	if text := string(data); strings.Count(text, `time="1.250"`) != 3 || !strings.Contains(text, `time="0.000"`) || !strings.Contains(text, "a.hcl:7") {
		t.Errorf("the times or the place are wrong in\n%s", text)
	}
}
