package decode

import (
	"reflect"
	"strings"
	"sync"

	"github.com/hashicorp/hcl/v2"

	"mcexp/internal/spec"
	"mcexp/numerics/expr"
)

// Declaration is what the tags of a struct say.
type Declaration struct {
	Attributes []Attribute
	Blocks     []Nested
	Label      string // the name of the label, if the block takes one

	label   []int
	sources [][]int
}

// Attribute is a field with an attr tag.
type Attribute struct {
	Name, Help string
	Type       reflect.Type
	Kind       string // overrides the type in the reference
	Required   bool
	Default    string // empty if there is none
	Range      *Interval
	Usual      *Interval
	Choices    []string

	index []int
}

// Nested is a field with a block tag.
type Nested struct {
	Name, Help string
	Type       reflect.Type // of the struct
	Many       bool

	index []int
}

// The field types that are not decoded by their kind.
var (
	formulaType    = reflect.TypeFor[*expr.Node]()
	assignsType    = reflect.TypeFor[[]spec.Assign]()
	expressionType = reflect.TypeFor[hcl.Expression]()
	sourceType     = reflect.TypeFor[Source]()
)

var declarations sync.Map // reflect.Type → *Declaration

// Declare reads the tags of a struct type. It panics on a malformed tag.
func Declare(t reflect.Type) *Declaration {
	cached, _ := declarations.Load(t)
	d, ok := cached.(*Declaration)
	if !ok {
		d = &Declaration{}
		d.add(t, nil)
		declarations.Store(t, d)
	}
	return d
}

func (d *Declaration) add(t reflect.Type, outer []int) {
	for i := range t.NumField() {
		f := t.Field(i)
		index := append(outer[:len(outer):len(outer)], i)
		switch {
		case f.Type == sourceType:
			d.sources = append(d.sources, index)
		case f.Tag.Get("attr") != "":
			d.Attributes = append(d.Attributes, declareAttribute(f, index))
		case f.Tag.Get("block") != "":
			d.Blocks = append(d.Blocks, Nested{
				Name: f.Tag.Get("block"), Help: f.Tag.Get("help"),
				Type: f.Type.Elem(), Many: f.Type.Kind() == reflect.Slice, index: index,
			})
		case f.Tag.Get("label") != "":
			d.Label, d.label = f.Tag.Get("label"), index
		case f.Anonymous && f.Type.Kind() == reflect.Struct:
			d.add(f.Type, index)
		}
	}
}

func declareAttribute(f reflect.StructField, index []int) Attribute {
	name, option, _ := strings.Cut(f.Tag.Get("attr"), ",")
	fallback, hasDefault := f.Tag.Lookup("default")
	a := Attribute{
		Name: name, Help: f.Tag.Get("help"), Type: f.Type, Kind: f.Tag.Get("kind"),
		Required: option != "optional" && !hasDefault, Default: fallback,
		Range: parseInterval(f.Tag.Get("range")), Usual: parseInterval(f.Tag.Get("usual")), index: index,
	}
	if choices := f.Tag.Get("choices"); choices != "" {
		a.Choices = strings.Split(choices, ",")
	}
	return a
}

// Element returns the attribute's type, less its pointers and slices.
func (a *Attribute) Element() reflect.Type {
	t := a.Type
	for t != formulaType && (t.Kind() == reflect.Slice || t.Kind() == reflect.Pointer) {
		t = t.Elem()
	}
	return t
}
