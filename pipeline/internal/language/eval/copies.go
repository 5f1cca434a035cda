package eval

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/zclconf/go-cty/cty"
)

// Entry is an element of a list or an object, with its key.
type Entry struct{ Key, Value cty.Value }

// Copies is the value of a block with for_each: a list of references to its
// copies, which is indexed by their keys.
type Copies struct {
	Block   Reference
	Entries []Entry
}

var copiesType = cty.Capsule("copies", reflect.TypeFor[Copies]())

// Value returns the copies as a value.
func (c *Copies) Value() cty.Value { return cty.CapsuleVal(copiesType, c) }

func asCopies(v cty.Value) (*Copies, bool) {
	if !is(v, copiesType) {
		return nil, false
	}
	c, ok := v.EncapsulatedValue().(*Copies)
	return c, ok
}

func (c *Copies) list() []cty.Value {
	list := make([]cty.Value, len(c.Entries))
	for i, e := range c.Entries {
		list[i] = e.Value
	}
	return list
}

// Find returns the copy that has a key. The number 90 and the string "90" are one key.
func (c *Copies) Find(key cty.Value, at hcl.Range) (cty.Value, *hcl.Diagnostic) {
	want, _ := AsText(key)
	var keys []string
	for _, e := range c.Entries {
		if text, _ := AsText(e.Key); text == want || same(e.Key, key) {
			return e.Value, nil
		}
		keys = append(keys, fmt.Sprintf("%s[%s]", c.Block, Text(e.Key)))
	}
	return cty.NilVal, Errorf(at, Suggest("", keys), "%s has for_each, and no copy with the key %s", c.Block, Text(key))
}

// Entries returns what a for expression loops over: a list by its indices, an
// object in the alphabetical order of its keys, or copies by their keys.
func Entries(v cty.Value) ([]Entry, bool) {
	if c, ok := asCopies(v); ok {
		return c.Entries, true
	}
	if v.IsNull() || !v.CanIterateElements() {
		return nil, false
	}
	entries := make([]Entry, 0, v.LengthInt())
	for it := v.ElementIterator(); it.Next(); {
		key, value := it.Element()
		entries = append(entries, Entry{key, value})
	}
	return entries, true
}

// EachEntries returns what for_each repeats a block over. In a list, a number
// or a string is its own key, and a block or an object goes by its name.
func EachEntries(v cty.Value) ([]Entry, bool) {
	entries, ok := Entries(v)
	if !ok || !v.Type().IsTupleType() && !v.Type().IsListType() {
		return slices.Clone(entries), ok
	}
	for i, e := range entries {
		object, _ := AsObject(e.Value)
		r, isBlock := AsReference(e.Value)
		switch {
		case isBlock:
			entries[i].Key = cty.StringVal(r.Name)
		case isKey(e.Value):
			entries[i].Key = e.Value
		case isKey(object["name"]):
			entries[i].Key = object["name"]
		}
	}
	return entries, true
}

func isKey(v cty.Value) bool { return !v.IsNull() && v.Type().IsPrimitiveType() }

var notInName = regexp.MustCompile(`[^\pL\pM\p{Nd}_]+`)

// CopyName returns the name of a block's copy, or of one of several states: X2
// for the whole number 2, and X_low for any other key, such as "low".
func CopyName(name string, key cty.Value) string {
	if i, whole := AsWhole(key); whole && i >= 0 {
		return fmt.Sprint(name, i)
	}
	text, _ := AsText(key)
	if rest, negative := strings.CutPrefix(text, "-"); negative {
		text = "minus_" + rest
	}
	return name + "_" + strings.Trim(notInName.ReplaceAllString(text, "_"), "_")
}
