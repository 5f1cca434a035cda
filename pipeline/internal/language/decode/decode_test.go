package decode

import (
	"reflect"
	"strings"
	"testing"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
)

type Lent struct {
	Paths int64 `attr:"paths" default:"1e5" range:"[2,1e12]"`
}

type inner struct {
	Name  string       `label:"name"`
	Drift []*expr.Node `attr:"drift"`
}

type sample struct {
	Lent
	Volatility float64        `attr:"volatility" range:"(0,inf)" usual:"[0,3]" help:"The volatility."`
	Right      string         `attr:"right" default:"call" choices:"call,put"`
	Bridge     bool           `attr:"bridge" default:"true"`
	Barrier    *float64       `attr:"barrier,optional"`
	Matrix     [][]float64    `attr:"matrix,optional"`
	Where      hcl.Expression `attr:"where,optional"`
	States     []inner        `block:"state"`
	Legend     *Lent          `block:"legend"`
}

func (s sample) Validate() error {
	if s.Barrier != nil && *s.Barrier < 0 {
		return spec.Errorf("barrier", "the barrier is negative").Fix("raise it")
	}
	return nil
}

func decodeSample(t *testing.T, body string) (s sample, diags hcl.Diagnostics) {
	t.Helper()
	file, diags := hclsyntax.ParseConfig([]byte("sample {\n"+body+"\n}"), "f", hcl.InitialPos)
	if diags != nil {
		t.Fatal(diags)
	}
	diags = Block(file.Body.(*hclsyntax.Body).Blocks[0], nil, &s)
	return s, diags
}

func TestEveryKindOfField(t *testing.T) {
	got, diags := decodeSample(t, `volatility = 0.2
		paths = 1.1 * 1e6
		right = null
		barrier = 120
		matrix = [[1, 2], 3]
		where = undefined > 1
		state "S" { drift = S }
		legend {}`)
	if diags != nil || got.Where == nil {
		t.Fatal(diags, got.Where)
	}
	want := sample{
		Lent{1100000}, 0.2, "call", true, new(120.0), [][]float64{{1, 2}, {3}}, got.Where,
		[]inner{{"S", []*expr.Node{expr.Var("S")}}}, &Lent{100000},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestOneMistakeGivesOneRemedy(t *testing.T) {
	const ok = "volatility = 1\n"
	for body, want := range map[string]string{
		``:                           "add volatility = … # The volatility.",
		`volatilty = 1`:              "did you mean volatility?",
		`sigma = 1`:                  "did you mean volatility?",
		`Volatility = 1`:             "write volatility: letter case matters",
		`volatility = 20`:            "if you mean 20%, write 0.2",
		`volatility = 0`:             "must be above 0, not 0",
		`volatility = "0.2"`:         "write 0.2, without quotes",
		ok + `paths = 1e13`:          "must be from 2 to 1e12, not 1e13",
		ok + `paths = 2.5`:           "must be a whole number",
		ok + `right = put`:           `write "put", in quotes`,
		ok + `right = "Put"`:         "write put: letter case matters",
		ok + `bridge = True`:         "write true or false",
		ok + `barrier = -1`:          "f:3,11-13: the barrier is negative; raise it",
		ok + `matrix = [[1, true]]`:  "f:3,15-19: matrix must be a number",
		ok + `legend = 1`:            "without the equals sign",
		ok + `right {}`:              "write right = …",
		ok + `state {}`:              `write state "name" {`,
		ok + "legend {}\nlegend {}":  "merge the two",
		ok + `state "S" {drift="S"}`: "write S, without quotes",
	} {
		if _, diags := decodeSample(t, body); len(diags) != 1 || !strings.Contains(diags[0].Error(), want) {
			t.Errorf("%s: got %v, want %s", body, diags, want)
		}
	}
}
