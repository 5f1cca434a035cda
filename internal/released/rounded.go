package main

import (
	"regexp"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
)

// roundedKinds matches the estimators whose last digits may depend on the
// machine, as docs/reproducibility.md lists them.
var roundedKinds = regexp.MustCompile(`(estimator\.|")(lewis|cos|carr_madan|finite_difference|heat_equation|wiener_hopf_factors)\b`)

// blocks is the outline of an experiment file: the attributes behind each name
// such as "estimator.fine" or "local.price".
type blocks struct {
	source     []byte
	attributes map[string]hclsyntax.Attributes
}

func parseBlocks(source []byte) (blocks, error) {
	file, diags := hclsyntax.ParseConfig(source, "", hcl.InitialPos)
	if diags.HasErrors() {
		return blocks{}, diags
	}
	b := blocks{source, map[string]hclsyntax.Attributes{}}
	for _, block := range file.Body.(*hclsyntax.Body).Blocks {
		if block.Type != "locals" {
			b.attributes[block.Type+"."+strings.Join(block.Labels, ".")] = block.Body.Attributes
			continue
		}
		for name, a := range block.Body.Attributes {
			b.attributes["local."+name] = hclsyntax.Attributes{name: a}
		}
	}
	// A study's axes are in blocks within it, and may hold estimators too.
	for _, block := range file.Body.(*hclsyntax.Body).Blocks {
		for _, inner := range block.Body.Blocks {
			for name, a := range inner.Body.Attributes {
				block.Body.Attributes[inner.Type+"."+name] = a
			}
		}
	}
	return b, nil
}

// rounded returns a test of which columns of a study or table need agree only
// to rounding: all of a table, all of a study that runs a rounded estimator,
// and those that a rounded reference enters.
func (b blocks) rounded(name string) func(column string) bool {
	study, isStudy := b.attributes["study."+name]
	var own, reference string
	for attribute, a := range study {
		if attribute == "reference" {
			reference = b.expand(a)
		} else {
			own += b.expand(a)
		}
	}
	knockIn := strings.Contains(own, "wiener_hopf_surface") && strings.Contains(own, `_and_in"`)
	all := !isStudy || knockIn || roundedKinds.MatchString(own)
	return func(column string) bool {
		return all || (column == "reference" || column == "error") && roundedKinds.MatchString(reference)
	}
}

// expand returns the text of an attribute, and of all that it refers to.
func (b blocks) expand(a *hclsyntax.Attribute) string {
	text := string(a.Expr.Range().SliceBytes(b.source)) + "\n"
	for _, v := range a.Expr.Variables() {
		for _, inner := range b.attributes[string(v[:min(2, len(v))].SourceRange().SliceBytes(b.source))] {
			text += b.expand(inner)
		}
	}
	return text
}
