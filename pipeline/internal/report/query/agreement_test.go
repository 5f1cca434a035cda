package query

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"pgregory.net/rapid"

	"mcexp/internal/seeded"
	"mcexp/numerics/expr"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/results"
)

// meanings evaluates an expression in A and B as a constant, over columns and
// as a formula. A constant that is refused is not ok.
func meanings(src string, a, b float64) (constant, column, formula float64, ok bool) {
	parse := func(a, b string) hcl.Expression {
		e, _ := hclsyntax.ParseExpression([]byte(strings.NewReplacer("A", a, "B", b).Replace(src)), "", hcl.InitialPos)
		return e
	}
	number := func(e hcl.Expression) (float64, bool) {
		v, wrong := eval.Symbolic(e, eval.Context{EvalContext: constants})
		if wrong != nil {
			return math.NaN(), false
		}
		n, _ := eval.AsFormula(v)
		return expr.Eval(n, func(name string) float64 { return map[string]float64{"A": a, "B": b}[name] }), true
	}
	constant, ok = number(parse("("+eval.Number(a)+")", "("+eval.Number(b)+")"))
	formula, _ = number(parse("A", "B"))
	table := results.NewTable(results.Field{Name: "A"}, results.Field{Name: "B"})
	table.AppendNumbers(a, b)
	column = math.NaN()
	if v, diags := evaluate(Tables{{"study", "a"}: table}, src); !diags.HasErrors() {
		column = v.Numbers[0]
	}
	return constant, column, formula, ok
}

// forms lists every operator and every function that has a rule.
func forms() []string {
	list := []string{"(-@)", "(!(@ < @))", "(@ < @ && @ != @)", "(@ >= @ || @ == @)", "(@ <= @ ? @ : @)"}
	for _, op := range strings.Fields("+ - * / % < <= > >= == !=") {
		list = append(list, "(@ "+op+" @)")
	}
	for _, name := range slices.Sorted(maps.Keys(eval.Rules)) {
		list = append(list, name+"(@"+strings.Repeat(", @", eval.Rules[name].Operands-1)+")")
	}
	return list
}

// awkward has halves, negative numbers, and pairs that differ only by rounding.
var awkward = []float64{0, 1, -1, 2, 3, -3, 7, -7, 8, 49, 0.5, -0.5, 2.5, -2.5, 0.3, 0.30000000000000004, -0.3, -0.30000000000000004, 0.001}

// One operation has one value. Only a formula may differ in its last digits,
// and refuse a negative base under an exponent that varies.
func TestEachOperationHasOneMeaning(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		a, b := rapid.SampledFrom(awkward).Draw(t, "a"), rapid.SampledFrom(awkward).Draw(t, "b")
		for _, src := range forms() {
			for i := 0; strings.Contains(src, "@"); i++ {
				src = strings.Replace(src, "@", "AB"[i%2:i%2+1], 1)
			}
			constant, column, formula, ok := meanings(src, a, b)
			if ok && strings.HasPrefix(src, "pow") && a < 0 && math.IsNaN(formula) {
				formula = constant
			}
			if ok && (column != constant || !(math.Abs(formula-constant) <= 1e-13*(1+math.Abs(constant)))) {
				t.Fatalf("%s at %v, %v: constant %v, column %v, formula %v", src, a, b, constant, column, formula)
			}
			if !ok && !math.IsNaN(column) && !math.IsInf(column, 0) {
				t.Fatalf("%s at %v, %v is refused as a constant, but is %v in a column", src, a, b, column)
			}
		}
	})
}

func TestNestedExpressionsHaveOneMeaning(t *testing.T) {
	// A formula is regrouped, which is exact only in these forms and on these numbers.
	exact := slices.DeleteFunc(forms(), func(form string) bool {
		name, _, _ := strings.Cut(form, "(")
		return form == "(@ / @)" || name != "" && name != "abs" && eval.Rules[name].Gives == eval.Real
	})
	var draw func(t *rapid.T, forms []string, depth int) string
	draw = func(t *rapid.T, forms []string, depth int) string {
		if depth == 0 {
			return rapid.SampledFrom([]string{"A", "B", "A", "B", "2", "(-0.5)"}).Draw(t, "leaf")
		}
		src := rapid.SampledFrom(forms).Draw(t, "form")
		for strings.Contains(src, "@") {
			src = strings.Replace(src, "@", draw(t, forms, rapid.IntRange(0, depth-1).Draw(t, "depth")), 1)
		}
		return src
	}
	seeded.Check(t, func(t *rapid.T) {
		for range 10 {
			src := draw(t, forms(), 3)
			a, b := rapid.SampledFrom(awkward).Draw(t, "a"), rapid.SampledFrom(awkward).Draw(t, "b")
			if constant, column, _, ok := meanings(src, a, b); ok && column != constant {
				t.Fatalf("%s at %v, %v: constant %v, column %v", src, a, b, constant, column)
			}
			src = draw(t, exact, 3)
			a, b = float64(rapid.IntRange(-14, 14).Draw(t, "a"))/2, float64(rapid.IntRange(-14, 14).Draw(t, "b"))/2
			if constant, column, formula, ok := meanings(src, a, b); ok && (column != constant || formula != constant) {
				t.Fatalf("%s at %v, %v: constant %v, column %v, formula %v", src, a, b, constant, column, formula)
			}
		}
	})
}

func TestSinglePrecisionIsComparedAtItsPrecision(t *testing.T) {
	single := results.NewTable(results.Field{Name: "step", Epsilon: 0x1p-23})
	for _, x := range []float32{0.3, 0.300001, 1.0 / 3, 0x1p-20} {
		single.AppendNumbers(float64(x))
	}
	tables := Tables{{"study", "a"}: single, {"study", "b"}: literalTable("step n", "[[0.3, 1], [pow(2, -20), 2]]")}
	for source, want := range map[string]string{
		`step <= 0.3`:              "true false false true",
		`3 * step == 1`:            "false false true false",
		`step == pow(2, -20)`:      "false false false true",
		`contains([0.3], step)`:    "true false false false",
		`{ 0.3 = 1 }[step]`:        "1 _ _ _",
		`lookup(study.b, n, step)`: "1 _ _ 2",
	} {
		if v, diags := evaluate(tables, source); diags.HasErrors() || show(v) != want {
			t.Errorf("%s\n got %s %v\nwant %s", source, show(v), diags, want)
		}
	}
}
