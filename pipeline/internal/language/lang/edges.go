package lang

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/language/eval"
)

// Awaited lists the studies whose results have been asked for, and were not
// among the Inputs. It grows as the reports use the Context.
func (e *Experiment) Awaited() []string { return studiesIn(e.asked) }

func studiesIn(needs []needsStudy) (names []string) {
	for _, need := range needs {
		if !slices.Contains(names, need.block.Name) {
			names = append(names, need.block.Name)
		}
	}
	return names
}

// Certain returns those diagnostics of the reports that do not come from the lack
// of a result, and those about columns that an awaited study will not have.
func (e *Experiment) Certain(diags hcl.Diagnostics) hcl.Diagnostics {
	report := func(at hcl.Range) int {
		return slices.IndexFunc(e.Reports, func(b *hclsyntax.Block) bool { return b.Range().Overlaps(at) })
	}
	const shared = -1 // a function or a local, which any report may read
	stalled := map[int]bool{}
	for _, at := range e.loader.stalled {
		stalled[report(at)] = true
	}
	certain := slices.DeleteFunc(slices.Clone(diags), func(d *hcl.Diagnostic) bool {
		i := report(placeOf(d).Range)
		return stalled[i] || stalled[shared] || i == shared && len(stalled) > 0
	})
	return append(certain, e.loader.missingColumns()...)
}

// missingColumns refuses each column that an awaited study will not have.
func (l *loader) missingColumns() (diags hcl.Diagnostics) {
	if l.diags.HasErrors() {
		return nil // the studies' columns may be incomplete
	}
	seen := map[hcl.Range]bool{}
	for _, need := range l.asked {
		st := l.Studies[slices.IndexFunc(l.Studies, func(st *Study) bool { return st.Name == need.block.Name })]
		if wrong := checkColumn(need.columnName, st.Columns, need.at); wrong != nil && len(st.WaitsFor) == 0 && !seen[need.at] {
			diags, seen[need.at] = append(diags, wrong), true
		}
	}
	return diags
}

// checkCycles refuses studies that wait for each other.
func (l *loader) checkCycles() {
	studies := map[string]*Study{}
	for _, st := range l.Studies {
		studies[st.Name] = st
	}
	done := map[string]bool{}
	var visit func(path []string)
	visit = func(path []string) {
		st := studies[path[len(path)-1]]
		for _, need := range st.needs {
			next := append(slices.Clip(path), need.block.Name)
			if start := slices.Index(path, need.block.Name); start >= 0 {
				l.add(eval.Errorf(need.at, fmt.Sprintf("give %s blocks of its own, which do not read this result", need.block),
					"studies wait for each other in a cycle: study.%s", strings.Join(next[start:], " → study.")))
			} else if !done[need.block.Name] {
				visit(next)
			}
		}
		done[st.Name] = true
	}
	for _, st := range l.Studies {
		if !done[st.Name] {
			visit([]string{st.Name})
		}
	}
}
