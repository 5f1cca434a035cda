package pipeline

import (
	"fmt"

	"mcexp/pipeline/internal/phrase"
)

// Validate loads experiments, and runs nothing.
func (p *Pipeline) Validate(paths []string) error {
	experiments, err := p.settings().LoadPaths(paths)
	for _, e := range experiments {
		points := 0
		for _, st := range e.Wanted {
			points += len(st.Points)
		}
		fmt.Fprintf(p.Stdout, "%s is valid: %s, %s\n", e.Path, phrase.Count(len(e.Wanted), "study"), phrase.Count(points, "point"))
		for _, block := range e.Waiting {
			if block.Family == "study" {
				fmt.Fprintf(p.Stdout, "  %v %s; its points and columns are checked once that has run\n", block, e.WaitsFor(block))
			}
		}
	}
	return err
}
