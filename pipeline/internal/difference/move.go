// Package difference compares two sets of results: which numbers moved, and
// whether by rounding, by noise or by more.
package difference

import (
	"fmt"
	"math"
	"slices"

	"mcexp/results"
)

// Kind says how a number has moved. A larger one is graver.
type Kind uint8

// The kinds of move.
const (
	Added    Kind = iota // only the new results have it
	Rounding             // in its last digits
	Untested             // it is random, and has no standard error to judge it by
	Noise                // within its standard errors
	Changed              // by more, or it is gone
)

func (k Kind) String() string {
	return [...]string{"added", "rounding", "untested", "noise", "changed"}[k]
}

// Move is a cell that differs. If Column is empty, it is a row, a point or a
// block that only one side has, and Old or New says which of those.
type Move struct {
	Block    string // such as study.price
	At       string // the point, and its row if it has several
	Column   string
	Old, New string
	Kind     Kind
	// StdErrors is the move in standard errors of a difference of independent
	// estimates, √(old² + new²). It is 0 if they are not known.
	StdErrors float64
	// Relative is the move as a part of the larger number; 0 for text.
	Relative float64
}

// A move is rounding if it is within one part of the number itself, or a
// smaller part of the estimate beside it: an error or a bias is a difference
// of prices, and carries the prices' rounding.
const (
	roundingOfNumber   = 1e-9
	roundingOfEstimate = 1e-11
)

// Block returns the moves from one version of a block to another. Points are
// matched by their coordinates, and their rows in order. A move with standard
// errors is Noise until Judge has seen it.
func Block(name string, old, now []Part) []Move {
	c := comparison{block: name}
	unmatched := map[string][]Part{}
	for _, part := range now {
		unmatched[part.At] = append(unmatched[part.At], part)
	}
	for _, was := range old {
		if len(unmatched[was.At]) == 0 {
			c.add(Move{At: was.At, Old: "the point", Kind: Changed})
			continue
		}
		c.part(was, unmatched[was.At][0])
		unmatched[was.At] = unmatched[was.At][1:]
	}
	for _, part := range now {
		if len(unmatched[part.At]) > 0 {
			c.add(Move{At: part.At, New: "the point", Kind: Added})
		}
	}
	return c.moves
}

type comparison struct {
	block string
	moves []Move
}

func (c *comparison) add(m Move) {
	m.Block = c.block
	c.moves = append(c.moves, m)
}

func (c *comparison) part(old, now Part) {
	a, b := newSide(old), newSide(now)
	names := slices.Clone(a.names)
	for _, name := range b.names {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	rows := max(old.Rows(), now.Rows())
	for row := range rows {
		at := old.At
		if rows > 1 && at != "" {
			at += ", "
		}
		if rows > 1 {
			at += fmt.Sprint("row ", row+1)
		}
		switch {
		case row >= old.Rows():
			c.add(Move{At: at, New: "the row", Kind: Added})
		case row >= now.Rows():
			// How many levels an adaptive estimator takes is itself random.
			c.add(Move{At: at, Old: "the row", Kind: untestedIf(old.Reseeded)})
		default:
			c.row(a, b, row, names, at)
		}
	}
}

func untestedIf(random bool) Kind {
	if random {
		return Untested
	}
	return Changed
}

func (c *comparison) row(a, b side, row int, names []string, at string) {
	random := a.Reseeded || a.sampled(row) || b.sampled(row)
	for _, name := range names {
		m := Move{At: at, Column: name, Old: a.text(name, row), New: b.text(name, row)}
		x, y := a.number(name, row), b.number(name, row)
		if m.Old == m.New || x == y && x != 0 {
			continue
		}
		gap, size := math.Abs(y-x), max(math.Abs(x), math.Abs(y))
		if gap > 0 && !math.IsInf(gap, 0) {
			m.Relative = gap / size
		}
		stdError := math.Hypot(a.stdError(name, row), b.stdError(name, row))
		switch {
		case m.Old == "":
			m.Kind = Added
		case b.Column(name) == nil || math.IsInf(gap, 0):
			m.Kind = Changed
		case gap <= roundingOfNumber*size || gap <= roundingOfEstimate*math.Abs(a.number("estimate", row)):
			m.Kind = Rounding
		case stdError > 0 && gap > 0:
			m.Kind, m.StdErrors = Noise, gap/stdError
		case stdError > 0 || stdError == 0 && !a.Reseeded:
			m.Kind = Changed // it has gone missing, or is said to be exact
		case name == "reference":
			// Only a sampled reference gives the error a standard error of its own.
			m.Kind = untestedIf(a.number("error_std_error", row) > a.number("std_error", row))
		default:
			m.Kind = untestedIf(random)
		}
		c.add(m)
	}
}

// side is one version of a part.
type side struct {
	Part
	names     []string             // of the columns, less the axes
	stdErrors map[string][]float64 // by the column that they go with
}

func newSide(p Part) side {
	s, fields := side{Part: p, stdErrors: map[string][]float64{}}, p.Fields()
	for _, f := range fields {
		if !isAxis(f.Name, p.At) {
			s.names = append(s.names, f.Name)
		}
		if i := results.Companion(fields, f.Name, "std_error"); i >= 0 {
			s.stdErrors[f.Name] = p.Columns[i].Numbers
		}
	}
	// In a study of several estimators, only some rows have error_std_error.
	if own, shared := s.stdErrors["error"], s.stdErrors["estimate"]; own != nil && shared != nil {
		s.stdErrors["error"] = slices.Clone(own)
		for row := range own {
			if math.IsNaN(own[row]) {
				s.stdErrors["error"][row] = shared[row]
			}
		}
	}
	return s
}

func (s side) text(column string, row int) string {
	if c := s.Column(column); c != nil {
		return c.Type.Format(c.At(row))
	}
	return ""
}

func (s side) number(column string, row int) float64 { return at(s.Numbers(column), row) }

func (s side) stdError(column string, row int) float64 { return at(s.stdErrors[column], row) }

func at(numbers []float64, row int) float64 {
	if numbers == nil {
		return math.NaN()
	}
	return numbers[row]
}

// sampled reports whether any number in a row has a standard error.
func (s side) sampled(row int) bool {
	for _, column := range s.stdErrors {
		if column[row] > 0 {
			return true
		}
	}
	return false
}

// falseAlarms is how often noise alone may be called a change, over a whole
// comparison, if its estimates are normal.
const falseAlarms = 0.001

// Limit returns the most standard errors by which noise moves any of n normal
// estimates, by Bonferroni's bound: 2Φ(−limit) = falseAlarms/n.
func Limit(n int) float64 { return math.Sqrt2 * math.Erfcinv(falseAlarms/float64(max(n, 1))) }

// Judge marks as Changed the moves of more than limit standard errors.
func Judge(moves []Move, limit float64) {
	for i, m := range moves {
		if m.Kind == Noise && m.StdErrors > limit {
			moves[i].Kind = Changed
		}
	}
}
