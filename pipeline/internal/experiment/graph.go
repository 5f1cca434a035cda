package experiment

import (
	"maps"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
)

// Graph returns the blocks, and an edge from each to those that refer to it,
// directly or through locals. A type that is used without a block is a node too.
func (e *Experiment) Graph() (nodes []string, edges [][2]int) {
	blocks := e.Files[e.Path].Body.(*hclsyntax.Body).Blocks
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
