package key

import (
	"encoding"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// field is a struct's field under the name that keys and messages give it.
type field struct {
	name  string
	index []int
	// unhashed marks a field that travels with a spec, but is not in its key.
	unhashed bool
}

// layout is what a type contributes to an encoding.
type layout struct {
	binary bool    // it encodes itself, as a formula does
	fields []field // by name, so that their order in Go does not matter
	err    error
}

var (
	layouts    sync.Map // reflect.Type → *layout
	binaryType = reflect.TypeFor[interface {
		encoding.BinaryMarshaler
		encoding.BinaryUnmarshaler
	}]()
)

func layoutOf(t reflect.Type) *layout {
	if l, ok := layouts.Load(t); ok {
		return l.(*layout)
	}
	l := &layout{binary: reflect.PointerTo(t).Implements(binaryType)}
	if !l.binary {
		l.add(t, nil)
		slices.SortFunc(l.fields, func(a, b field) int { return strings.Compare(a.name, b.name) })
		for i := 1; i < len(l.fields); i++ {
			if l.fields[i].name == l.fields[i-1].name {
				l.err = fmt.Errorf("%v has two fields named %s", t, l.fields[i].name)
			}
		}
	}
	layouts.Store(t, l)
	return l
}

// add lists the fields of t, and those that its embedded structs lend it.
func (l *layout) add(t reflect.Type, path []int) {
	for i := range t.NumField() {
		f, index := t.Field(i), append(slices.Clone(path), i)
		switch {
		case f.Anonymous && f.Type.Kind() == reflect.Struct:
			l.add(f.Type, index)
		case !f.IsExported():
			l.err = fmt.Errorf("%v has the unexported field %s, which a key cannot hash", t, f.Name)
		default:
			l.fields = append(l.fields, field{nameOf(f), index, f.Tag.Get("hash") == "-"})
		}
	}
}

// nameOf returns a field's name in the language, or else its Go name in the
// same style.
func nameOf(f reflect.StructField) string {
	for _, tag := range []string{"attr", "block", "label", "key"} {
		if name, _, _ := strings.Cut(f.Tag.Get(tag), ","); name != "" {
			return name
		}
	}
	var name []rune
	previous := ' '
	for _, r := range f.Name {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			name = append(name, '_')
		}
		name, previous = append(name, unicode.ToLower(r)), r
	}
	return string(name)
}
