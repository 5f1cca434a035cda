package delimited

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"mcexp/results"
)

func isMissing(cell string) bool {
	if cell != "" && cell[0] >= '0' && cell[0] <= '9' {
		return false
	}
	return slices.Contains(missingMarks, strings.ToLower(cell))
}

// missingMarks are those of R, pandas, Julia, C, SAS, spreadsheets and typeset tables.
var missingMarks = []string{"", "na", "n/a", "#n/a", "<na>", "nan", "-nan", "nan(ind)", "-nan(ind)", "null", "none", "missing", ".", "-", "--", "---", "–", "—"}

// isValue reports whether a cell is a number or a truth value.
func isValue(cell string) bool {
	return isNumber(cell) || strings.EqualFold(cell, "true") || strings.EqualFold(cell, "false")
}

var (
	// spellings evens out signs, Fortran's exponent, and the marks that only ever group thousands.
	spellings = strings.NewReplacer("−", "-", "–", "-", "d", "e", "D", "e", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "’", " ")
	thousands = map[rune]*regexp.Regexp{
		'.': regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([, ]\d{3})+(\.\d*)?$`),
		',': regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([. ]\d{3})+(,\d*)?$`),
	}
	otherMark = map[rune]string{'.': ",", ',': "."}
)

// parseNumber reads a number with the given decimal mark.
func parseNumber(cell string, decimal rune) (float64, bool) {
	if strings.ContainsAny(cell, "_xX") { // Go's own spellings
		return 0, false
	}
	if x, err := strconv.ParseFloat(cell, 64); err == nil && (decimal == '.' || !strings.Contains(cell, ".")) {
		return x, !math.IsNaN(x)
	}
	s, percent := strings.CutSuffix(spellings.Replace(cell), "%")
	s = strings.TrimSpace(s)
	if strings.ContainsAny(s, otherMark[decimal]+" ") {
		if !thousands[decimal].MatchString(s) {
			return 0, false
		}
		s = strings.ReplaceAll(strings.ReplaceAll(s, otherMark[decimal], ""), " ", "")
	}
	x, err := strconv.ParseFloat(strings.Replace(s, ",", ".", 1), 64)
	if percent {
		x /= 100
	}
	return x, err == nil && !math.IsNaN(x)
}

// detectDecimal goes by the numbers that can be read in only one way. If there
// are none, 1,234 is ambiguous; so is 1.234 between semicolons.
func detectDecimal(names []string, rows []record, o Options) (rune, error) {
	var doubt error
	points, commas := 0, 0
	for _, r := range rows {
		for k, name := range names {
			cell := r.cells[k]
			if !strings.ContainsAny(cell, ".,") || r.isExact(k) || slices.Contains(o.Text, name) {
				continue
			}
			x, point := parseNumber(cell, '.')
			y, comma := parseNumber(cell, ',')
			switch {
			case point && !comma:
				points++
			case comma && !point:
				commas++
			case point && doubt == nil && (o.Delimiter == ';' || strings.Contains(cell, ",")):
				doubt = errorf(r.line, `set decimal = "." or decimal = ","`, "%s could be %v or %v", cell, x, y)
			}
		}
		if points+commas >= 1000 {
			break
		}
	}
	switch {
	case commas > points:
		return ',', nil
	case points > 0:
		return '.', nil
	}
	return '.', doubt
}

// addColumn gives column k the type that its cells have. Words among numbers
// turn the whole column into text, so they are an error if they are few, and
// draw a warning if they are most of it.
func addColumn(t *results.Table, name string, k int, rows []record, o Options) error {
	c := results.Column{Field: results.Field{Name: name, Type: results.Int}, Numbers: make([]float64, len(rows))}
	var numbers, truths, words int
	var odd *record
	for i, r := range rows {
		cell := r.cells[k]
		decimal := o.Decimal
		if r.isExact(k) {
			decimal = '.'
		}
		x, ok := parseNumber(cell, decimal)
		switch {
		case ok:
			numbers++
			if x != math.Floor(x) || math.Abs(x) > 1<<53 {
				c.Type = results.Float
			}
		case isMissing(cell):
			x = math.NaN()
		default:
			words++
			if odd == nil {
				odd = &rows[i]
			}
			if strings.EqualFold(cell, "true") {
				x, truths = 1, truths+1
			} else if strings.EqualFold(cell, "false") {
				x, truths = 0, truths+1
			}
		}
		c.Numbers[i] = x
	}
	switch {
	case slices.Contains(o.Text, name):
	case words == 0 || truths == words && numbers == 0:
		if truths > 0 {
			c.Type = results.Bool
		}
		t.Columns = append(t.Columns, c)
		return nil
	case numbers >= words || isNumber(odd.cells[k]) || strings.HasSuffix(name, "std_error"):
		remedy := fmt.Sprintf("mend the cell, or keep the column as text with text = [%q]", name)
		if isNumber(odd.cells[k]) {
			remedy = fmt.Sprintf("the decimal mark is %q elsewhere; use one mark throughout", string(o.Decimal))
		} else if odd == &rows[0] && !odd.hasNumber() {
			remedy = fmt.Sprintf("if this is the header, set header_line = %d; if it holds units, start it with #", odd.line)
		}
		return errorf(odd.line, remedy, "%q in column %s is not a number", odd.cells[k], name)
	default:
		c.Help = fmt.Sprintf("line %d of its file has %q", odd.line, odd.cells[k])
		if numbers > 0 {
			t.Warnf("column %s has numbers, but was read as text since line %d has %q; mend such cells, or set text = [%[1]q]", name, odd.line, odd.cells[k])
		}
	}
	c.Type, c.Numbers, c.Texts = results.Text, nil, make([]string, len(rows))
	for i, r := range rows {
		c.Texts[i] = norm.NFC.String(r.cells[k]) // as the strings of an experiment are
	}
	t.Columns = append(t.Columns, c)
	return nil
}
