package table

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"mcexp/reports/internal/digits"
	"mcexp/results"
)

// The pieces of a written number, which line up down a column.
const (
	whole       = iota // "(-1"
	fraction           // ".23"
	uncertainty        // " ± 0.04)"
	suffix             // "e-5" or "%"
	pieces
)

// cell is a label, or else a number in plain pieces.
type cell struct {
	text    string
	numeric bool
	number  [pieces]string
	padding [pieces]string // what the longest such piece in the column has beyond this one
}

const (
	defaultDigits  = 4
	estimateDigits = 7 // for an exact value among estimates, such as a closed form's
	typedDigits    = 8 // numbers with no more are taken for inputs, and shown in full
)

// cells writes a column. A missing value is an empty cell.
func (c *Column) cells() []cell {
	cells := make([]cell, c.Len())
	format := c.format()
	for row := range cells {
		switch v := c.At(row); {
		case c.Type == results.Text:
			cells[row].text = v.Text
		case math.IsNaN(v.Number):
		case c.Type == results.Bool:
			cells[row].text = map[bool]string{true: "yes", false: "no"}[v.Number != 0]
		case math.IsInf(v.Number, 0):
			cells[row].text = map[bool]string{true: `$\infty$`, false: `$-\infty$`}[v.Number > 0]
		default:
			cells[row] = cell{numeric: true, number: format.write(v.Number, c.stdError(row))}
		}
	}
	return cells
}

// format is a style with its choices made for one column.
type format struct {
	Style
	typed     bool // every number is short enough to show in full
	estimates bool
}

func (c *Column) format() format {
	f := format{Style: c.Style, typed: true, estimates: c.Errors != nil}
	counts, present, large := c.Errors == nil, 0, 0
	for row, x := range c.Numbers {
		size := math.Max(math.Abs(x), c.stdError(row))
		if !(size > 0) || math.IsInf(size, 0) {
			continue
		}
		most := typedDigits
		present++
		if digits.Large(size) {
			large, most = large+1, defaultDigits+2
		}
		f.typed = f.typed && digits.Typed(x) <= most
		counts = counts && x == math.Floor(x) && size < 1e10
	}
	switch {
	case f.Notation != "":
	case counts || f.Decimals != nil:
		f.Notation = Fixed
	case large*10 > present || large > 0 && f.estimates:
		f.Notation = Scientific
	}
	f.typed = f.typed || counts && f.Notation == Fixed
	return f
}

// place returns the power of ten at which x ends, if its point is at 10^scale.
func (f format) place(x, margin float64, scale int) int {
	switch {
	case f.Decimals != nil:
		return scale - *f.Decimals
	case f.Digits > 0:
		return digits.Place(x, f.Digits)
	case margin > 0:
		return max(digits.Place(margin, 2), digits.Place(math.Max(math.Abs(x), margin), 15))
	case f.typed || x == 0:
		return digits.Place(x, digits.Typed(x))
	case f.estimates:
		return digits.Place(x, estimateDigits)
	case f.Notation == Fixed:
		return min(0, digits.Place(x, defaultDigits))
	}
	return digits.Place(x, defaultDigits)
}

func (f format) write(x, stdError float64) (number [pieces]string) {
	margin := stdError
	if f.Uncertainty == Interval {
		margin *= 1.959964
	}
	if math.IsInf(margin, 0) {
		margin = 0
	}
	scale, size := 0, math.Max(math.Abs(x), margin)
	if f.Notation == "" { // a few outliers do not set the column's notation
		f.Notation = Fixed
		if digits.Large(size) {
			f.Notation = Scientific
		}
	}
	switch {
	case f.Notation == Percent:
		scale, number[suffix] = -2, "%"
	case f.Notation == Scientific && size > 0:
		scale = digits.Exponent(size, 17)
		scale = digits.Exponent(size, max(1, scale-f.place(x, margin, scale)+1)) // 9.9996 may round up to 10
		if scale != 0 {
			number[suffix] = "e" + strconv.Itoa(scale)
		}
	}
	place := f.place(x, margin, scale)
	write := func(x float64) string { return digits.Fixed(x, place, scale) }
	text := write(x)
	point := strings.IndexByte(text+".", '.')
	number[whole], number[fraction] = text[:point], text[point:]
	if math.IsInf(stdError, 0) && f.Uncertainty != Hidden {
		number[uncertainty] = " ± ∞"
	}
	if margin == 0 || f.Uncertainty == Hidden {
		return number
	}
	shown := write(math.Max(margin, math.Pow10(place))) // never round an error down to nothing
	switch f.Uncertainty {
	case Parentheses:
		number[uncertainty] = " (" + shown + ")"
	case Interval:
		number[uncertainty] = " [" + write(x-margin) + ", " + write(x+margin) + "]"
	default:
		number[uncertainty] = " ± " + shown
		if number[suffix] != "" {
			number[whole], number[uncertainty] = "("+number[whole], number[uncertainty]+")"
		}
	}
	return number
}

// align pads the pieces of a column's numbers, so that their points line up
// when the cells are set flush right.
func align(cells []*cell) {
	for piece := fraction; piece < pieces; piece++ {
		var longest []rune
		for _, c := range cells {
			if runes := []rune(c.number[piece]); len(runes) > len(longest) {
				longest = runes
			}
		}
		for _, c := range cells {
			c.padding[piece] = strings.Map(zeroDigit, string(longest[len([]rune(c.number[piece])):]))
			if piece == uncertainty && c.number[piece] != "" { // it lacks only digits
				c.padding[piece] = strings.Repeat("0", len([]rune(c.padding[piece])))
			}
		}
	}
}

func zeroDigit(r rune) rune {
	if unicode.IsDigit(r) {
		return '0'
	}
	return r
}

// render writes a number with a function for each piece, and one to hide the padding.
func (c cell) render(show func(piece int, text string) string, hide func(string) string) string {
	var text, padding string
	for piece := range pieces {
		text += show(piece, c.number[piece])
		padding += show(piece, c.padding[piece])
		// Padding goes at the end, unless it lines up an uncertainty.
		if padding != "" && (piece == suffix || piece == fraction && c.number[uncertainty] != "") {
			text, padding = text+hide(padding), ""
		}
	}
	return text
}

// grouped puts a separator between the thousands of a whole part of five digits or more.
func grouped(text, separator string) string {
	start := len(text) - len(strings.TrimLeft(text, "(-"))
	if len(text)-start < 5 {
		return text
	}
	for i := len(text) - 3; i > start; i -= 3 {
		text = text[:i] + separator + text[i:]
	}
	return text
}
