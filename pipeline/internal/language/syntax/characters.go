package syntax

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hashicorp/hcl/v2/hclsyntax"
	"golang.org/x/text/unicode/norm"
)

// oddSpaces finds no-break and invisible spaces outside strings. They come
// with pasted text and cannot be seen, so they are mended without a word.
func (s *source) oddSpaces() (found []typo) {
	for _, t := range s.tokens {
		if t.Type != hclsyntax.TokenInvalid {
			continue
		}
		if r, _ := utf8.DecodeRune(t.Bytes); unicode.IsSpace(r) {
			found = append(found, typo{start: t.Range.Start.Byte, end: t.Range.End.Byte, fix: " "})
		} else if unicode.Is(unicode.Cf, r) {
			found = append(found, typo{start: t.Range.Start.Byte, end: t.Range.End.Byte})
		}
	}
	return found
}

var terminalColour = regexp.MustCompile(`^\x1b\[[0-9;]*m`)

// colourCode finds the escape sequences that come with a terminal's output.
func colourCode(s *scanner) *typo {
	if !s.is(0, hclsyntax.TokenInvalid) {
		return nil
	}
	if m := terminalColour.FindString(s.ahead()); m != "" {
		return &typo{s.start(0), s.start(0) + len(m), "", "the line holds a terminal's colour code"}
	}
	return nil
}

var otherQuotes = regexp.MustCompile("^(?:[“”„«]([^“”»\"]*)[“”»\"]|\"([^”\"]*)”|['‘’`]([^'‘’`\"]*)['‘’`])")

// quotes finds “call”, 'call' and "call”.
func quotes(s *scanner) *typo {
	unclosed := s.is(0, hclsyntax.TokenOQuote) && s.is(2, hclsyntax.TokenQuotedNewline)
	if !unclosed && !s.is(0, hclsyntax.TokenInvalid, hclsyntax.TokenApostrophe, hclsyntax.TokenBacktick) {
		return nil
	}
	m := otherQuotes.FindStringSubmatch(s.ahead())
	if m == nil {
		return nil
	}
	return &typo{s.start(0), s.start(0) + len(m[0]), `"` + m[1] + m[2] + m[3] + `"`, "a string takes straight double quotes"}
}

var escape = regexp.MustCompile(`\$|\\(?:u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|[nrt][a-zA-Z]|.)`)

// backslashes finds LaTeX commands and Windows paths with single backslashes.
// HCL refuses \sigma, but would read \tau as a tab and "au".
func backslashes(s *scanner) *typo {
	if !s.is(0, hclsyntax.TokenOQuote) {
		return nil
	}
	last := 0
	for s.is(last+1, hclsyntax.TokenQuotedLit) || s.is(last+1, hclsyntax.TokenTemplateInterp) && s.closer(last+1) > 0 {
		last++
		if s.is(last, hclsyntax.TokenTemplateInterp) {
			last = s.closer(last)
		}
	}
	written := s.bytes[s.start(0):s.end(last)]
	mathematics := false
	fix := escape.ReplaceAllFunc(written, func(m []byte) []byte {
		switch e := string(m); {
		case e == "$":
			mathematics = !mathematics
		case e == `\\`, e == `\"`, e == `\n`, e == `\t`, e == `\r`, len(e) >= len(`\u0000`), e[1] == 'n' && !mathematics:
		default:
			return []byte(`\` + e)
		}
		return m
	})
	if bytes.Equal(fix, written) {
		return nil
	}
	return s.replace(0, last, string(fix), "a backslash in a string is written twice")
}

var symbols = map[string]string{
	"−": "-", "–": "-", "—": "-", "‐": "-", "‑": "-", "×": "*", "·": "*", "⋅": "*", "∗": "*", "÷": "/",
	"≤": "<=", "≥": ">=", "≠": "!=", "²": "^2", "³": "^3", "½": "0.5",
}

// character finds a typographic form of an ASCII character.
func character(s *scanner) *typo {
	if !s.is(0, hclsyntax.TokenInvalid) {
		return nil
	}
	written := s.text(0)
	fix, ok := symbols[written]
	if !ok {
		fix = norm.NFKC.String(written)
	}
	if fix == written || strings.ContainsFunc(fix, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return nil
	}
	return s.replace(0, 0, fix, fmt.Sprintf("the character %s (%U) is not part of the language", written, []rune(written)[0]))
}
