package key

import (
	"bytes"
	"fmt"
	"reflect"
	"strings"
)

// Change is an attribute that differs between two specs.
type Change struct {
	Path     string // as in model.volatility
	Old, New string
}

// String writes the change as "model.volatility 0.2 → 0.25".
func (c Change) String() string { return c.Path + " " + c.Old + " → " + c.New }

// Diff lists the attributes in which two specs of one type differ.
func (c *Codec) Diff(before, after any) []Change {
	return c.diff("", reflect.ValueOf(before), reflect.ValueOf(after))
}

func (c *Codec) diff(path string, a, b reflect.Value) []Change {
	x, y := encoder{Codec: c, hashing: true}, encoder{Codec: c, hashing: true}
	x.value(a)
	y.value(b)
	if bytes.Equal(x.out, y.out) {
		return nil
	}
	var changes []Change
	switch a.Kind() {
	case reflect.Pointer, reflect.Interface:
		if !a.IsNil() && !b.IsNil() && a.Elem().Type() == b.Elem().Type() && !isText(a) {
			return c.diff(path, a.Elem(), b.Elem())
		}
	case reflect.Struct:
		for _, f := range layoutOf(a.Type()).fields {
			if f.unhashed {
				continue
			}
			changes = append(changes, c.diff(strings.TrimPrefix(path+"."+f.name, "."), a.FieldByIndex(f.index), b.FieldByIndex(f.index))...)
		}
	case reflect.Slice, reflect.Array:
		for i := 0; i < a.Len() && a.Len() == b.Len(); i++ {
			inner := path
			if a.Len() > 1 {
				inner = fmt.Sprintf("%s[%d]", path, i)
			}
			changes = append(changes, c.diff(inner, a.Index(i), b.Index(i))...)
		}
	}
	if changes == nil {
		return []Change{{path, c.show(a), c.show(b)}}
	}
	return changes
}

// isText reports whether v is a formula, which is shown whole.
func isText(v reflect.Value) bool {
	return v.Kind() == reflect.Pointer && v.Type().Implements(binaryType)
}

func (c *Codec) show(v reflect.Value) string {
	const longest = 6
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		switch {
		case v.IsNil():
			return "unset"
		case v.Kind() == reflect.Interface:
			name := c.name(v.Elem().Type())
			return name[strings.LastIndex(name, ".")+1:]
		case !isText(v):
			return c.show(v.Elem())
		}
	case reflect.Slice, reflect.Array:
		if v.Len() > longest || v.Type().Elem().Kind() == reflect.Struct {
			return fmt.Sprintf("a list of %d", v.Len())
		}
		items := make([]string, v.Len())
		for i := range items {
			items[i] = c.show(v.Index(i))
		}
		return "[" + strings.Join(items, ", ") + "]"
	case reflect.Struct:
		return "set"
	case reflect.String:
		return fmt.Sprintf("%q", v.String())
	}
	return fmt.Sprint(v.Interface())
}
