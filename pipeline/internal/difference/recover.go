package difference

import (
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"mcexp/results"
)

// The work of one search is bounded by both of these.
const (
	mostTries = 20_000
	mostCells = 50_000_000
)

// Narrower shows that a table holds an earlier one, of which only a digest is
// left, by finding the columns that it has gained since. The zero value is
// ready for use.
type Narrower struct {
	gained [][]string // what has worked, since a study's points gain alike
}

// Holds reports whether t, less some of its columns, encodes to a digest. A
// match proves that every earlier number is there. It tries the fewest columns
// first, and among those the last, where new ones mostly go.
func (n *Narrower) Holds(t *results.Table, encode func(*results.Table) []byte, digest results.Digest) bool {
	matches := func(gained []string) bool {
		narrow := &results.Table{Warnings: t.Warnings}
		narrow.Columns = slices.DeleteFunc(slices.Clone(t.Columns), func(c results.Column) bool { return slices.Contains(gained, c.Name) })
		return results.Sum(encode(narrow)) == digest
	}
	if slices.ContainsFunc(n.gained, matches) {
		return true
	}
	columns := len(t.Columns)
	tries := min(mostTries, columns+1+mostCells/max(1, columns*t.Rows()))
	for size := range columns {
		for choices := combin.NewCombinationGenerator(columns, size); choices.Next(); tries-- {
			if tries == 0 {
				return false
			}
			var gained []string
			for _, i := range choices.Combination(nil) {
				gained = append(gained, t.Columns[columns-1-i].Name)
			}
			if matches(gained) {
				n.gained = append(n.gained, gained)
				return true
			}
		}
	}
	return false
}
