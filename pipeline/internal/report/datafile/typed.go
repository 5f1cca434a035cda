package datafile

import (
	"slices"

	"golang.org/x/text/unicode/norm"

	"mcexp/pipeline/internal/report/delimited"
	"mcexp/results"
)

// readTyped reads a format that declares the names and types of its columns.
func readTyped(decode func([]byte) (*results.Table, error), raw []byte, o Options) (*results.Table, error) {
	t, err := decode(raw)
	if err != nil {
		return nil, err
	}
	if t.Rows() == 0 {
		return nil, errorf(0, "check that the program that writes it has finished", "the file has no rows")
	}
	if o.Names != nil || o.Text != nil || o.Header != nil || o.HeaderLine > 0 {
		t.Warnf("it declares its own columns, so columns, text, header and header_line have no effect; remove them")
	}
	headings := make([]string, len(t.Columns))
	for k, c := range t.Columns {
		headings[k] = c.Name
		for row, text := range c.Texts {
			c.Texts[row] = norm.NFC.String(text) // as the strings of an experiment are
		}
	}
	names := delimited.Names(headings)
	for k, name := range names {
		if j := slices.Index(names, name); j < k {
			return nil, errorf(0, "rename one", "columns %d and %d are both called %s", j+1, k+1, name)
		}
		t.Columns[k].Name = name
	}
	return t, nil
}
