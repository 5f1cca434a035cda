// Package key gives specs a canonical encoding, and from it their keys.
//
// The encoding has every field that is not zero, under its name in the
// language. So the order and Go names of fields do not matter, and a new
// attribute whose default is zero leaves old keys as they were.
package key

import (
	"encoding"
	"encoding/binary"
	"fmt"
	"math"
	"reflect"

	"mcexp/stages/stage"
)

// Codec encodes specs. It knows a name for each type that an interface may
// hold; any other type goes by its Go name and cannot be decoded.
type Codec struct {
	names map[reflect.Type]string
	types map[string]reflect.Type
}

// NewCodec returns a codec for the types of these zero values.
func NewCodec(zeros map[string]any) *Codec {
	c := &Codec{map[reflect.Type]string{}, map[string]reflect.Type{}}
	for name, zero := range zeros {
		t := reflect.TypeOf(zero)
		name += versionOf(t)
		c.types[name] = t
		if other, ok := c.names[t]; !ok || name < other {
			c.names[t] = name
		}
	}
	return c
}

func (c *Codec) name(t reflect.Type) string {
	if name, ok := c.names[t]; ok {
		return name
	}
	if t.Implements(reflect.TypeFor[stage.Stage]()) {
		return t.String() + versionOf(t)
	}
	return t.String()
}

// Append appends the encoding of a spec, which starts with its type's name.
func (c *Codec) Append(out []byte, spec any) ([]byte, error) {
	e := encoder{Codec: c, out: out}
	e.value(reflect.ValueOf(&spec).Elem())
	return e.out, e.err
}

type encoder struct {
	*Codec
	out []byte
	err error
	// hashing leaves out the unhashed fields.
	hashing bool
}

func (e *encoder) count(n int) { e.out = binary.AppendUvarint(e.out, uint64(n)) }

func (e *encoder) flag(set bool) {
	if set {
		e.count(1)
	} else {
		e.count(0)
	}
}

func (e *encoder) text(s string) {
	e.count(len(s))
	e.out = append(e.out, s...)
}

func (e *encoder) value(v reflect.Value) {
	switch kind := v.Kind(); {
	case kind == reflect.Bool:
		e.flag(v.Bool())
	case v.CanInt():
		e.out = binary.AppendVarint(e.out, v.Int())
	case v.CanUint():
		e.out = binary.AppendUvarint(e.out, v.Uint())
	case v.CanFloat():
		e.out = binary.LittleEndian.AppendUint64(e.out, floatBits(v.Float()))
	case kind == reflect.String:
		e.text(v.String())
	case kind == reflect.Struct:
		e.structure(v)
	case kind == reflect.Slice || kind == reflect.Array:
		e.count(v.Len())
		for i := range v.Len() {
			e.value(v.Index(i))
		}
	case kind == reflect.Pointer || kind == reflect.Interface:
		e.flag(!v.IsNil())
		if v.IsNil() {
			return
		}
		if kind == reflect.Interface {
			e.text(e.name(v.Elem().Type()))
		}
		e.value(v.Elem())
	default:
		e.err = fmt.Errorf("a key cannot hash a %v", v.Type())
	}
}

// structure writes names and values, and an empty name to end them.
func (e *encoder) structure(v reflect.Value) {
	switch l := layoutOf(v.Type()); {
	case l.err != nil:
		e.err = l.err
	case l.binary:
		p := reflect.New(v.Type())
		p.Elem().Set(v)
		data, err := p.Interface().(encoding.BinaryMarshaler).MarshalBinary()
		e.text(string(data))
		if err != nil {
			e.err = err
		}
	default:
		for _, f := range l.fields {
			if w := v.FieldByIndex(f.index); !omitted(w) && (!e.hashing || !f.unhashed) {
				e.text(f.name)
				e.value(w)
			}
		}
		e.text("")
	}
}

// omitted reports whether a field is zero. Minus zero is not.
func omitted(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.Float32, reflect.Float64:
		return math.Float64bits(v.Float()) == 0
	case reflect.Array:
		return false
	case reflect.Struct:
		l := layoutOf(v.Type())
		for _, f := range l.fields {
			if !omitted(v.FieldByIndex(f.index)) {
				return false
			}
		}
		return l.err == nil && !l.binary
	}
	return v.IsZero()
}

// floatBits gives every NaN one form, since processors differ in theirs.
func floatBits(v float64) uint64 {
	if math.IsNaN(v) {
		v = math.NaN()
	}
	return math.Float64bits(v)
}
