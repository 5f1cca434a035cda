package syntax

import (
	"errors"
	"strconv"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/language/eval"
)

// The limits on a file.
const (
	MaxFileSize  = 1 << 20 // bytes
	MaxNesting   = 100     // brackets, braces and strings within each other
	MaxOperators = 2000    // in one expression, or one element of a list
	MaxName      = 100     // bytes
	maxDigits    = 100
)

// checkLimits runs before the parser, which recurses on brackets, on unary
// operators, on ?: and on template directives.
func (s *source) checkLimits() *hcl.Diagnostic {
	var outer []int // the operators counted when each open bracket began
	operators := 0
	for _, t := range s.tokens {
		switch t.Type {
		case hclsyntax.TokenTemplateControl:
			operators++
			fallthrough
		case hclsyntax.TokenOBrace, hclsyntax.TokenOBrack, hclsyntax.TokenOParen,
			hclsyntax.TokenOQuote, hclsyntax.TokenOHeredoc, hclsyntax.TokenTemplateInterp:
			outer = append(outer, operators)
			if len(outer) > MaxNesting {
				return eval.Errorf(t.Range, "close the brackets, or move a part into a locals block", "brackets are nested more than %d deep", MaxNesting)
			}
		case hclsyntax.TokenCBrace, hclsyntax.TokenCBrack, hclsyntax.TokenCParen,
			hclsyntax.TokenCQuote, hclsyntax.TokenCHeredoc, hclsyntax.TokenTemplateSeqEnd:
			outer = outer[:max(len(outer)-1, 0)]
		case hclsyntax.TokenComma, hclsyntax.TokenEqual:
			operators = 0
			if len(outer) > 0 {
				operators = outer[len(outer)-1]
			}
		case hclsyntax.TokenMinus, hclsyntax.TokenBang, hclsyntax.TokenQuestion, hclsyntax.TokenStar,
			hclsyntax.TokenPlus, hclsyntax.TokenSlash, hclsyntax.TokenPercent, hclsyntax.TokenAnd, hclsyntax.TokenOr:
			operators++
		case hclsyntax.TokenIdent:
			if len(t.Bytes) > MaxName {
				return eval.Errorf(t.Range, "shorten it, or put spaces around its minus signs", "the name is longer than %d bytes", MaxName)
			}
		case hclsyntax.TokenNumberLit:
			if !representable(string(t.Bytes)) {
				return eval.Errorf(t.Range, "write 0, or a number between 1e-308 and 1e308 with at most 100 digits", "the number is out of range")
			}
		default:
		}
		if operators > MaxOperators {
			return eval.Errorf(t.Range, "use sum or product over a list, or move a part into a locals block", "the expression has more than %d operators", MaxOperators)
		}
	}
	return nil
}

func representable(literal string) bool {
	if len(literal) > maxDigits {
		return false
	}
	x, err := strconv.ParseFloat(literal, 64)
	mantissa, _, _ := strings.Cut(strings.ToLower(literal), "e")
	underflows := err == nil && x == 0 && strings.ContainsAny(mantissa, "123456789")
	return !errors.Is(err, strconv.ErrRange) && !underflows
}
