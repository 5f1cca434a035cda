package syntax

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"
)

var (
	grouped = regexp.MustCompile(`^(?:\d+(?:_\d+)+|[1-9]\d{0,2}(?:(?:['’ ]\d{3})+|(?:\.\d{3}){2,})\b)`)
	// Between the elements of a list, a comma before 0 and more digits is suspect.
	commaThousands     = regexp.MustCompile(`^[1-9]\d{0,2}(?:,\d{3})+\b`)
	commaThousandsList = regexp.MustCompile(`^[1-9]\d{0,2}(?:,\d{3})*,000\b`)
	commaDecimal       = regexp.MustCompile(`^\d+,\d+`)
	commaDecimalList   = regexp.MustCompile(`^\d+,0\d+`)
	commaDecimalPairs  = regexp.MustCompile(`^\[ *-?\d+,\d+(?:[,;] +-?\d+,\d+)+ *\]`)
	roundThousand      = regexp.MustCompile(`,000\b`)
	tightComma         = regexp.MustCompile(`,(\d)`)
	notDigit           = regexp.MustCompile(`\D`)
)

func (s *scanner) withinList() bool { return len(s.inList) > 0 && s.inList[len(s.inList)-1] }

// groupedDigits finds 1_000, 1 000, 1'000, 1.000.000 and 1,000.
func groupedDigits(s *scanner) *typo {
	if !s.is(0, hclsyntax.TokenNumberLit) {
		return nil
	}
	commas := commaThousands
	if s.withinList() {
		commas = commaThousandsList
	}
	ahead, problem := s.ahead(), "a number has no separators between its digits"
	m := grouped.FindString(ahead)
	if m == "" {
		m = commas.FindString(ahead)
		if m == "" {
			return nil
		}
		if strings.Count(m, ",") == 1 && !strings.HasSuffix(m, ",000") {
			problem += fmt.Sprintf(" (if the comma is a decimal one, write %s)", strings.Replace(m, ",", ".", 1))
		}
	}
	return &typo{s.start(0), s.start(0) + len(m), notDigit.ReplaceAllString(m, ""), problem}
}

// decimalComma finds 0,05 and [0,5, 1,5]. HCL would read the second as four numbers.
func decimalComma(s *scanner) *typo {
	pattern, problem := commaDecimal, "a number takes a decimal point, not a comma"
	const orList = " (if these are separate numbers, put a space after each comma)"
	switch {
	case s.is(0, hclsyntax.TokenOBrack):
		pattern, problem = commaDecimalPairs, problem+orList
	case !s.is(0, hclsyntax.TokenNumberLit):
		return nil
	case s.withinList():
		pattern, problem = commaDecimalList, problem+orList
	default:
		problem += " (a list goes in square brackets)"
	}
	m := pattern.FindString(s.ahead())
	if m == "" || s.is(0, hclsyntax.TokenOBrack) && roundThousand.MatchString(m) {
		return nil
	}
	return &typo{s.start(0), s.start(0) + len(m), strings.ReplaceAll(tightComma.ReplaceAllString(m, ".$1"), ";", ","), problem}
}

// barePoint finds .5 and 5. alone.
func barePoint(s *scanner) *typo {
	switch {
	case !s.is(0, hclsyntax.TokenDot):
	case s.is(1, hclsyntax.TokenNumberLit) && s.touches(1) && !s.endsOperand(-1):
		return s.replace(0, 1, "0."+s.text(1), "a number needs a digit before its point")
	case s.is(-1, hclsyntax.TokenNumberLit) && !s.is(-2, hclsyntax.TokenDot) && s.touches(0):
		return s.replace(-1, 0, s.text(-1), "a number cannot end in a point")
	}
	return nil
}

// percent finds 5%. With an operand after it, % is the remainder.
func percent(s *scanner) *typo {
	if !s.is(0, hclsyntax.TokenNumberLit) || !s.is(1, hclsyntax.TokenPercent) ||
		s.is(2, hclsyntax.TokenNumberLit, hclsyntax.TokenIdent, hclsyntax.TokenOParen) {
		return nil
	}
	x, err := strconv.ParseFloat(s.text(0), 64)
	if err != nil {
		return nil
	}
	return s.replace(0, 1, fmt.Sprintf("%.14g", x/100), "a percentage is written as a fraction")
}
