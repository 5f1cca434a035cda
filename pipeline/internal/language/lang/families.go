package lang

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/internal/spec"
	"mcexp/numerics/model"
	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/stages"
)

// Family is a kind of block that has types.
type Family struct {
	Name      string
	Interface reflect.Type // what each type implements
	Types     []spec.Type[reflect.Type]
}

// Families lists models, payoffs, schemes and estimators.
var Families = FromTypes(func() []*Family {
	return []*Family{
		newFamily("model", stages.Models),
		newFamily("payoff", stages.Payoffs),
		newFamily("scheme", stages.Schemes),
		newFamily("estimator", stages.Estimators),
	}
})

func newFamily[T any](name string, types []spec.Type[T]) *Family {
	f := &Family{Name: name, Interface: reflect.TypeFor[T]()}
	for _, t := range types {
		f.Types = append(f.Types, spec.Type[reflect.Type]{Name: t.Name, Zero: reflect.TypeOf(t.Zero), Help: t.Help})
	}
	return f
}

func familyOf(name string) *Family {
	for _, f := range Families() {
		if f.Name == name {
			return f
		}
	}
	return nil
}

// lookup returns the struct of a type, or nil.
func (f *Family) lookup(name string) reflect.Type {
	for _, t := range f.Types {
		if t.Name == name {
			return t.Zero
		}
	}
	return nil
}

// Accepting lists the family's types that an attribute of interface type want
// can refer to.
func (f *Family) Accepting(want reflect.Type) (names []string) {
	for _, t := range f.Types {
		if f.accepts(t.Zero, want) {
			names = append(names, t.Name)
		}
	}
	return names
}

func (f *Family) accepts(t, want reflect.Type) bool {
	for _, other := range Families() {
		if other.Interface == want {
			return other == f
		}
	}
	return t.Implements(want)
}

// resolve returns the block that r names, as a value of the interface type want.
func (s *scope) resolve(r eval.Reference, want reflect.Type, at hcl.Range) (reflect.Value, hcl.Diagnostics) {
	var out outcome
	if f := familyOf(r.Family); f != nil {
		out = s.get(r, at)
		if out.diags.HasErrors() || f.accepts(out.block.Type(), want) {
			return out.block, out.diags
		}
	}
	var fits []string
	for _, f := range Families() {
		if names := f.Accepting(want); names != nil {
			fits = append(fits, fmt.Sprintf("%s block of type %s", f.Name, strings.Join(names, ", ")))
		}
	}
	return out.block, hcl.Diagnostics{eval.Errorf(at, "refer to any "+strings.Join(fits, "; or any "), "%s cannot be used here", r)}
}

// decodeBlock decodes a model, payoff, scheme or estimator. One without a
// block gets an empty one, at the range that first names it.
func (s *scope) decodeBlock(r eval.Reference, at hcl.Range) outcome {
	b := s.blocks[r]
	if b == nil {
		b = &hclsyntax.Block{Type: r.Family, Labels: []string{r.Name}, TypeRange: at, LabelRanges: []hcl.Range{at}, Body: &hclsyntax.Body{}}
	}
	t, wrong := s.typeOf(b)
	if wrong != nil {
		return outcome{diags: hcl.Diagnostics{wrong}}
	}
	rest, body := *b, *b.Body
	rest.Body, body.Attributes = &body, maps.Clone(body.Attributes)
	delete(body.Attributes, "type")
	var curves []spec.Assign
	var events []*hclsyntax.Block // which every model takes
	if r.Family == "model" {
		var diags hcl.Diagnostics
		curves, diags = s.takeCurves(t, body.Attributes)
		if diags.HasErrors() {
			return outcome{diags: s.qualify(diags)}
		}
		isEvent := func(b *hclsyntax.Block) bool { return b.Type == "event" }
		events = slices.DeleteFunc(slices.Clone(body.Blocks), func(b *hclsyntax.Block) bool { return !isEvent(b) })
		body.Blocks = slices.DeleteFunc(slices.Clone(body.Blocks), isEvent)
	}

	// Holding the struct in an interface lets all points share one copy.
	target, shared := reflect.New(t).Elem(), reflect.New(familyOf(r.Family).Interface).Elem()
	diags := decode.Decoder{Scope: s, Resolve: s.resolve}.Block(&rest, target)
	if s.blocks[r] == nil && diags.HasErrors() {
		diags[0].Detail = fmt.Sprintf("declare the block, %s { … }, and in it:\n%s", decode.Header(b), diags[0].Detail)
	}
	if !diags.HasErrors() {
		diags = append(diags, s.bindProgram(b, target)...)
	}
	shared.Set(target)
	if curves != nil && !diags.HasErrors() {
		diags = append(diags, addCurves(b, shared, curves)...)
	}
	if len(events) > 0 {
		rest.Body = &hclsyntax.Body{Blocks: events, SrcRange: body.SrcRange}
		diags = append(diags, s.addEvents(&rest, shared, !diags.HasErrors())...)
	}
	return outcome{block: shared.Elem(), diags: s.qualify(diags)}
}

// addEvents wraps a model with the events of a block that has nothing else.
func (s *scope) addEvents(b *hclsyntax.Block, m reflect.Value, valid bool) hcl.Diagnostics {
	var eventful model.Eventful
	eventful.Model, _ = reflect.TypeAssert[model.Model](m)
	diags := decode.Decoder{Scope: s}.Block(b, reflect.ValueOf(&eventful.Events).Elem())
	if diags.HasErrors() || !valid || eventful.Events.Events == nil {
		return diags
	}
	m.Set(reflect.ValueOf(eventful))
	_, err := eventful.System()
	return append(diags, decode.Source{Block: b}.Diagnose(err)...)
}

func (s *scope) typeOf(b *hclsyntax.Block) (reflect.Type, *hcl.Diagnostic) {
	f, name, at := familyOf(b.Type), b.Labels[0], b.LabelRanges[0]
	a := b.Body.Attributes["type"]
	if a != nil {
		if word := hcl.ExprAsKeyword(a.Expr); word != "" {
			return nil, eval.Errorf(a.Expr.Range(), fmt.Sprintf("write type = %q", word), "a type goes in quotes")
		}
		v, wrong := eval.Value(a.Expr, s)
		if wrong != nil {
			return nil, wrong
		}
		name, at = eval.Label(v), a.Expr.Range()
	}
	if t := f.lookup(name); t != nil {
		return t, nil
	}
	known := f.Accepting(f.Interface)
	remedy := eval.Suggest(name, known)
	if a == nil {
		remedy = `a block's name is its type unless it sets type = "…"; ` + remedy
	}
	return nil, eval.Errorf(at, remedy, "unknown %s type %q", f.Name, name)
}
