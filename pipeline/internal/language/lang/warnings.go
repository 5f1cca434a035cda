package lang

import (
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
)

// acceptedPhrases returns a block's accept_warnings, and refuses a blank one.
func (l *loader) acceptedPhrases(b *hclsyntax.Block, phrases []string) []string {
	if slices.ContainsFunc(phrases, func(p string) bool { return strings.TrimSpace(p) == "" }) {
		l.add(eval.Errorf(decode.Source{Block: b}.Range("accept_warnings"), `give a few words of the warning, as in "high kurtosis"`,
			"a blank phrase would accept every warning"))
		return nil
	}
	return phrases
}
