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
	reportKinds = []string{"data", "table", "figure", "check", "value"}
	blockKinds  = slices.Concat([]string{"variable", "profile", "locals", "model", "payoff", "scheme", "estimator", "study"}, reportKinds)
	otherKinds  = map[string]string{"var": "variable", "plot": "figure", "option": "payoff", "experiment": "study"}

	safeName   = regexp.MustCompile(`^[\pL_][\pL\pM\p{Nd}_-]*$`)
	unsafeRun  = regexp.MustCompile(`[^\pL\pM\p{Nd}_]+`)
	deviceName = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)$`)
)

// declare records the name of everything in the file.
func (l *loader) declare(body *hclsyntax.Body) {
	first := map[eval.Reference]hcl.Range{}
	unique := func(r eval.Reference, at hcl.Range) bool {
		key := r
		if namesFile(r.Family) {
			key.Name = strings.ToLower(r.Name) // some file systems ignore case
		}
		if earlier, twice := first[key]; twice {
			l.add(eval.Errorf(at, "rename one of them", "%s is already declared on line %d", r, earlier.Start.Line))
			return false
		}
		first[key], l.order = at, append(l.order, r)
		return true
	}
	for _, b := range body.Blocks {
		if wrong := checkHeader(b); wrong != nil {
			l.add(wrong)
			continue
		}
		if b.Type == "locals" {
			for _, a := range l.attributesOnly(b) {
				if r := (eval.Reference{Family: "local", Name: a.Name}); unique(r, a.NameRange) {
					l.values[r] = a.Expr
				}
			}
			continue
		}
		r := eval.Reference{Family: b.Type, Name: b.Labels[0]}
		if b.Type == "variable" {
			r.Family = "var"
		}
		if unique(r, b.LabelRanges[0]) {
			l.blocks[r] = b
		}
		if slices.Contains(reportKinds, b.Type) {
			l.Reports = append(l.Reports, b)
		}
	}
}

// namesFile reports whether the label of a kind of block can become a file name.
func namesFile(kind string) bool { return kind == "study" || slices.Contains(reportKinds, kind) }

func checkHeader(b *hclsyntax.Block) *hcl.Diagnostic {
	switch {
	case b.Type == "locals":
		return decode.CheckLabel(b, "")
	case b.Type == "sweep" || b.Type == "zip":
		return eval.Errorf(b.TypeRange, "move it into the study that it belongs to", "a %s block cannot stand alone", b.Type)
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
