package difference

import (
	"bytes"
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"mcexp/pipeline/internal/experiment/folder"
	"mcexp/results"
)

// Run is an experiment's manifest, with the places where its numbers may be.
type Run struct {
	*results.Manifest
	Dir   string         // the folder that holds the manifest
	Cache *results.Store // may be nil
	// AsFound takes the files in Dir even if the manifest is not of them, as
	// after a run with --only.
	AsFound bool
	// Seeded reports whether the numbers of a point depend on the seed.
	Seeded func(study, at string) bool
}

// Part is the rows of one point of a study, or of a whole table block.
type Part struct {
	At string // the point's coordinates, as a manifest has them
	*results.Table
	// Reseeded marks an old part whose new version is drawn from another seed.
	Reseeded bool
}

// Study returns the points of a study from its file, or else from the cache.
// It returns nil if neither has them. Measured times are left out.
func (r Run) Study(s results.StudyRecord) []Part {
	if t := r.Table(s.Name); t != nil && len(s.Points) > 0 {
		t.Columns = slices.DeleteFunc(t.Columns, func(c results.Column) bool { return c.Name == results.MeasuredColumn })
		return Split(t, s.Points[0].At)
	}
	if r.Cache == nil {
		return nil
	}
	var parts []Part
	for _, point := range s.Points {
		data, _ := r.Cache.Peek(point.Key)
		t, err := results.DecodeArrow(data)
		if err != nil || results.Sum(data) != point.Digest {
			return nil
		}
		parts = append(parts, Part{At: point.At, Table: t})
	}
	return parts
}

// Table returns the table in a block's Arrow or CSV file, or nil.
func (r Run) Table(block string) *results.Table {
	if t, err := results.DecodeArrow(r.file(block + ".arrow")); err == nil {
		return t
	}
	return DecodeCSV(r.file(block + ".csv"))
}

func (r Run) file(name string) []byte {
	digest, listed := r.Files[name]
	data, err := os.ReadFile(filepath.Join(r.Dir, filepath.Base(name)))
	if !listed || err != nil || !r.AsFound && !folder.Matches(data, digest) {
		return nil
	}
	return data
}

// study returns the record of the study with that name, if there is one.
func (r Run) study(name string) (results.StudyRecord, bool) {
	i := slices.IndexFunc(r.Studies, func(s results.StudyRecord) bool { return s.Name == name })
	if i < 0 {
		return results.StudyRecord{}, false
	}
	return r.Studies[i], true
}

// TableBlocks returns the names of the table blocks, in order: those with a
// CSV file that are not studies.
func (r Run) TableBlocks() (names []string) {
	for file := range r.Files {
		name, isCSV := strings.CutSuffix(file, ".csv")
		if _, isStudy := r.study(name); isCSV && !isStudy {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// isAxis reports whether a point's coordinates name a column.
func isAxis(column, at string) bool { return strings.Contains(", "+at, ", "+column+" = ") }

// Split cuts a study's table into its points. The coordinates of any one of
// them say which columns are the axes.
func Split(t *results.Table, at string) (parts []Part) {
	axes := 0
	for axes < len(t.Columns) && isAxis(t.Columns[axes].Name, at) {
		axes++
	}
	label := func(row int) string {
		coordinates := make([]string, axes)
		for i, c := range t.Columns[:axes] {
			value := c.Type.Format(c.At(row))
			if value == "" && c.Type != results.Text {
				value = "null"
			}
			coordinates[i] = c.Name + " = " + value
		}
		return strings.Join(coordinates, ", ")
	}
	for start, end := 0, 0; start < t.Rows(); start = end {
		part := Part{At: label(start), Table: results.NewTable(t.Fields()[axes:]...)}
		for ; end < t.Rows() && label(end) == part.At; end++ {
			for i := range part.Columns {
				part.Columns[i].Append(t.Columns[axes+i].At(end))
			}
		}
		parts = append(parts, part)
	}
	return parts
}

// DecodeCSV reads what results.EncodeCSV wrote, or returns nil. A column is of
// numbers if each of its cells is empty or a number.
func DecodeCSV(data []byte) *results.Table {
	rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil || len(rows) == 0 {
		return nil
	}
	t := &results.Table{Columns: make([]results.Column, len(rows[0]))}
	for i := range t.Columns {
		c := &t.Columns[i]
		c.Name = rows[0][i]
		for _, row := range rows[1:] {
			number, err := strconv.ParseFloat(row[i], 64)
			if row[i] == "" {
				number = math.NaN()
			} else if err != nil {
				c.Type = results.Text
			}
			c.Numbers, c.Texts = append(c.Numbers, number), append(c.Texts, unescape(row[i]))
		}
		if c.Type == results.Text {
			c.Numbers = nil
		} else {
			c.Texts = nil
		}
	}
	return t
}

// unescape removes the apostrophe that keeps a spreadsheet from running a text.
func unescape(cell string) string {
	text, escaped := strings.CutPrefix(cell, "'")
	if escaped && strings.IndexAny(strings.TrimLeft(text, " "), "=+-@\t\r\n") == 0 {
		return text
	}
	return cell
}
