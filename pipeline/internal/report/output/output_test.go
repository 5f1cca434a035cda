package output

import (
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/report/query"
	"mcexp/reports/check"
	"mcexp/results"
)

// rates has errors of order 1 and 2 about the value 10, each with a standard error of 1%.
func rates() *results.Table {
	t := results.NewTable(results.Field{Name: "scheme", Type: results.Text}, results.Field{Name: "step"}, results.Field{Name: "paths", Type: results.Int},
		results.Field{Name: "estimate"}, results.Field{Name: "std_error"}, results.Field{Name: "error"})
	for _, scheme := range []string{"euler", "heun"} {
		for _, step := range []float64{0.5, 0.25, 0.125, 0.0625} {
			e := map[string]float64{"euler": step, "heun": -step * step}[scheme]
			t.AppendRow(results.Cell{Text: scheme}, results.Cell{Number: step}, results.Cell{Number: 1000},
				results.Cell{Number: 10 + e}, results.Cell{Number: max(e, -e) / 100}, results.Cell{Number: e})
		}
	}
	return t
}

func load(t *testing.T, source string) (*Set, hcl.Diagnostics) {
	t.Helper()
	source = strings.NewReplacer("; ", "\n", " {| ", " {\n", " |}", "\n}\n").Replace(source)
	file, diags := hclsyntax.ParseConfig([]byte(source), "test.hcl", hcl.InitialPos)
	if diags.HasErrors() {
		t.Fatal(diags)
	}
	arrow, _ := results.EncodeArrow(rates())
	files := map[string]string{
		"rates.arrow": string(arrow), "legacy.csv": "Gr\xf6\xdfe;n\n0,5;1\n", "utf16.csv": "\xff\xfea\x00\r\x00\n\x007\x00",
		"broken.csv": "a,b\n1,2\n3\n", "book.xlsx": "PK\x03\x04", "cut.arrow": string(arrow[:100]),
	}
	return Load(Input{
		Name: "test", Blocks: file.Body.(*hclsyntax.Body).Blocks, Context: eval.NewContext(nil), Files: map[string]*hcl.File{file.Body.MissingItemRange().Filename: file},
		Studies: map[string][]results.Field{"rates": rates().Fields(), "broken": nil},
		ReadFile: func(path string) ([]byte, error) {
			if text, ok := files[path]; ok {
				return []byte(text), nil
			}
			return nil, fs.ErrNotExist
		},
	})
}

// last evaluates the last item.
func last(t *testing.T, source string) (Result, hcl.Diagnostics) {
	t.Helper()
	s, diags := load(t, source)
	if diags.HasErrors() {
		return Result{}, diags
	}
	item := s.Items[len(s.Items)-1]
	result, diags := s.Evaluate(item, query.Tables{{Kind: "study", Name: "rates"}: rates()})
	if !diags.HasErrors() && !slices.EqualFunc(item.Files, result.Files, func(name string, f File) bool { return name == f.Name }) {
		t.Errorf("declared %v, but wrote others", item.Files)
	}
	return result, diags
}

func TestChecks(t *testing.T) {
	for body, want := range map[string]string{
		`x = step; y = error; series = scheme; order = { euler = 1, heun = 2 }[scheme]`: "pass pass",
		`x = step; y = estimate - 10; series = scheme; order = 1`:                       "pass fail",
		`x = step; y = error; series = scheme; at_least = 1.5`:                          "fail pass",
		`x = step; y = error; series = scheme; order = 1; tolerance = 0.001`:            "inconclusive fail",
		`x = step; y = error; series = scheme; order = 1; std_error = 1`:                "inconclusive inconclusive",
		`x = step; y = error; order = step`:                                             "error",
		`x = step; y = error; order = 1; where = scheme == "none"`:                      "error",
		`value = estimate; near = 10`:                                                   "fail",
		`value = estimate; near = 10; series = scheme; tolerance = 0.25`:                "fail pass",
		`value = estimate; near = 10; series = scheme; relative_tolerance = 0.025`:      "fail pass",
		`value = estimate; near = 10; bias = step`:                                      "pass",
		`value = estimate; near = 10; bias = step; resolution = 0.1`:                    "inconclusive",
		`value = estimate; near = 10; std_error = 1`:                                    "inconclusive",
		`value = error; near = 0; std_error = 1`:                                        "inconclusive",
		`value = error; near = 0; std_error = 0.2`:                                      "pass",
		`value = estimate; near = 10.001 + error; where = step == 0.5`:                  "fail", // the errors cancel
		`value = order(step, error); near = 2; series = scheme`:                         "fail pass",
		`value = abs(error); at_least = 0; at_most = 0.3; series = scheme`:              "fail pass",
		`value = max(error); at_most = 0.5`:                                             "inconclusive",
		`assert = error > 0; series = scheme`:                                           "pass fail",
		`assert = count() == 4; group_by = scheme`:                                      "pass",
	} {
		result, diags := last(t, `check "c" {| from = study.rates; `+body+` |}`)
		var got []string
		for _, v := range result.Verdicts {
			got = append(got, v.Status.String())
		}
		if diags.HasErrors() || strings.Join(got, " ") != want {
			t.Errorf("%s: want %s, got %v\n%s", body, want, diags, check.Text(result.Verdicts))
		}
	}
}

func TestAVerdictNamesItsRowAndPlace(t *testing.T) {
	result, _ := last(t, `check "c" {| from = study.rates; value = estimate; near = 10; where = step < 0.1 |}`)
	if got := check.Text(result.Verdicts); !strings.Contains(got, "at scheme = heun") || !strings.Contains(got, "test.hcl:1 claims estimate near 10") {
		t.Error(got)
	}
}

func TestFiles(t *testing.T) {
	const rates = `from = study.rates; `
	for source, want := range map[string]string{
		`table "t" {| ` + rates + `where = step == 0.5 |}`:                                                                                                                                                      "scheme,step,paths,estimate,estimate_std_error,error,error_std_error\neuler,0.5,1000,10.5,0.005,0.5,0.005\n",
		`table "t" {| ` + rates + `columns = [step, estimate]; pivot = scheme; where = step == 0.5 |}`:                                                                                                          "| step |  estimate: euler |  estimate: heun |",
		`table "t" {| ` + rates + `columns = [scheme, observed_order(step, error)] |}`:                                                                                                                          "euler,1,0.0204",
		`table "t" {| ` + rates + `columns = [scheme, observed_order(step, error)]; sort_by = step |}`:                                                                                                          "\neuler,,\nheun,,\neuler,1,",
		`table "t" {| ` + rates + `columns = [step, paths]; column "step" {| label = "$h$" |} column "n" {| value = 1 / step |} column "work" {| value = n * paths |} |}`:                                       "{\\(h\\)} & \\multicolumn{1}{c}{paths} & \\multicolumn{1}{c}{n} & \\multicolumn{1}{c}{work} \\\\\n\\midrule\n$0.5\\phantom{000}$ & $1000$ & $2$ & $2000$ ",
		`table "a" {| from = table.b; columns = [order(step, e)] |} table "b" {| ` + rates + `column "step" {} ; column "e" {| value = max(error) |} |} value "v_1" {| from = table.a; value = order_step_e |}`: `\newcommand{\VOne}{\ensuremath{1.0000{}\pm 0.0065}}`,
		`table "t" {| ` + rates + `columns = [estimate, std_error]; where = step == 0.5 |}`:                                                                                                                     "|  10.5000 |     0.005  |",
		`value "n" {| value = 2 * 3 |} value "best" {| ` + rates + `value = last(scheme) |}`:                                                                                                                    "\\newcommand{\\N}{\\ensuremath{6}}\n\\mcexpDefine{test}{best}{heun}\\mcexpIfFree\n\\newcommand{\\Best}{heun}\n",
		`data "d" {| columns = ["a", "b"]; rows = [[null, "x"], [1.5, null]] |} table "t" {| from = data.d |}`:                                                                                                  "a,b\n,x\n1.5,\n",
		`data "d" {| file = "rates.arrow" |} value "v" {| from = data.d; value = max(estimate) |}`:                                                                                                              `10.5000{}\pm 0.0050`,
		`data "d" {| file = "legacy.csv" |} table "t" {| from = data.d |}`:                                                                                                                                      "größe,n\n0.5,1\n",
		`data "d" {| file = "legacy.csv"; encoding = "windows-1251" |} table "t" {| from = data.d |}`:                                                                                                           "grцяe,n\n",
		`data "d" {| file = "utf16.csv" |} table "t" {| from = data.d |}`:                                                                                                                                       "a\n7\n",
	} {
		result, diags := last(t, source)
		var got string
		for _, f := range result.Files {
			got += string(f.Data)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s\nwant %s\ngot %v\n%s", source, want, diags, got)
		}
	}
}

func TestMistakes(t *testing.T) {
	const check, table = `check "c" {| from = study.rates; `, `table "t" {| from = study.rates; `
	for source, want := range map[string]string{
		check + `value = estimate |}`:                                                            "claims nothing",
		check + `x = step; y = error |}`:                                                         "claims nothing",
		check + `y = error; order = 1 |}`:                                                        "an order needs x",
		check + `value = estimate; near = 1; at_most = 2 |}`:                                     "at_most does not go with near",
		check + `value = estimate; near = 1; tolerance = -1 |}`:                                  "nothing can pass",
		check + `value = estimate; at_least = 2; at_most = 1 |}`:                                 "swap them",
		table + `caption = "$\\nonsense$" |}`:                                                    "nonsense",
		table + `column "a b" {| value = 1 |} |}`:                                                "cannot name",
		table + `column "step" {| digits = 1; decimals = 1 |} |}`:                                "both set",
		table + `columns = [step]; spread = [step] |}`:                                           "needs a pivot",
		table + `columns = [step]; pivot = scheme; spread = [stp] |}`:                            "did you mean step?",
		table + `columns = [paths, error]; pivot = scheme |}`:                                    "4 rows fall in one cell",
		`table "a" {| from = table.b |} table "b" {| from = table.a |}`:                          "table.a → table.b → table.a",
		`value "v" {| from = study.rates; value = error |}`:                                      `8 different values`,
		`value "a_1" {| value = 1 |} value "a_one" {| value = 1 |}`:                              `\AOne is already`,
		`data "d" {| file = "broken.csv" |} table "t" {| from = data.d; columns = [a, b + 1] |}`: "broken.csv:3: ",
		`data "d" {| file = "absent.csv" |}`:                                                     "relative to the experiment",
		`data "d" {| file = "book.xlsx" |}`:                                                      "not a readable xlsx",
		`data "d" {| file = "cut.arrow" |}`:                                                      "cut.arrow: ",
		`data "d" {| columns = ["a"]; rows = [[1], ["x"]] |}`:                                    "column a cannot hold",
		`data "d" {| columns = ["a"]; rows = [[1, 2]] |}`:                                        "row 1 is not a list of 1",
		`data "d" {| columns = ["a"] |}`:                                                         "either a file or rows",
	} {
		if _, diags := last(t, source); len(diags) != 1 || !strings.Contains(diags.Error(), want) {
			t.Errorf("%s\n got %v\nwant %s", source, diags, want)
		}
	}
}

func TestWarnings(t *testing.T) {
	const many = `data "d" {| columns = ["a"]; rows = [for i in range(10001): [i]] |} table "t" {| from = data.d; `
	for source, want := range map[string]string{
		`value "delta" {| value = 1 |}`:                     `\Delta is a command of LaTeX`,
		`value "beta" {| value = 1 |}`:                      `\Beta is also a symbol`,
		`value "cap" {| value = 1 |}`:                       `\mcexpvalue{cap}`,
		`value "beta" {| value = 1; macro = "Beta" |}`:      "",
		`value "name" {| value = "誤差" |}`:                   "values.tex: pdflatex may not",
		many + `formats = ["md"] |}`:                        "only 10000 of its 10001 rows",
		many + `formats = ["csv"] |}`:                       "",
		many + `where = a < 99; environment = "tabular" |}`: "t.tex: a tabular cannot break",
	} {
		s, diags := load(t, source)
		_, more := s.Evaluate(s.Items[0], query.Tables{})
		diags = append(diags, more...)
		if diags.HasErrors() || len(diags) != min(len(want), 1) || want != "" && !strings.Contains(diags.Error(), want) {
			t.Errorf("%s\n got %v\nwant %s", source, diags, want)
		}
	}
}

func TestABrokenStudyRaisesNoMoreErrors(t *testing.T) {
	if _, diags := load(t, `table "t" {| from = study.broken; pivot = a |} check "c" {| from = table.t; value = a + b; near = 1 |}`); len(diags) > 0 {
		t.Error(diags)
	}
}

func TestStudiesAreFoundThroughTablesAndLookups(t *testing.T) {
	s, _ := load(t, `table "t" {| from = study.rates |} value "v" {| value = lookup(table.t, max(step)) |}`)
	if got := s.Studies(s.Items[1].Sources); !slices.Equal(got, []string{"rates"}) {
		t.Errorf("got %v", got)
	}
}
