package delimited

import "mcexp/results"

// Row is a row of a format that is already in cells, such as a worksheet.
type Row struct {
	Line  int
	Cells []string
	// Exact marks the cells that the format itself calls numbers. Their decimal
	// mark is a point, whatever that of the texts. It is nil, or as long as Cells.
	Exact []bool
}

func (r Row) record() record {
	trim(r.Cells)
	return record{line: r.Line, cells: r.Cells, exact: r.Exact}
}

// ReadRows reads rows as Read does lines: it skips titles, comments and blank
// rows, and finds the header.
func ReadRows(rows []Row, o Options) (*results.Table, error) {
	var records []record
	for _, row := range rows {
		if r := row.record(); r.line >= o.HeaderLine && !r.rule() {
			r.comment = isComment(r.cells[0])
			records = append(records, r)
		}
	}
	o.Delimiter = '\t'
	return fromRecords(records, o)
}

// Columns makes a table of rows that each have a cell for every heading.
func Columns(headings []string, rows []Row, o Options) (*results.Table, error) {
	if len(rows) == 0 || len(headings) == 0 {
		return nil, errorf(0, unfinished, "the file has no rows")
	}
	if o.Names != nil && len(o.Names) != len(headings) {
		return nil, errorf(0, "give a name for each, or omit columns", "the file has %d columns, but columns names %d", len(headings), len(o.Names))
	} else if o.Names != nil {
		headings = o.Names
	}
	records := make([]record, len(rows))
	for i, row := range rows {
		records[i] = row.record()
	}
	t := &results.Table{}
	return t, addColumns(t, headings, records, o)
}
