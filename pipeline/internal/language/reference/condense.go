package reference

import (
	"slices"
	"strings"

	"mcexp/pipeline/internal/language/decode"
)

// fewestShared is how many attributes a part must share with an earlier one
// before a pointer to that one is better than a repeat.
const fewestShared = 6

// shown lists the parts that a page has described in full.
type shown []shownPart

type shownPart struct {
	topic string
	part
}

func (p shownPart) name() string { return strings.TrimSpace(p.topic + " " + p.header) }

// condense splits a part's attributes into those to describe, and the names of
// those that it shares with an earlier part.
func (s *shown) condense(topic string, p part) (own []decode.Attribute, shared []string, with shownPart) {
	for _, earlier := range *s {
		var names []string
		for _, a := range p.attributes {
			same := func(b decode.Attribute) bool { return a.Name == b.Name && row(a) == row(b) }
			if (!a.Required || p.header != "") && slices.ContainsFunc(earlier.attributes, same) {
				names = append(names, a.Name)
			}
		}
		if len(names) > len(shared) && (len(names) >= fewestShared || p.header != "" && len(names) == len(p.attributes)) {
			shared, with = names, earlier
		}
	}
	p.attributes = slices.DeleteFunc(slices.Clone(p.attributes), func(a decode.Attribute) bool { return slices.Contains(shared, a.Name) })
	*s = append(*s, shownPart{topic, p})
	return p.attributes, shared, with
}

// row returns all that the reference says of an attribute.
func row(a decode.Attribute) [4]string { return [4]string{a.Name, accepted(a), fallback(a), a.Help} }
