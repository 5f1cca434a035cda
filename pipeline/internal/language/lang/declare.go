package lang

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"golang.org/x/text/unicode/norm"

	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/language/syntax"
)

var (
	reportKinds = []string{"data", "table", "figure", "check", "value", "equations"}
	blockKinds  = slices.Concat([]string{"variable", "profile", "locals", "function", "model", "payoff", "scheme", "estimator", "study"}, reportKinds)
	otherKinds  = map[string]string{"var": "variable", "plot": "figure", "option": "payoff", "experiment": "study"}

	safeName   = regexp.MustCompile(`^[\pL_][\pL\pM\p{Nd}_-]*$`)
	unsafeRun  = regexp.MustCompile(`[^\pL\pM\p{Nd}_]+`)
	deviceName = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)$`)
)

// declare records the name of everything in the files.
func (l *loader) declare(blocks []*hclsyntax.Block) {
	for _, b := range blocks {
		if wrong := checkHeader(b); wrong != nil {
			l.add(wrong)
			continue
		}
		if b.Type == "locals" {
			for _, a := range l.attributesOnly(b) {
				if r := (eval.Reference{Family: "local", Name: a.Name}); l.claim(r, a.NameRange) {
					l.values[r], l.order = a.Expr, append(l.order, r)
				}
			}
			continue
		}
		r, at := referenceTo(b), b.LabelRanges[0]
		if earlier, ok := l.declared[r]; ok && b.Type == "profile" && earlier.Filename != at.Filename {
			l.mergeProfile(b)
			continue
		}
		if !l.claim(r, at) {
			continue
		}
		l.order = append(l.order, r)
		switch {
		case isRepeated(b):
			l.repeated[r] = b
			continue
		case b.Type == "function":
			l.define(b)
		case b.Type == "profile":
			l.mergeProfile(b)
		}
		l.blocks[r] = b
	}
}

// claim reports whether a name is still free, and takes it.
func (l *loader) claim(r eval.Reference, at hcl.Range) bool {
	key := r
	if namesFile(r.Family) {
		key.Name = strings.ToLower(r.Name) // some file systems ignore case
	}
	if earlier, twice := l.declared[key]; twice {
		l.add(eval.Errorf(at, "rename one of them", "%s is already declared %s", r, whereFrom(earlier, at)))
		return false
	}
	l.declared[key] = at
	return true
}

// whereFrom says where a range is, for a reader at another.
func whereFrom(there, here hcl.Range) string {
	if there.Filename == here.Filename {
		return fmt.Sprintf("on line %d", there.Start.Line)
	}
	return fmt.Sprintf("on line %d of %s", there.Start.Line, there.Filename)
}

func referenceTo(b *hclsyntax.Block) eval.Reference {
	if b.Type == "variable" {
		return eval.Reference{Family: "var", Name: b.Labels[0]}
	}
	return eval.Reference{Family: b.Type, Name: b.Labels[0]}
}

// namesFile reports whether the label of a kind of block can become a file name.
func namesFile(kind string) bool { return kind == "study" || slices.Contains(reportKinds, kind) }

func checkHeader(b *hclsyntax.Block) *hcl.Diagnostic {
	switch {
	case b.Type == "locals":
		return decode.CheckLabel(b, "")
	case b.Type == "sweep" || b.Type == "zip":
		return eval.Errorf(b.TypeRange, "move it into the study that it belongs to", "a %s block cannot stand alone", b.Type)
	case b.Type == "include":
		return eval.Errorf(b.TypeRange, `write include = ["common.hcl"]`, "include is an attribute, not a block")
	case otherKinds[b.Type] != "":
		return eval.Errorf(b.TypeRange, "write "+otherKinds[b.Type], "unknown kind of block %s", b.Type)
	case !slices.Contains(blockKinds, b.Type):
		return eval.Errorf(b.TypeRange, eval.Suggest(b.Type, blockKinds), "unknown kind of block %s", b.Type)
	case len(b.Labels) == 2 && familyOf(b.Type) != nil:
		return eval.Errorf(b.DefRange(), fmt.Sprintf("write %s %q { with type = %q inside", b.Type, b.Labels[1], b.Labels[0]), "a %s block takes one label", b.Type)
	case len(b.Labels) != 1:
		return decode.CheckLabel(b, "name")
	}
	name, at := norm.NFC.String(b.Labels[0]), b.LabelRanges[0]
	b.Labels[0] = name
	switch {
	case len(name) > syntax.MaxName:
		return eval.Errorf(at, "shorten it", "the name is longer than %d bytes", syntax.MaxName)
	case !safeName.MatchString(name) || b.Type == "variable" && strings.Contains(name, "-"):
		fix := strings.Trim(unsafeRun.ReplaceAllString(name, "_"), "_")
		if !safeName.MatchString(fix) {
			fix = b.Type + "_" + fix
		}
		return eval.Errorf(at, fmt.Sprintf("write %q", fix), "a name starts with a letter, and has only letters, digits and underscores")
	case namesFile(b.Type) && deviceName.MatchString(name):
		return eval.Errorf(at, "choose another name", "%s cannot name a file on Windows", name)
	}
	return nil
}

// attributesOnly returns the attributes of a block that may hold nothing else.
func (l *loader) attributesOnly(b *hclsyntax.Block) []*hclsyntax.Attribute {
	for _, child := range b.Body.Blocks {
		l.add(eval.Errorf(child.TypeRange, "move it out, or write "+child.Type+" = …", "%s cannot hold a block", decode.Header(b)))
	}
	return decode.Attributes(b.Body)
}

// names lists what a root such as var or scheme can be followed by.
func (l *loader) names(root string) (names []string) {
	for _, r := range l.order {
		if r.Family == root {
			names = append(names, r.Name)
		}
	}
	if f := familyOf(root); f != nil {
		for _, t := range f.Types {
			if !slices.Contains(names, t.Name) {
				names = append(names, t.Name)
			}
		}
	}
	return names
}
