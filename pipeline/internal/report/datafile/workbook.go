package datafile

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"mcexp/pipeline/internal/report/delimited"
	"mcexp/results"
)

// readWorkbook reads the values that a sheet stores, with all their digits,
// and not the rounded ones that it shows.
func readWorkbook(raw []byte, o Options) (t *results.Table, err error) {
	defer survive("xlsx", &err)
	// With equal limits, the library unpacks nothing to disk.
	book, err := excelize.OpenReader(bytes.NewReader(raw), excelize.Options{RawCellValue: true, UnzipSizeLimit: maxSize, UnzipXMLSizeLimit: maxSize})
	if err != nil {
		return nil, unreadable("xlsx", err)
	}
	defer book.Close() //nolint:errcheck // it is in memory
	s := sheet{book: book, dated: map[int]bool{}}
	cells, err := s.choose(o.Sheet)
	if err != nil {
		return nil, err
	}
	rows, err := s.rows(cells)
	if err != nil {
		return nil, err
	}
	return delimited.ReadRows(rows, o.Options)
}

type sheet struct {
	book  *excelize.File
	name  string
	dated map[int]bool // whether each style that was met shows a date or a time
	// A program that writes formulas without computing them asks for that on loading.
	uncomputed bool
	from1904   bool // days count from then, not from 1900
}

// choose returns the cells of the sheet of that name. Without a name, it takes
// the only visible sheet that has numbers below its first row, or else the only
// one with any cells.
func (s *sheet) choose(name string) ([][]string, error) {
	all := s.book.GetSheetList()
	if len(all) == 0 {
		return nil, unreadable("xlsx", "it is an archive with no worksheet")
	}
	var found, numeric []string
	cells := map[string][][]string{}
	for _, candidate := range all {
		visible, _ := s.book.GetSheetVisible(candidate) // it fails only for an invalid name
		if !strings.EqualFold(candidate, name) && (name != "" || !visible) {
			continue
		}
		rows, err := s.book.GetRows(candidate)
		if err != nil {
			return nil, unreadable("xlsx", err)
		}
		if len(rows) == 0 && name == "" {
			continue
		}
		cells[candidate], found = rows, append(found, candidate)
		if len(rows) > 1 && slices.ContainsFunc(rows[1:], hasNumber) {
			numeric = append(numeric, candidate)
		}
	}
	if numeric != nil {
		found = numeric
	}
	switch {
	case len(found) > 1:
		return nil, errorf(0, fmt.Sprintf("choose one, as in sheet = %q", found[0]), "the workbook has the sheets %q", found)
	case len(found) == 0 && name != "":
		return nil, errorf(0, fmt.Sprintf("its sheets are %q", all), "the workbook has no sheet %q", name)
	case len(found) == 0 || len(cells[found[0]]) == 0:
		return nil, errorf(0, "check that the program that writes it has finished", "the file has no rows")
	}
	s.name = found[0]
	return cells[s.name], nil
}

func hasNumber(row []string) bool {
	return slices.ContainsFunc(row, func(cell string) bool {
		_, err := strconv.ParseFloat(cell, 64)
		return err == nil
	})
}

// rows pads the rows to one length, and gives each cell its meaning.
func (s *sheet) rows(cells [][]string) ([]delimited.Row, error) {
	width := len(slices.MaxFunc(cells, func(a, b []string) int { return len(a) - len(b) }))
	if err := checkSize(len(cells), width); err != nil {
		return nil, err
	}
	if p, err := s.book.GetCalcProps(); err == nil && p.FullCalcOnLoad != nil {
		s.uncomputed = *p.FullCalcOnLoad
	}
	if p, err := s.book.GetWorkbookProps(); err == nil && p.Date1904 != nil {
		s.from1904 = *p.Date1904
	}
	rows := make([]delimited.Row, len(cells))
	for i, stored := range cells {
		rows[i] = delimited.Row{Line: i + 1, Cells: make([]string, width), Exact: make([]bool, width)}
		for k, value := range stored {
			var err error
			rows[i].Cells[k], rows[i].Exact[k], err = s.cell(i, k, value)
			if err != nil {
				return nil, err
			}
		}
	}
	return rows, s.fillMerged(rows)
}

// cell returns the text of a stored value, and whether the sheet calls it a number.
func (s *sheet) cell(row, column int, value string) (text string, exact bool, err error) {
	x, notNumber := strconv.ParseFloat(value, 64)
	if notNumber != nil && value != "" && !strings.HasPrefix(value, "#") {
		return value, false, nil
	}
	place, _ := excelize.CoordinatesToCellName(column+1, row+1) // the sheet has this cell
	kind, err := s.book.GetCellType(s.name, place)
	if err != nil {
		return "", false, unreadable("xlsx", err)
	}
	if value == "" && kind != excelize.CellTypeFormula || value == "0" && s.uncomputed {
		if formula, _ := s.book.GetCellFormula(s.name, place); formula != "" {
			return "", false, errorf(row+1, "open the workbook in a spreadsheet program, recalculate it and save it", "the formula in cell %s has never been computed", place)
		}
	}
	switch {
	case kind == excelize.CellTypeError && value != "#N/A":
		return "", false, errorf(row+1, "mend the formula, or clear the cell", "cell %s holds the error %s", place, value)
	case kind == excelize.CellTypeBool:
		return strconv.FormatBool(value == "1"), false, nil
	case notNumber != nil || kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber:
		return value, false, nil
	case s.showsDate(place):
		if date, err := excelize.ExcelDateToTime(x, s.from1904); err == nil {
			return strings.TrimSuffix(date.Round(time.Second).Format(dateLayout(x)), " 00:00:00"), false, nil
		}
	}
	return value, true, nil
}

func dateLayout(days float64) string {
	if days < 1 {
		return time.TimeOnly
	}
	return time.DateTime
}

// literals are the parts of a number format that are not its codes: quoted
// text, colours and currencies, and escaped characters.
var literals = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)

func (s *sheet) showsDate(place string) bool {
	id, _ := s.book.GetCellStyle(s.name, place) // without a style, it is a plain number
	dated, known := s.dated[id]
	if known {
		return dated
	}
	if style, err := s.book.GetStyle(id); err == nil && style.CustomNumFmt != nil {
		dated = strings.ContainsAny(strings.ToLower(literals.ReplaceAllString(*style.CustomNumFmt, "")), "ymdhs")
	} else if err == nil { // the built-in formats of ECMA-376, part 1, section 18.8.30
		dated = 14 <= style.NumFmt && style.NumFmt <= 22 || 45 <= style.NumFmt && style.NumFmt <= 47
	}
	s.dated[id] = dated
	return dated
}

// fillMerged repeats the value of a cell that is merged with those below it,
// as the name of a group is. Rows with nothing else stay blank.
func (s *sheet) fillMerged(rows []delimited.Row) error {
	merged, err := s.book.GetMergeCells(s.name, true)
	if err != nil {
		return unreadable("xlsx", err)
	}
	for _, m := range merged {
		column, top, err := excelize.CellNameToCoordinates(m.GetStartAxis())
		_, bottom, _ := excelize.CellNameToCoordinates(m.GetEndAxis())
		if err != nil || top > len(rows) || column > len(rows[0].Cells) {
			continue
		}
		k, source := column-1, rows[top-1]
		for _, r := range rows[top:max(top, min(bottom, len(rows)))] {
			if slices.ContainsFunc(r.Cells, func(cell string) bool { return cell != "" }) {
				r.Cells[k], r.Exact[k] = source.Cells[k], source.Exact[k]
			}
		}
	}
	return nil
}
