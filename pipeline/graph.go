package pipeline

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/decode"
	"mcexp/pipeline/internal/eval"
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
		return inputf("a graph is dot or mermaid, not %q", format)
	}
	experiments, err := p.loadPaths(paths)
	if err != nil {
		return err
	}
	var b strings.Builder
	first := 0
	for i, e := range experiments {
		fmt.Fprintf(&b, syntax.open, i, syntax.quote(e.name))
		nodes, edges := e.graph()
		for n, name := range nodes {
			layout := syntax.node
			if k := slices.IndexFunc(e.studies, func(st *study) bool { return "study."+st.Name == name }); k >= 0 {
				layout, name = syntax.study, name+"\n"+count(len(e.studies[k].Points), "point")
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

// graph returns the blocks, and an edge from each to those that refer to it,
// directly or through locals. A type that is used without a block is a node too.
func (e *experiment) graph() (nodes []string, edges [][2]int) {
	blocks := e.Files[e.path].Body.(*hclsyntax.Body).Blocks
	locals := hclsyntax.Attributes{}
	for _, b := range blocks {
		if b.Type == "locals" {
			maps.Copy(locals, b.Body.Attributes)
		}
	}
	index := func(name string) int {
		if !slices.Contains(nodes, name) {
			nodes = append(nodes, name)
		}
		return slices.Index(nodes, name)
	}
	for _, b := range blocks {
		if len(b.Labels) == 0 || b.Type == "profile" {
			continue
		}
		to := index(strings.Replace(b.Type, "variable", "var", 1) + "." + b.Labels[0])
		seen := map[string]bool{}
		for queue := attributesWithin(b.Body); len(queue) > 0; queue = queue[1:] {
			for _, t := range queue[0].Expr.Variables() {
				member, dotted := eval.Member(t)
				name := t.RootName() + "." + member
				switch {
				case !dotted || seen[name] || t.RootName() == "sweep":
				case t.RootName() != "local":
					edges = append(edges, [2]int{index(name), to})
				case locals[member] != nil:
					queue = append(queue, locals[member])
				}
				seen[name] = true
			}
		}
	}
	return nodes, edges
}

func attributesWithin(body *hclsyntax.Body) []*hclsyntax.Attribute {
	attributes := decode.Attributes(body)
	for _, b := range body.Blocks {
		attributes = append(attributes, attributesWithin(b.Body)...)
	}
	return attributes
}
