// Package check judges claims about noisy measurements: that a convergence
// order holds, that values are near a target or within bounds. It says
// inconclusive, not pass or fail, when the noise leaves the question open.
package check

import (
	"fmt"
	"math"
	"strings"

	"mcexp/reports/internal/digits"
)

// Status is the outcome of a check. A larger one is worse.
type Status uint8

// The outcomes. Error means that the claim could not be put to the test.
const (
	Pass Status = iota
	Inconclusive
	Fail
	Error
)

func (s Status) String() string { return [...]string{"pass", "inconclusive", "fail", "error"}[s] }

// Verdict is the outcome of one check for one of its series. Its texts are
// plain, without mathematics.
type Verdict struct {
	Experiment, Name, Series string
	File                     string // where the check is written
	Line                     int

	Status  Status
	Claim   string   // such as "order 2 ± 0.15"
	Finding string   // what was measured
	Notes   []string // rows left out or at fault, and what to do

	// Measured is the order, or the value in the worst row; nil if there is none.
	Measured *Interval
	// MorePaths is the factor by which to raise the paths to reach a
	// conclusion; 0 if none is needed, or if paths would not help.
	MorePaths float64

	Seeds, Passes int // set by AcrossSeeds

	// Seconds is its share of the work on the studies that it reads.
	Seconds float64
}

// Interval is an estimate with the half-width of its 95% interval.
type Interval struct{ Value, Margin float64 }

// Title names the check, and its series if it has several.
func (v Verdict) Title() string {
	if v.Series == "" {
		return v.Name
	}
	return v.Name + " [" + v.Series + "]"
}

// Passed reports whether every verdict is a pass.
func Passed(verdicts []Verdict) bool { return tally(verdicts)[Pass] == len(verdicts) }

func tally(verdicts []Verdict) (counts [Error + 1]int) {
	for _, v := range verdicts {
		counts[v.Status]++
	}
	return counts
}

// Summary counts the verdicts, as in "7 passed, 1 inconclusive".
func Summary(verdicts []Verdict) string {
	words := [...]string{"passed", "inconclusive", "failed", "in error"}
	var parts []string
	for status, n := range tally(verdicts) {
		if n > 0 || Status(status) == Pass {
			parts = append(parts, fmt.Sprintf("%d %s", n, words[status]))
		}
	}
	return strings.Join(parts, ", ")
}

// Rows describes the rows under test, for messages.
type Rows struct {
	Name  func(row int) string // such as "level = 3"; nil or "" for an only row
	Paths float64              // the paths in each, if that is one known number
}

// at returns " at level = 3", or "".
func (r Rows) at(row int) string {
	if r.Name == nil || r.Name(row) == "" {
		return ""
	}
	return " at " + r.Name(row)
}

// needs records the factor by which to raise the paths, rounded up to two digits.
func (v *Verdict) needs(factor float64, rows Rows) {
	unit := math.Pow10(max(0, digits.Place(factor, 2)))
	v.MorePaths = math.Max(2, math.Ceil(factor/unit)*unit)
	if rows.Paths > 0 {
		v.notef("about %s times the paths (%s) should decide it", digits.Short(v.MorePaths, 2), digits.Short(v.MorePaths*rows.Paths, 3))
	} else {
		v.notef("about %s times the paths or replicates should decide it", digits.Short(v.MorePaths, 2))
	}
}

func (v *Verdict) notef(format string, args ...any) {
	v.Notes = append(v.Notes, fmt.Sprintf(format, args...))
}

// list adds a note for each of the first few rows, and counts the others.
func (v *Verdict) list(rows []int, note func(row int) string) {
	const most = 5
	for _, row := range rows[:min(len(rows), most)] {
		v.Notes = append(v.Notes, note(row))
	}
	if len(rows) > most {
		v.notef("and %d more such rows", len(rows)-most)
	}
}

// unusable returns the verdict on a row that has no finite value.
func unusable(claim, what string, x float64, where string) Verdict {
	v := Verdict{Status: Error, Claim: claim, Finding: what + " is infinite" + where}
	if math.IsNaN(x) {
		v.Finding = what + " is missing or undefined" + where
	}
	v.notef("if that is expected, leave the row out with where")
	return v
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// measured writes a value with its standard error, if it has one.
func measured(value, stdError float64) string {
	if stdError == 0 {
		return digits.Short(value, 8)
	}
	return digits.Beside(value, stdError) + " ± " + digits.Beside(stdError, stdError)
}
