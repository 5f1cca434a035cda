package reference

import (
	_ "embed"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
)

// examples is an experiment that uses each kind of block and each type.
//
//go:embed examples.hcl
var examples []byte

// example returns the first block of the topic's kind or type in the
// examples, or "".
func (t topic) example() string {
	file, _ := hclsyntax.ParseConfig(examples, "", hcl.InitialPos)
	if body, ok := file.Body.(*hclsyntax.Body); ok {
		for _, b := range body.Blocks {
			if t.family == "" && b.Type == t.name || b.Type == t.family && typeOf(b) == t.name {
				return string(b.Range().SliceBytes(examples))
			}
		}
	}
	return ""
}

func typeOf(b *hclsyntax.Block) string {
	if a := b.Body.Attributes["type"]; a != nil {
		v, _ := a.Expr.Value(nil)
		return v.AsString()
	}
	return b.Labels[0]
}
