package datafile

import (
	"slices"
	"strconv"
	"strings"

	"mcexp/pipeline/internal/report/delimited"
	"mcexp/results"
)

const asRecords = `write a list with an object for each row, as pandas does with orient="records"`

// readJSON reads a list of objects or of lists, JSON Lines, or an object that
// holds such a list or a list for each column.
func readJSON(text string, o delimited.Options) (*results.Table, error) {
	values, err := parseJSON(text)
	switch {
	case err != nil:
		return nil, err
	case len(values) > 1:
		return fromList(values, o)
	case values[0].kind == jsonList:
		return fromList(values[0].items, o)
	}
	return fromObject(values[0], o)
}

func (n node) scalar() bool { return n.kind == jsonText || n.kind == jsonNumber }

// field returns the value of a key, or null if there is none.
func (n node) field(key string) node {
	i := slices.IndexFunc(n.items, func(item node) bool { return item.key == key })
	if i < 0 {
		return node{}
	}
	return n.items[i]
}

// holds reports whether n is of one kind, and has items that are all of another.
func (n node) holds(kind, items jsonKind) bool {
	return n.kind == kind && len(n.items) > 0 && !slices.ContainsFunc(n.items, func(item node) bool { return item.kind != items })
}

// indexed reports whether n is an object whose keys are whole numbers, as those
// of a pandas index are.
func (n node) indexed() bool {
	return n.kind == jsonObject && len(n.items) > 0 && !slices.ContainsFunc(n.items, func(item node) bool {
		_, err := strconv.Atoi(item.key)
		return err != nil
	})
}

func fromObject(n node, o delimited.Options) (*results.Table, error) {
	names := n.field("columns")
	if data := n.field("data"); names.kind == jsonList && data.holds(jsonList, jsonList) { // pandas' "split"
		o.Header = new(true)
		return fromList(append([]node{names}, data.items...), o)
	}
	var tables, columns []node
	for _, item := range n.items {
		if item.holds(jsonList, jsonObject) || item.holds(jsonList, jsonList) {
			tables = append(tables, item)
		} else if item.kind == jsonList || item.indexed() {
			columns = append(columns, item)
		}
	}
	switch {
	case len(tables) == 1: // beside notes on the run
		return fromList(tables[0].items, o)
	case len(tables) > 1:
		return nil, errorf(int(tables[1].line), "write one table to each file", "both %q and %q hold tables", tables[0].key, tables[1].key)
	case n.holds(jsonObject, jsonObject) && n.indexed() && len(columns) == 0: // pandas' "index"
		return fromRecords(keyed(n.items), o)
	case n.holds(jsonObject, jsonObject) && len(columns) < len(n.items):
		return nil, errorf(int(n.line), asRecords, "the keys of this object could name either rows or columns")
	case len(columns) > 0:
		return fromColumns(n, o)
	}
	return fromRecords([]node{n}, o)
}

// keyed gives each record its own key as a first field, with no heading.
func keyed(records []node) []node {
	for i, r := range records {
		records[i].items = append([]node{{text: r.key}}, r.items...)
	}
	return records
}

// fromColumns reads an object whose lists, or objects keyed by an index, are
// columns. Any other field is the same in every row.
func fromColumns(n node, o delimited.Options) (*results.Table, error) {
	isColumn := func(item node) bool { return item.kind == jsonList || item.indexed() }
	first := n.items[slices.IndexFunc(n.items, isColumn)]
	if err := checkSize(len(first.items), len(n.items)); err != nil {
		return nil, err
	}
	records := make([]node, len(first.items))
	for i := range records {
		records[i] = node{kind: jsonObject, line: first.items[i].line, items: slices.Clone(n.items)}
	}
	for k, column := range n.items {
		if !isColumn(column) {
			continue
		}
		if !slices.EqualFunc(column.items, first.items, func(a, b node) bool { return a.key == b.key }) {
			return nil, errorf(int(column.line), asRecords, "%q and %q do not have the same rows", first.key, column.key)
		}
		for i, cell := range column.items {
			cell.key = column.key
			records[i].items[k] = cell
		}
	}
	return fromRecords(records, o)
}

// fromList reads rows that are all objects, all lists or all single values.
func fromList(items []node, o delimited.Options) (*results.Table, error) {
	if len(items) == 0 || items[0].kind == jsonObject {
		return fromRecords(items, o)
	}
	rows := make([]delimited.Row, len(items))
	for i, item := range items {
		cells := item.items
		if item.scalar() {
			cells = []node{item}
		}
		if item.kind == jsonObject || slices.ContainsFunc(cells, func(cell node) bool { return !cell.scalar() }) {
			return nil, errorf(int(item.line), asRecords, "row %d is not a list of numbers and texts", i+1)
		}
		rows[i].Line = int(item.line)
		for _, cell := range cells {
			rows[i].Cells, rows[i].Exact = append(rows[i].Cells, cell.text), append(rows[i].Exact, cell.kind == jsonNumber)
		}
		if len(cells) != len(rows[0].Cells) {
			return nil, errorf(int(item.line), "mend the row", "row %d has %d cells, but the first has %d", i+1, len(cells), len(rows[0].Cells))
		}
	}
	if o.Header != nil && *o.Header || o.Header == nil && len(rows) > 1 && !slices.Contains(rows[0].Exact, true) {
		return delimited.Columns(rows[0].Cells, rows[1:], o)
	} else if o.Header == nil && o.Names == nil {
		return nil, errorf(rows[0].Line, `name the columns with columns = ["step", "error"]`, "the first row holds numbers, not names")
	}
	return delimited.Columns(make([]string, len(rows[0].Cells)), rows, o)
}

// flatTable gathers objects into rows. A key that a row lacks is a missing value.
type flatTable struct {
	headings []string
	column   map[string]int
	lastRow  []int // for each column, how many rows there were when it was last set
	rows     []delimited.Row
	lists    []string // the keys that were left out
}

func fromRecords(records []node, o delimited.Options) (*results.Table, error) {
	f := flatTable{column: map[string]int{}}
	for i, r := range records {
		if r.kind != jsonObject {
			return nil, errorf(int(r.line), asRecords, "row %d is not an object, as the first is", i+1)
		}
		f.rows = append(f.rows, delimited.Row{Line: int(r.line)})
		if err := f.add("", r); err != nil {
			return nil, err
		}
	}
	for i := range f.rows {
		f.pad(&f.rows[i])
	}
	t, err := delimited.Columns(f.headings, f.rows, o)
	if err == nil && f.lists != nil {
		t.Warnf("%q were left out, since they hold lists", f.lists)
	}
	return t, err
}

func (f *flatTable) pad(row *delimited.Row) {
	more := len(f.headings) - len(row.Cells)
	row.Cells, row.Exact = append(row.Cells, make([]string, more)...), append(row.Exact, make([]bool, more)...)
}

// add puts an object's fields in the last row. Those of an inner object are
// headed by both keys.
func (f *flatTable) add(prefix string, object node) error {
	for _, item := range object.items {
		var err error
		switch heading := prefix + strings.TrimSpace(item.key); {
		case item.kind == jsonObject:
			err = f.add(heading+" ", item)
		case item.scalar():
			err = f.set(heading, item)
		case len(f.lists) < 8 && !slices.Contains(f.lists, heading):
			f.lists = append(f.lists, heading)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (f *flatTable) set(heading string, cell node) error {
	k, known := f.column[heading]
	if !known {
		k = len(f.headings)
		f.column[heading], f.headings, f.lastRow = k, append(f.headings, heading), append(f.lastRow, 0)
	}
	if f.lastRow[k] == len(f.rows) {
		return errorf(int(cell.line), "remove or rename one", "an object has the key %q twice", heading)
	}
	row := &f.rows[len(f.rows)-1]
	f.pad(row)
	row.Cells[k], row.Exact[k], f.lastRow[k] = cell.text, cell.kind == jsonNumber, len(f.rows)
	return checkSize(len(f.rows), len(f.headings))
}
