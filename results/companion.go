package results

import "slices"

// Companion returns the index of the field that holds the "std_error" or the
// "bias" of the named one, or -1. That of column c is c_std_error, but estimate
// and error may also go with a plain std_error.
func Companion(fields []Field, name, kind string) int {
	find := func(name string) int {
		return slices.IndexFunc(fields, func(f Field) bool { return f.Name == name && f.Type != Text })
	}
	if find(name) < 0 {
		return -1
	}
	if i := find(name + "_" + kind); i >= 0 || name != "estimate" && name != "error" {
		return i
	}
	return find(kind)
}

// Fields returns the declarations of the columns.
func (t *Table) Fields() []Field {
	fields := make([]Field, len(t.Columns))
	for i, c := range t.Columns {
		fields[i] = c.Field
	}
	return fields
}
