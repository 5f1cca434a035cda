package experiment

import (
	"slices"

	"mcexp/pipeline/internal/language/eval"
)

// Graph returns the blocks, and an edge from each to those that refer to it,
// directly or through locals and functions. A type that is used without a block
// is a node too.
func (e *Experiment) Graph() (nodes []string, edges [][2]int) {
	index := func(r eval.Reference) int {
		if !slices.Contains(nodes, r.String()) {
			nodes = append(nodes, r.String())
		}
		return slices.Index(nodes, r.String())
	}
	for _, block := range e.Blocks() {
		to := index(block)
		for _, read := range e.Reads(block) {
			edges = append(edges, [2]int{index(read), to})
		}
	}
	return nodes, edges
}
