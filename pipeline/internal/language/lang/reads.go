package lang

import (
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
)

// Blocks lists the variables and the blocks that can be referred to, in the
// order of the file, with copies in place of a block that has for_each.
func (e *Experiment) Blocks() []eval.Reference {
	return slices.DeleteFunc(slices.Clone(e.loader.order), func(r eval.Reference) bool {
		return r.Family == "local" || r.Family == "profile" || r.Family == "function"
	})
}

// Reads lists the variables and blocks that a block names, directly or through
// locals and functions, whether or not it takes the branch that names them.
func (e *Experiment) Reads(r eval.Reference) []eval.Reference {
	l := e.loader
	if names, ok := l.reads[r]; ok {
		return names
	}
	var names []eval.Reference
	var queue []hcl.Expression
	if b := l.blocks[r]; b != nil {
		queue = expressionsWithin(b.Body)
	}
	if l.values[r] != nil {
		queue = append(queue, l.values[r])
	}
	seen := map[eval.Reference]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, name := range l.namedIn(queue[0]) {
			switch {
			case seen[name] || name.Family == "sweep":
			case name.Family == "function":
				queue = append(queue, l.functions[name.Name].Result)
			case name.Family == "local" && l.values[name] != nil:
				queue = append(queue, l.values[name])
			case name.Family != "local" && slices.Contains(roots, name.Family):
				names = append(names, name)
			}
			seen[name] = true
		}
	}
	l.reads[r] = names
	return names
}

// Upstream returns a block, and all that it reads through any others.
func (e *Experiment) Upstream(r eval.Reference) []eval.Reference {
	all, seen := []eval.Reference{r}, map[eval.Reference]bool{r: true}
	for i := 0; i < len(all); i++ {
		for _, next := range e.Reads(all[i]) {
			if !seen[next] {
				all, seen[next] = append(all, next), true
			}
		}
	}
	return all
}

func expressionsWithin(body *hclsyntax.Body) (list []hcl.Expression) {
	for _, a := range decode.Attributes(body) {
		list = append(list, a.Expr)
	}
	for _, b := range body.Blocks {
		list = append(list, expressionsWithin(b.Body)...)
	}
	return list
}

// namedIn lists the dotted names and the file's functions in an expression. A
// repeated block stands for the copy that a fixed key picks, or else for all.
func (l *loader) namedIn(e hcl.Expression) (names []eval.Reference) {
	root, ok := e.(hclsyntax.Expression)
	if !ok {
		return nil
	}
	keys := map[hcl.Range]hcl.Expression{} // by the range of what they index
	_ = hclsyntax.VisitAll(root, func(n hclsyntax.Node) hcl.Diagnostics {
		switch n := n.(type) {
		case *hclsyntax.IndexExpr:
			keys[n.Collection.Range()] = n.Key
		case *hclsyntax.LiteralValueExpr: // for_each has put it there
			names = append(names, referencesIn(n.Val)...)
		case *hclsyntax.FunctionCallExpr:
			if l.functions[n.Name] != nil {
				names = append(names, eval.Reference{Family: "function", Name: n.Name})
			}
		}
		return nil
	})
	for _, t := range root.Variables() {
		member, dotted := eval.Member(t)
		r := eval.Reference{Family: t.RootName(), Name: member}
		if l.repeated[r] != nil {
			names = append(names, l.picked(t, keys[t.SourceRange()])...)
		} else if dotted {
			names = append(names, r)
		}
	}
	return names
}

// picked returns the copies that a name may mean. The key is what indexes it, or nil.
func (l *loader) picked(t hcl.Traversal, key hcl.Expression) []eval.Reference {
	var e hclsyntax.Expression = &hclsyntax.ScopeTraversalExpr{Traversal: t[:min(len(t), 3)]}
	if key != nil && len(t) == 2 && len(key.Variables()) == 0 {
		if v, wrong := eval.Value(key, l.afterwards()); wrong == nil {
			e = &hclsyntax.IndexExpr{Collection: e, Key: eval.Literal(v)}
		}
	}
	v, wrong := eval.Value(e, l.afterwards())
	if wrong != nil {
		return nil // no copy has that key, so the branch is not taken
	}
	return referencesIn(v)
}

func referencesIn(v cty.Value) (found []eval.Reference) {
	if r, ok := eval.AsReference(v); ok {
		return []eval.Reference{r}
	}
	entries, _ := eval.Entries(v)
	for _, e := range entries {
		found = append(found, referencesIn(e.Value)...)
	}
	return found
}

// afterwards returns a scope whose work does not count against that of loading.
func (l *loader) afterwards() eval.Scope { return unlimited{l.newScope(nil)} }

type unlimited struct{ *scope }

func (unlimited) Spend(int) bool { return true }
