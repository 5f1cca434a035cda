package agreement

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/hcl/v2/hclwrite"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
	"mcexp/numerics/model"
	"mcexp/pipeline/internal/language/decode"
)

// A change is a block with one attribute or nested block changed.
type change struct {
	attribute string // such as strike, or state.drift within a nested block
	value     string
	text      string // of the whole new block
	// discrete says that the change is a choice, or sets what was not set.
	discrete bool
}

// samples has values for attributes and nested blocks that an example leaves
// out, where the declaration does not suggest one or scaling will not do. A key is TYPE.ATTRIBUTE or
// ATTRIBUTE. At least one of its values must be accepted.
var samples = map[string][]string{
	"extreme_so_far":       {"125"},
	"shout.exercise_dates": {"3"},
	"contract.maturity":    {"1.2"},
	"event.when":           {"sin(50 * S + 40 * t) > 0"},
	"event.pay":            {"3"},
	"event.set":            {"{ locked = 5 }"},
	"event.below":          {"85"},
	"event.above":          {"120"},
	"event.watch":          {"0.95 * S"},
	"libor.tenor":          {"0.75"},
	"caplet.maturity":      {"1"},
	"drift":                {"0.1"},
	"rate":                 {"0.07"},
	"cutoff":               {"0.05"},
	"strike":               {"104"},
	"weights":              {"[0.9]", "[0.7, 0.4]"},
	"monitoring_dates":     {"3"},
	"monitoring_times":     {"[0.3, 0.7]"},
	"window":               {"[0.4, 0.8]"},
	"min_daily":            {"1"},
	"sde.assets":           {"[1.1 * S]"},
	"state.bound":          {"min(S, 115)"},
	"model.event":          {"event {\ntimes = [0.4]\nset = { S = S - 5 }\n}", "event {\ntimes = [0.4]\nset = { X = X + 0.01 }\n}", "event {\ntimes = [0.5]\nset = { L3 = 0.06 }\n}"},
	"sde.jump":             {"jump {\nprocess = model.jumps\ncoefficient = [S]\n}", "jump {\nprocess = model.jumps\ncoefficient = [S, 0]\n}"},
}

// alternatives returns other values for an attribute, whose present expression
// may be empty.
func alternatives(owner string, a decode.Attribute, present string) (values []string, discrete bool) {
	switch element := a.Element(); {
	case a.Choices != nil:
		for _, choice := range a.Choices {
			if choice != cmp.Or(strings.Trim(present, `"`), a.Default) {
				values = append(values, fmt.Sprintf("%q", choice))
			}
		}
		return values, true
	case element.Kind() == reflect.Bool:
		return []string{fmt.Sprint(cmp.Or(present, a.Default) != "true")}, true
	case present == "" && samplesOf(owner, a.Name) != nil:
		return samplesOf(owner, a.Name), true
	case present == "" && a.Default == "":
		return []string{"0.3", "2", "110"}, true
	case present == "":
		return alternatives(owner, a, a.Default)
	case element.Kind() == reflect.Interface:
		return []string{strings.Replace(present, "model.jumps", "model.other_jumps", 1)}, false
	case element == reflect.TypeFor[spec.Assign]():
		return []string{strings.Replace(present, "=", "= 0.9 *", 1)}, false
	case element.Kind() == reflect.Int:
		return []string{present + " + 1"}, false
	case element.Kind() == reflect.Float64 || element == reflect.TypeFor[*expr.Node]():
		scaled := "0.9 * (%s) + 0.0007"
		if strings.HasPrefix(present, "[") || strings.HasPrefix(present, "repeat") || strings.HasPrefix(present, "linspace") {
			scaled = "[for x in %s : 0.9 * x + 0.0007]"
		}
		return append([]string{fmt.Sprintf(scaled, present)}, samples[owner+"."+a.Name]...), false
	}
	return samplesOf(owner, a.Name), false
}

func samplesOf(owner, name string) []string {
	if values := samples[owner+"."+name]; values != nil {
		return values
	}
	return samples[name]
}

// changes returns every change to a block of the given Go type.
func changes(t *testing.T, text string, of reflect.Type) []change {
	var all []change
	// find returns a fresh copy of the block, and the nested block at the path.
	find := func(path []int) (whole, nested *hclwrite.Block) {
		whole = parseBlocks(t, text)[0]
		nested = whole
		for _, i := range path {
			nested = nested.Body().Blocks()[i]
		}
		return whole, nested
	}
	var walk func(path []int, owner, prefix string, d *decode.Declaration)
	walk = func(path []int, owner, prefix string, d *decode.Declaration) {
		_, here := find(path)
		for _, a := range d.Attributes {
			values, discrete := alternatives(owner, a, expression(here, a.Name))
			for _, value := range values {
				whole, nested := find(path)
				setExpression(nested, a.Name, value)
				all = append(all, change{prefix + a.Name, value, textOf(whole), discrete})
			}
		}
		for _, n := range d.Blocks {
			if i := slices.IndexFunc(here.Body().Blocks(), func(b *hclwrite.Block) bool { return b.Type() == n.Name }); i >= 0 {
				walk(append(slices.Clip(path), i), n.Name, prefix+n.Name+".", decode.Declare(n.Type))
				continue
			}
			for _, sample := range samplesOf(owner, n.Name) {
				whole, nested := find(path)
				nested.Body().AppendBlock(parseBlocks(t, sample+"\n")[0])
				all = append(all, change{prefix + n.Name, "added", textOf(whole), true})
			}
		}
	}
	b := parseBlocks(t, text)[0]
	walk(nil, typeOf(b), "", decode.Declare(of))
	if b.Type() == "model" {
		walk(nil, "model", "", decode.Declare(reflect.TypeFor[model.Events]()))
	}
	return all
}

// attributesOf lists the attributes of a Go type, and those of its nested blocks.
func attributesOf(of reflect.Type, prefix string) (names []string) {
	d := decode.Declare(of)
	for _, a := range d.Attributes {
		names = append(names, prefix+a.Name)
	}
	for _, n := range d.Blocks {
		names = append(names, attributesOf(n.Type, prefix+n.Name+".")...)
	}
	return names
}
