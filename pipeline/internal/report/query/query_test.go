package query

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"
	"pgregory.net/rapid"

	"mcexp/internal/seeded"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/results"
)

func (t Tables) Refs() []Ref                    { return slices.Collect(maps.Keys(t)) }
func (t Tables) Fields(ref Ref) []results.Field { return t[ref].Fields() }

var constants = eval.NewContext(map[string]cty.Value{"var": cty.ObjectVal(map[string]cty.Value{"strike": cty.NumberIntVal(100)})})

func literalTable(names, rows string) *results.Table {
	e, _ := hclsyntax.ParseExpression([]byte(rows), "", hcl.InitialPos)
	t, diags := Literal(strings.Fields(names), e, constants)
	if diags.HasErrors() {
		panic(diags)
	}
	return t
}

var fixtures = Tables{
	{"study", "a"}: literalTable("scheme step estimate error std_error bias cost", `[
		["euler", 1, 12, 2, 0.3, 0.1, 10], ["euler", 0.5, 11, 1, 0.4, null, 20],
		["milstein", 1, 6, -4, 0.1, 0.2, 30], ["milstein", 0.5, 9, -1, 0.1, 0.2, null]]`),
	{"study", "b"}: literalTable("step estimate std_error", `[[1, 10, 0.4]]`),
}

// evaluate runs a block whose attribute y is the column to return.
func evaluate(tables Tables, source string) (Values, hcl.Diagnostics) {
	if !strings.Contains(source, "y = ") {
		source = "y = " + source
	}
	if !strings.Contains(source, "from = ") {
		source += "; from = study.a"
	}
	source = strings.ReplaceAll(source, "; ", "\n")
	file, diags := hclsyntax.ParseConfig([]byte(source), "test.hcl", hcl.InitialPos)
	if diags.HasErrors() {
		return Values{}, diags
	}
	get := func(name string) hcl.Expression {
		if a := file.Body.(*hclsyntax.Body).Attributes[name]; a != nil {
			return a.Expr
		}
		return nil
	}
	q := New(Selection{get("from"), get("where"), get("group_by"), get("sort_by")}, &Scope{constants, map[string]*hcl.File{"test.hcl": {Bytes: []byte(source)}}, tables, map[Ref]map[string][]string{{"study", "a"}: {"scheme": {"euler", "milstein"}}}})
	y := q.Any(get("y"))
	q.Any(get("x"))
	q.Series(q.List(get("series"))...)
	if len(q.Diagnostics()) > 0 {
		return Values{}, q.Diagnostics()
	}
	rows, diags := q.Run(tables)
	if diags.HasErrors() {
		return Values{}, diags
	}
	return rows.Values(y), nil
}

func show(v Values) string {
	short := func(x float64) string { return strconv.FormatFloat(x, 'g', 4, 64) }
	var cells []string
	for row := range v.Len() {
		text := v.Text(row)
		if text == "" {
			cells = append(cells, "_")
			continue
		}
		if v.Type == results.Float {
			text = short(v.Numbers[row])
		}
		if v.Errors != nil && v.Errors[row] != 0 {
			text += "±" + short(v.Errors[row])
		}
		cells = append(cells, text)
	}
	return strings.Join(cells, " ")
}

func TestValues(t *testing.T) {
	for source, want := range map[string]string{
		`cost / step + var.strike`:                   "110 140 130 _",
		`-cost % 7`:                                  "-3 -6 -2 _",
		`pow(-step, 3) * pi()`:                       "-3.142 -0.3927 -3.142 -0.3927",
		`log2(step) + log(-cost)`:                    "_ _ _ _",
		`max(cost, 15, 20 * step)`:                   "20 20 30 _",
		`sum(cost, step) + product([step, 2])`:       "13 21.5 33 _",
		`{ 1e13 = 1, "0.5e13" = 2 }[step * 1e13]`:    "1 2 1 2",
		`"h${step / 1e5} ${format("%s", step < 1)}"`: "h0.00001 false h0.000005 true h0.00001 false h0.000005 true",
		`1e15 + cost > 1e15 + 10`:                    "false true true _",
		`cost > 15`:                                  "false true true _",
		`cost > 15 || step < 1`:                      "false true true true",
		`cost > 15 && step < 1`:                      "false true false _",
		`step * 0.1 + 0.2 == 0.3`:                    "true false true false",
		`scheme == scheme.euler`:                     "true true false false",
		`contains([20, 30], cost)`:                   "false true true false",
		`step == 1 ? null : scheme`:                  "_ euler _ milstein",
		`coalesce(cost, -1)`:                         "10 20 30 -1",
		`"${scheme}/${step}"`:                        "euler/1 euler/0.5 milstein/1 milstein/0.5",
		`format("%.1f", cost)`:                       "10.0 20.0 30.0 _",
		`{ euler = 1.5 }[scheme]`:                    "1.5 1.5 _ _",
		`["a", "b"][2 * step - 1]`:                   "b a b a",
		`{ euler = { 1 = 7, 0.5 = 8 }, milstein = { 1 = 9 } }[scheme][step]`: "7 8 9 _",
		`{ euler = { n = 1 }, milstein = { n = 2 } }[scheme].n`:              "1 1 2 2",

		`abs(estimate - 10)`:           "2±0.3 1±0.4 4±0.1 1±0.1",
		`estimate - error`:             "10 10 10 10",
		`log(estimate)`:                "2.485±0.025 2.398±0.03636 1.792±0.01667 2.197±0.01111",
		`pow(error, 2)`:                "4±1.2 1±0.8 16±0.8 1±0.2",
		`sqrt(abs(error) - 1)`:         "1±0.15 0±+Inf 1.732±0.02887 0±+Inf",
		`error * error`:                "4±1.2 1±0.8 16±0.8 1±0.2",
		`step == 1 ? estimate : 0`:     "12±0.3 0 6±0.1 0",
		`std_error(2 * error / step)`:  "0.6 1.6 0.2 0.4",
		`y = cost; where = cost != 20`: "10 30",

		`count()`:                                 "4",
		`count(cost) * 10 + count(step < 1)`:      "32",
		`mean(cost)`:                              "20±5.774",
		`y = sum(estimate); x = scheme`:           "23±0.5 15±0.1414",
		`y = min(estimate); series = scheme`:      "11±0.4 6±0.1",
		`y = last(scheme); group_by = step`:       "milstein milstein",
		`sum(cost) * step`:                        "40 10",
		`y = quantile(cost, 0.75)`:                "25±5",
		`y = order(step, cost); x = scheme`:       "-1±+Inf _",
		`y = cost; sort_by = [step, -estimate]`:   "20 _ 10 30",
		`y = sum(cost); x = step; sort_by = step`: "20 40",

		`previous(cost, step)`:                                  "_ _ 10 20",
		`y = cumulative_sum(estimate); series = scheme`:         "12±0.3 23±0.5 6±0.1 15±0.1414",
		`y = observed_order(step, error); series = scheme`:      "_ 1±0.6163 _ 2±0.1487",
		`y = previous(sum(cost)); x = step; sort_by = step`:     "_ 20",
		`estimate - lookup(study.b, estimate, step)`:            "2±0.5 _ -4±0.4123 _",
		`cost / lookup(study.a, cost, step, scheme == "euler")`: "1 1 3 _",
		`lookup(study.a, sum(cost), scheme)`:                    "30 30 30 30",
		`lookup(study.b, step)`:                                 "1 1 1 1",

		`from = [study.b, study.a]; y = "${source}${cost}"`:          "b a10 a20 a30 a",
		`from = [study.b, study.a]; y = estimate; where = step == 1`: "10±0.4 12±0.3 6±0.1",
	} {
		if v, diags := evaluate(fixtures, source); diags.HasErrors() || show(v) != want {
			t.Errorf("%s\n got %s %v\nwant %s", source, show(v), diags, want)
		}
	}
}

func TestBiasIsCarried(t *testing.T) {
	if v, _ := evaluate(fixtures, `1 - 2 * estimate`); !slices.Equal(v.Biases, []float64{0.2, 0, 0.4, 0.4}) {
		t.Errorf("got %v", v.Biases)
	}
}

func TestMistakes(t *testing.T) {
	for source, want := range map[string]string{
		`estimat`:                         "did you mean estimate?",
		`estimate-error`:                  "write estimate - error",
		`estimate-10`:                     "write estimate - 10",
		`estimate-var.strike`:             "write estimate - var.strike",
		`estimate-abs(error)`:             "write estimate - abs",
		`strike`:                          "did you mean var.strike?",
		`sweep.step`:                      "write step",
		`study.b.estimate`:                "lookup(",
		`scheme != "Euler"`:               `did you mean "euler"?`,
		`0 < step <= 0.5`:                 "write 0 < step && step <= 0.5",
		`y = 1; series = ["scheme"]`:      "write scheme without quotes",
		`scheme == euler`:                 `write "euler"`,
		`step == "1"`:                     "never equal",
		`"${step}${null}"`:                "cannot hold null",
		`cost == null`:                    "missing(",
		`scheme + 1`:                      "scheme is text",
		`"cost" * step`:                   "without quotes",
		`step > 1 ? 1 : "a"`:              "one result is text",
		`ln(step)`:                        "write log",
		`sqr(step)`:                       "did you mean sqrt?",
		`pow(step)`:                       "write pow(x, y)",
		`range(step)`:                     "does not take columns",
		`format("%d %d", step)`:           "more values",
		`[1, 2]`:                          "one value is needed",
		`[step, cost]`:                    "cannot be used here",
		`[1, "a"][step]`:                  "one type",
		`mean(mean(cost))`:                "another aggregate",
		`quantile(cost, 50)`:              "from 0 to 1",
		`lookup(study.b, cost)`:           "no column cost in study.b",
		`y = 1; where = step`:             "not true or false",
		`y = 1; where = mean(step) > 0`:   "cannot be used in where",
		`y = 1; from = a`:                 "write study.a",
		`y = 1; from = []`:                "empty",
		`y = 1; where = scheme == "heun"`: `scheme takes the values "euler" and "milstein"`,
		`lookup(study.a, cost, step)`:     "several rows",
		`y = mean(error); x = cost; group_by = step`: "cost varies within a group",
	} {
		if _, diags := evaluate(fixtures, source); len(diags) != 1 || !strings.Contains(diags.Error(), want) {
			t.Errorf("%s\n got %v\nwant %s", source, diags, want)
		}
	}
}

// expression draws any expression, most of them ill-typed.
func expression(t *rapid.T, depth int) string {
	if depth == 0 || rapid.IntRange(0, 3).Draw(t, "leaf") == 0 {
		return rapid.SampledFrom([]string{"step", "cost", "error", "estimate", "scheme", "0", "2", "0.5", `"euler"`, "null", "true", "[1, 2]", "count()", "var.strike"}).Draw(t, "name")
	}
	forms := []string{"(@ + @)", "(@ / @)", "(@ % @)", "-@", "!@", "(@ == @)", "(@ < @)", "(@ && @)", "(step < 1 ? @ : @)", "(@ ? @ : @)", `"${@}x"`, "[1, null][@]",
		"{ euler = [3] }[@][@]", "lookup(study.a, @, step)", "lookup(study.b, @, @)", "(@).x"}
	for _, name := range slices.Sorted(maps.Keys(functions)) {
		forms = append(forms, name+"(@"+strings.Repeat(", @", max(0, functions[name].least-1))+")")
	}
	form := rapid.SampledFrom(forms).Draw(t, "form")
	for strings.Contains(form, "@") {
		form = strings.Replace(form, "@", expression(t, depth-1), 1)
	}
	return form
}

func TestEveryExpressionGivesAColumnOrAnError(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		rest := rapid.SampledFrom([]string{"x", "series", "sort_by", "group_by", "where"}).Draw(t, "attribute")
		other := rapid.SampledFrom([]string{"step < 1", expression(t, 2)}).Draw(t, "other")
		v, diags := evaluate(fixtures, "y = "+expression(t, 3)+"; "+rest+" = "+other)
		if len(diags) == 0 && (v.Len() == 0 || (v.Type == results.Text) != (v.Texts != nil) || v.Errors != nil && len(v.Errors) != v.Len()) {
			t.Fatalf("got %+v", v)
		}
	})
}

func replicates(groups, size int) Tables {
	r := rand.New(rand.NewPCG(1, 2))
	t := results.NewTable(results.Field{Name: "group", Type: results.Int}, results.Field{Name: "error"})
	for i := range groups * size {
		t.AppendNumbers(float64(i/size), 0.5+r.NormFloat64())
	}
	return Tables{{"study", "a"}: t}
}

// An aggregate's reported error must match its scatter over many groups.
func TestAggregatesKnowTheirErrors(t *testing.T) {
	tables := replicates(500, 100)
	for source, truth := range map[string]float64{"mean(error)": 0.5, "rms(error)": math.Sqrt(1.25), "sd(error)": 1, "quantile(error, 0.5)": 0.5} {
		v, _ := evaluate(tables, "x = group; y = "+source)
		var actual, reported float64
		for g, x := range v.Numbers {
			actual, reported = actual+(x-truth)*(x-truth), reported+v.Errors[g]*v.Errors[g]
		}
		if ratio := math.Sqrt(reported / actual); !(math.Abs(ratio-1) < 0.12) {
			t.Errorf("%s reports %.2f of its true error", source, ratio)
		}
	}
}

func BenchmarkHundredThousandRows(b *testing.B) {
	tables := replicates(1000, 100)
	for b.Loop() {
		if _, diags := evaluate(tables, `x = group; y = rms(error - lookup(study.a, mean(error), group)); where = abs(error) < 3`); diags.HasErrors() {
			b.Fatal(diags)
		}
	}
}
