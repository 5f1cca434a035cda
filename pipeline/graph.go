package pipeline

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mcexp/pipeline/internal/experiment"
	"mcexp/pipeline/internal/phrase"
)

// GraphFormat is "dot" or "mermaid".
type GraphFormat string

// graphSyntax holds a language's formats. A node has its number, text and
// whether it is a study; an edge has two numbers.
type graphSyntax struct {
	begin, open, node, study, edge, close, end string
	quote                                      func(string) string
}

var graphSyntaxes = map[GraphFormat]graphSyntax{
	"dot": {
		begin: "digraph mcexp {\n  rankdir=LR\n  node [shape=box, style=rounded]\n", end: "}\n",
		open: "  subgraph cluster_%d {\n    label=%s\n", close: "  }\n",
		node: "    n%d [label=%s]\n", study: "    n%d [label=%s, style=bold]\n", edge: "    n%d -> n%d\n",
		quote: strconv.Quote,
	},
	"mermaid": {
		begin: "flowchart LR\n", open: "  subgraph e%d [%s]\n", close: "  end\n",
		node: "    n%d(%s)\n", study: "    n%d[[%s]]\n", edge: "    n%d --> n%d\n",
		quote: func(s string) string {
			return `"` + strings.NewReplacer("#", "#35;", `"`, "#34;", "<", "#60;", "&", "#38;", "`", "#96;", "\n", "<br>").Replace(s) + `"`
		},
	},
}

// Graph prints which blocks of the experiments read which.
func (p *Pipeline) Graph(paths []string, format GraphFormat) error {
	syntax, ok := graphSyntaxes[format]
	if !ok {
		return experiment.Inputf("a graph is dot or mermaid, not %q", format)
	}
	experiments, err := p.settings().LoadPaths(paths)
	if err != nil {
		return err
	}
	var b strings.Builder
	first := 0
	for i, e := range experiments {
		fmt.Fprintf(&b, syntax.open, i, syntax.quote(e.Name))
		nodes, edges := e.Graph()
		for n, name := range nodes {
			layout := syntax.node
			if k := slices.IndexFunc(e.Wanted, func(st *experiment.Study) bool { return "study."+st.Name == name }); k >= 0 {
				layout, name = syntax.study, name+"\n"+phrase.Count(len(e.Wanted[k].Points), "point")
			} else if strings.HasPrefix(name, "study.") {
				layout = syntax.study // its points are not known yet
			}
			fmt.Fprintf(&b, layout, first+n, syntax.quote(name))
		}
		for _, edge := range edges {
			fmt.Fprintf(&b, syntax.edge, first+edge[0], first+edge[1])
		}
		b.WriteString(syntax.close)
		first += len(nodes)
	}
	_, err = fmt.Fprint(p.Stdout, syntax.begin, b.String(), syntax.end)
	return err
}
