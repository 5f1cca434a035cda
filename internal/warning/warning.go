// Package warning groups warnings by their cause. A warning is plain text, so
// its cause is what remains without its place, its numbers and its quotations.
package warning

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Warning is a text, and the block that gave it.
type Warning struct{ Block, Text string }

// From returns a block's warnings.
func From(block string, texts []string) []Warning {
	all := make([]Warning, len(texts))
	for i, text := range texts {
		all[i] = Warning{block, text}
	}
	return all
}

func (w Warning) String() string {
	if w.Block == "" {
		return w.Text
	}
	return w.Block + ": " + w.Text
}

var (
	// place matches a point's coordinates, or a figure's panel.
	place = regexp.MustCompile(`^([\pL_][\pL\pM\pN_-]* = .*?|panel \(\pL+\)): `)
	// particular matches a quotation or a number.
	particular = regexp.MustCompile(`"[^"]*"|[-+−]?(\d+(\.\d+)?(e[-+]?\d+)?|\bInf\b|\bNaN\b)`)
	// list matches what those leave of a list, as in "6 (183), 7 (156) and 8".
	list = regexp.MustCompile(`#( \(#\)|(,| and) #)*`)
)

func (w Warning) cause() string {
	return list.ReplaceAllString(particular.ReplaceAllString(place.ReplaceAllString(w.Text, ""), "#"), "#")
}

// Matches reports whether the text holds one of the phrases, in any case.
func Matches(text string, phrases []string) bool {
	text = strings.ToLower(text)
	return slices.ContainsFunc(phrases, func(p string) bool { return strings.Contains(text, strings.ToLower(p)) })
}

// Group is the warnings of one cause. There is at least one.
type Group []Warning

// ByCause groups warnings, in the order in which their causes first appear.
func ByCause(all []Warning) []Group {
	var groups []Group
	index := map[string]int{}
	for _, w := range all {
		cause := w.cause()
		if _, known := index[cause]; !known {
			index[cause], groups = len(groups), append(groups, nil)
		}
		groups[index[cause]] = append(groups[index[cause]], w)
	}
	return groups
}

// String gives the first warning, and counts the rest.
func (g Group) String() string {
	if len(g) == 1 {
		return g[0].String()
	}
	return g[0].String() + " (and " + g.Others() + ")"
}

// Others counts the warnings after the first, and names their blocks unless
// those are all the first's.
func (g Group) Others() string {
	const most = 4
	var blocks []string
	for _, w := range g[1:] {
		if !slices.Contains(blocks, w.Block) {
			blocks = append(blocks, w.Block)
		}
	}
	text := fmt.Sprintf("%d more like it", len(g)-1)
	switch {
	case len(blocks) > most:
		return fmt.Sprintf("%s, in %d blocks", text, len(blocks))
	case slices.Equal(blocks, []string{g[0].Block}):
		return text
	}
	return text + ", in " + strings.Join(blocks, ", ")
}
