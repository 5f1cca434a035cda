package key

import (
	"encoding"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
)

var errDamaged = errors.New("the encoded spec is damaged")

// Decode restores the spec that Append encoded.
func (c *Codec) Decode(data []byte) (any, error) {
	var spec any
	d := decoder{Codec: c, data: data}
	d.value(reflect.ValueOf(&spec).Elem())
	if len(d.data) > 0 {
		d.fail(errDamaged)
	}
	return spec, d.err
}

// decoder reads zeros once it has failed, which ends every loop.
type decoder struct {
	*Codec
	data []byte
	err  error
}

func (d *decoder) fail(err error) {
	if d.err == nil {
		d.err, d.data = err, nil
	}
}

func (d *decoder) take(n int) []byte {
	if n < 0 || n > len(d.data) {
		d.fail(errDamaged)
		return make([]byte, max(n, 0))
	}
	head := d.data[:n]
	d.data = d.data[n:]
	return head
}

func varint[T int64 | uint64](d *decoder, read func([]byte) (T, int)) T {
	v, size := read(d.data)
	if size <= 0 {
		d.fail(errDamaged)
		return 0
	}
	d.take(size)
	return v
}

// count reads a length, which the remaining bytes bound.
func (d *decoder) count() int {
	n := varint(d, binary.Uvarint)
	if n > uint64(len(d.data)) {
		d.fail(errDamaged)
		return 0
	}
	return int(n)
}

func (d *decoder) flag() bool   { return varint(d, binary.Uvarint) != 0 }
func (d *decoder) text() string { return string(d.take(d.count())) }

func (d *decoder) value(v reflect.Value) {
	switch kind := v.Kind(); {
	case kind == reflect.Bool:
		v.SetBool(d.flag())
	case v.CanInt():
		v.SetInt(varint(d, binary.Varint))
	case v.CanUint():
		v.SetUint(varint(d, binary.Uvarint))
	case v.CanFloat():
		v.SetFloat(math.Float64frombits(binary.LittleEndian.Uint64(d.take(8))))
	case kind == reflect.String:
		v.SetString(d.text())
	case kind == reflect.Struct:
		d.structure(v)
	case kind == reflect.Slice || kind == reflect.Array:
		n := d.count()
		if kind == reflect.Slice {
			v.Set(reflect.MakeSlice(v.Type(), n, n))
		}
		for i := range v.Len() {
			d.value(v.Index(i))
		}
	case kind == reflect.Pointer:
		if d.flag() {
			v.Set(reflect.New(v.Type().Elem()))
			d.value(v.Elem())
		}
	case kind == reflect.Interface:
		if d.flag() {
			d.dynamic(v)
		}
	default:
		d.fail(errDamaged)
	}
}

func (d *decoder) dynamic(v reflect.Value) {
	name := d.text()
	t := d.types[name]
	if t == nil || !t.AssignableTo(v.Type()) {
		d.fail(fmt.Errorf("the type %s is in no table of types", name))
		return
	}
	w := reflect.New(t).Elem()
	d.value(w)
	v.Set(w)
}

func (d *decoder) structure(v reflect.Value) {
	l := layoutOf(v.Type())
	if l.binary {
		if err := v.Addr().Interface().(encoding.BinaryUnmarshaler).UnmarshalBinary(d.take(d.count())); err != nil {
			d.fail(err)
		}
		return
	}
	for name := d.text(); name != ""; name = d.text() {
		i := slices.IndexFunc(l.fields, func(f field) bool { return f.name == name })
		if i < 0 {
			d.fail(fmt.Errorf("%v has no field %s", v.Type(), name))
			return
		}
		d.value(v.FieldByIndex(l.fields[i].index))
	}
}
