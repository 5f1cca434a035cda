// Package label reads the text of captions, headings and axis labels, and
// writes it as HTML, LaTeX or Unicode.
//
// Mathematics is a small part of TeX's notation between dollar signs, as in
// "$\varepsilon^2$ cost". Everything else is plain text, and is escaped in
// every format. A dollar sign opens mathematics only if no space follows it and
// the next one has no space before it and no digit after it, so "$5 to $10" is
// text. \$ is always a dollar sign.
package label

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Kind says what a Node is.
type Kind uint8

// The kinds of node. Only Text and Math occur outside mathematics.
const (
	Text     Kind = iota // plain Text
	Math                 // Body, between dollar signs
	Group                // Body, between braces
	Variable             // Text in italics
	Symbol               // upright Text: a digit, a bracket, a capital Greek letter
	Function             // the upright name of a function or a large operator
	Binary               // an operator between two terms
	Relation             // such as = and ≤
	Comma                // punctuation, with space after it
	Space                // of Width
	Scripts              // Body with Below and Above, either of which may be empty
	Fraction             // Above over Below
	Root                 // the square root of Body
	Accent               // Body under the combining character Text
)

// Node is a piece of a label.
type Node struct {
	Kind               Kind
	Text               string
	Width              float64 // in ems
	Body, Above, Below []Node

	tex string // how LaTeX writes Text, or the command of an accent
}

// Parse splits a label into Text and Math nodes. Mathematics that it cannot
// read is kept as text; Check says why.
func Parse(s string) []Node {
	nodes, _ := split(s)
	return nodes
}

// Check returns the first mistake in a label's mathematics, as a *SyntaxError.
func Check(s string) error {
	_, err := split(s)
	return err
}

// Literal returns the label that shows s as it is, with no mathematics.
func Literal(s string) string { return strings.ReplaceAll(s, "$", `\$`) }

// SyntaxError is a mistake in a label's mathematics.
type SyntaxError struct{ Problem, Remedy string }

func (e *SyntaxError) Error() string { return e.Problem + "; " + e.Remedy }

func syntaxError(remedy, problem string, args ...any) error {
	return &SyntaxError{Problem: fmt.Sprintf(problem, args...), Remedy: remedy}
}

func split(s string) (nodes []Node, first error) {
	var text []rune
	flush := func() {
		if len(text) > 0 {
			nodes = append(nodes, Node{Kind: Text, Text: printable(text)})
			text = nil
		}
	}
	in := []rune(norm.NFC.String(s)) // neither pdflatex nor a PNG can place a combining accent
	for i := 0; i < len(in); i++ {
		if in[i] == '\\' && i+1 < len(in) && in[i+1] == '$' {
			text = append(text, '$')
			i++
			continue
		}
		end := closingDollar(in, i)
		if end < 0 {
			text = append(text, in[i])
			continue
		}
		if body, err := parseMath(in[i+1 : end]); err == nil {
			flush()
			nodes = append(nodes, Node{Kind: Math, Body: body})
		} else {
			text = append(text, in[i:end+1]...)
			if first == nil {
				first = err
			}
		}
		i = end
	}
	flush()
	return nodes, first
}

// closingDollar returns the end of the mathematics that opens at in[i], or -1.
func closingDollar(in []rune, i int) int {
	if in[i] != '$' || i+1 == len(in) || in[i+1] == ' ' || in[i+1] == '$' {
		return -1
	}
	for j := i + 1; j < len(in); j++ {
		switch {
		case in[j] == '\\':
			j++
		case in[j] != '$':
		case in[j-1] == ' ' || j+1 < len(in) && unicode.IsDigit(in[j+1]):
			return -1
		default:
			return j
		}
	}
	return -1
}

// printable turns control characters, which XML and TeX refuse, into spaces.
func printable(text []rune) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF {
			return ' '
		}
		return r
	}, string(text))
}
