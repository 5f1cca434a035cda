package syntax

import (
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"
)

var keywords = []string{"for", "in", "if"}

func (s *scanner) isName(offset int) bool {
	return s.is(offset, hclsyntax.TokenIdent) && !slices.Contains(keywords, s.text(offset))
}

func (s *scanner) endsOperand(offset int) bool {
	return s.isName(offset) || s.is(offset, hclsyntax.TokenNumberLit, hclsyntax.TokenCParen, hclsyntax.TokenCBrack, hclsyntax.TokenCQuote)
}

// partner returns the offset of the bracket that matches the one at an offset,
// looking in the given direction, or 0 if none is near on that line.
func (s *scanner) partner(offset, direction int) int {
	depth := 0
	for n := 0; n < 500 && !s.is(offset, hclsyntax.TokenNewline, hclsyntax.TokenComment); n++ {
		if s.is(offset, hclsyntax.TokenOParen, hclsyntax.TokenOBrack, hclsyntax.TokenTemplateInterp) {
			depth++
		} else if s.is(offset, hclsyntax.TokenCParen, hclsyntax.TokenCBrack, hclsyntax.TokenTemplateSeqEnd) {
			depth--
		}
		if depth == 0 {
			return offset
		}
		offset += direction
	}
	return 0
}

func (s *scanner) closer(offset int) int { return s.partner(offset, 1) }

// operandBefore returns the offset of the first token of the operand that ends
// just before the current token, or 0.
func (s *scanner) operandBefore() int {
	for i := -1; ; i-- {
		if s.is(i, hclsyntax.TokenCParen, hclsyntax.TokenCBrack) {
			i = s.partner(i, -1)
			if i == 0 || !s.endsOperand(i-1) {
				return i
			}
			continue
		}
		if !s.is(i, hclsyntax.TokenIdent, hclsyntax.TokenNumberLit) {
			return 0
		}
		if !s.is(i-1, hclsyntax.TokenDot) {
			return i
		}
		i--
	}
}

// operandAfter returns the offset of the last token of the operand that starts
// just after the current token, or 0. Powers group from the right.
func (s *scanner) operandAfter() int {
	last := 0
	for {
		switch next := last + 1; {
		case s.is(next, hclsyntax.TokenOParen, hclsyntax.TokenOBrack):
			last = s.closer(next)
			if last == 0 {
				return 0
			}
		case s.endsOperand(last) == s.is(next, hclsyntax.TokenBitwiseXor, hclsyntax.TokenStarStar) &&
			s.is(next, hclsyntax.TokenBitwiseXor, hclsyntax.TokenStarStar, hclsyntax.TokenIdent, hclsyntax.TokenNumberLit, hclsyntax.TokenMinus),
			s.is(next, hclsyntax.TokenDot):
			last = next
		case s.endsOperand(last):
			return last
		default:
			return 0
		}
	}
}

// power finds S^2 and S**2.
func power(s *scanner) *typo {
	const problem = "a power is written pow(x, y)"
	if s.is(0, hclsyntax.TokenStar) && s.is(1, hclsyntax.TokenStar) && s.touches(1) {
		return s.replace(0, 1, "^", problem) // for the next round
	}
	if !s.is(0, hclsyntax.TokenBitwiseXor, hclsyntax.TokenStarStar) {
		return nil
	}
	first, last := s.operandBefore(), s.operandAfter()
	if first == 0 || last == 0 {
		return nil
	}
	operand := func(from, to int) string {
		if s.is(from, hclsyntax.TokenOParen) && s.closer(from) == to && to > from+1 {
			from, to = from+1, to-1
		}
		return string(s.bytes[s.start(from):s.end(to)])
	}
	if operand(first, -1) == "e" {
		return s.replace(first, last, "exp("+operand(1, last)+")", "the exponential is written exp(x)")
	}
	return s.replace(first, last, "pow("+operand(first, -1)+", "+operand(1, last)+")", problem)
}

var (
	minus      = regexp.MustCompile(`\b\d+[eE]-\d|-`)
	blockRoots = []string{"model", "payoff", "scheme", "estimator", "study", "data"}
)

// hyphen finds S-K, which is one name to HCL.
func hyphen(s *scanner) *typo {
	if !s.is(0, hclsyntax.TokenIdent) || !slices.Contains(s.at(0).Bytes, '-') {
		return nil
	}
	name := s.text(0)
	ofBlock := s.is(-1, hclsyntax.TokenDot) && slices.Contains(blockRoots, s.text(-2))
	switch {
	case ofBlock && s.labels[name]:
		return nil
	case ofBlock || s.assigned[name] || s.labels[name] || s.is(1, hclsyntax.TokenOBrace):
		return s.replace(0, 0, strings.ReplaceAll(name, "-", "_"), "the words of a name are joined by underscores")
	}
	fix := minus.ReplaceAllStringFunc(name, func(m string) string {
		if m == "-" {
			return " - "
		}
		return m
	})
	if !s.touches(1) {
		fix = strings.TrimSpace(fix)
	}
	return s.replace(0, 0, fix, name+" is read as one name: a minus sign needs a space before it")
}

// juxtaposition finds 2S and 2(S - K).
func juxtaposition(s *scanner) *typo {
	if s.is(0, hclsyntax.TokenNumberLit) && s.touches(1) && (s.isName(1) && !strings.EqualFold(s.text(1), "e") || s.is(1, hclsyntax.TokenOParen)) {
		return s.replace(0, 0, s.text(0)+" * ", "a number has no unit, and a product needs its *")
	}
	return nil
}

// singleEquals finds the second = in where = K = 90.
func singleEquals(s *scanner) *typo {
	nextAttribute := s.is(-1, hclsyntax.TokenIdent) && (s.endsOperand(-2) || s.is(-2, hclsyntax.TokenComma, hclsyntax.TokenSemicolon))
	if !s.is(0, hclsyntax.TokenEqual) || !s.endsOperand(-1) || nextAttribute {
		return nil
	}
	for i := -1; !s.is(i, hclsyntax.TokenNewline, hclsyntax.TokenComment, hclsyntax.TokenOBrace, hclsyntax.TokenCBrace, hclsyntax.TokenComma); i-- {
		if s.is(i, hclsyntax.TokenEqual) {
			return s.replace(0, 0, "==", "a test of equality is written ==")
		}
	}
	return nil
}

var logicalWords = map[string]string{"and": "&&", "or": "||"}

// foreignSyntax finds the habits of C, Python, R and YAML.
func foreignSyntax(s *scanner) *typo {
	lineStart := s.is(-2, hclsyntax.TokenNewline, hclsyntax.TokenComment) && s.is(-1, hclsyntax.TokenIdent) && !s.withinList()
	switch {
	case s.is(0, hclsyntax.TokenSemicolon) && s.withinList():
		return s.replace(0, 0, ",", "elements are separated by commas")
	case s.is(0, hclsyntax.TokenSemicolon) && s.is(1, hclsyntax.TokenNewline, hclsyntax.TokenComment, hclsyntax.TokenEOF):
		return s.replace(0, 0, "", "a line ends without a semicolon")
	case s.is(0, hclsyntax.TokenPlus) && s.is(-1, hclsyntax.TokenEqual, hclsyntax.TokenComma, hclsyntax.TokenOBrack, hclsyntax.TokenOParen):
		return s.replace(0, 0, "", "a positive number takes no sign")
	case s.is(0, hclsyntax.TokenLessThan) && s.is(1, hclsyntax.TokenMinus) && s.touches(1) && lineStart:
		return s.replace(0, 1, "=", "an attribute is set with =")
	case s.is(0, hclsyntax.TokenIdent) && s.endsOperand(-1) && !lineStart && logicalWords[s.text(0)] != "":
		return s.replace(0, 0, logicalWords[s.text(0)], "conditions are joined by && and ||")
	}
	return nil
}
