package query

import (
	"strings"
	"testing"

	"github.com/hashicorp/hcl/v2"

	"mcexp/pipeline/internal/language/lang"
)

const library = `
value "unused" { value = 1 }
function "square" {
  params = [x]
  result = x * x
}
function "power" {
  params = [x, n]
  result = n == 0 ? 1 : x * power(x, n - 1)
}
function "series" {
  params = [x]
  result = sum([for step in range(3) : pow(x, step) if step != 1])
}
function "second" {
  params         = []
  variadic_param = rest
  result         = rest[1]
}
function "endless" {
  params = [x]
  result = endless(x * x)
}
`

func TestAFilesFunctionsTakeColumns(t *testing.T) {
	e, diags := lang.Load("library.hcl", []byte(library), lang.Options{})
	if diags.HasErrors() {
		t.Fatal(diags)
	}
	defer func(usual *hcl.EvalContext) { constants = usual }(constants)
	constants = e.Context
	for source, want := range map[string]string{
		`square(error) + square(2)`: "8±1.2 5±0.8 20±0.8 5±0.2",
		`square(mean(cost))`:        "400±230.9", // one mean, not two independent ones
		`mean(square(step))`:        "0.625±0.2165",
		`power(step, 3)`:            "1 0.125 1 0.125",
		`series(step)`:              "2 1.25 2 1.25", // the loop's step is not the column
		`second(step, cost, error)`: "10 20 30 _",
		`square([step]...)`:         "1 0.25 1 0.25",
	} {
		if v, diags := evaluate(fixtures, source); diags.HasErrors() || show(v) != want {
			t.Errorf("%s\n got %s %v\nwant %s", source, show(v), diags, want)
		}
	}
	for source, want := range map[string]string{`endless(step)`: "more than", `square(step, 1)`: "write square(x)", `squar(step)`: "did you mean square"} {
		if _, diags := evaluate(fixtures, source); len(diags) != 1 || !strings.Contains(diags.Error(), want) {
			t.Errorf("%s\n got %v\nwant %s", source, diags, want)
		}
	}
}
