package label

import (
	"slices"
	"strings"
	"unicode"
)

// LaTeX returns a label as LaTeX source. It needs amssymb for \mathbb, and
// passes on the letters of other alphabets for the document's fonts to set. The
// mathematics is rewritten from its parsed form, so a label cannot run a command.
func LaTeX(s string) string {
	var b strings.Builder
	writeLaTeX(&b, Parse(s))
	return b.String()
}

func writeLaTeX(b *strings.Builder, nodes []Node) {
	wrap := func(open string, body []Node, end string) {
		b.WriteString(open)
		writeLaTeX(b, body)
		b.WriteString(end)
	}
	for _, n := range nodes {
		switch n.Kind {
		case Text:
			b.WriteString(escapeLaTeX(n.Text))
		case Math:
			wrap(`\(`, n.Body, `\)`)
		case Group:
			wrap("{", n.Body, "}")
		case Scripts:
			if base := n.Body[0]; base.Kind == Space || base.Text == "′" {
				wrap("{", n.Body, "}") // they cannot carry a script themselves
			} else {
				writeLaTeX(b, n.Body)
			}
			if len(n.Below) > 0 {
				wrap("_{", n.Below, "}")
			}
			if len(n.Above) > 0 {
				wrap("^{", n.Above, "}")
			}
		case Fraction:
			wrap(`\frac{`, n.Above, "}")
			wrap("{", n.Below, "}")
		case Root:
			wrap(`\sqrt{`, n.Body, "}")
		case Accent:
			wrap("{"+n.tex+"{", n.Body, "}}")
		default:
			b.WriteString(n.tex)
		}
	}
}

var latexText = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`,
	'|': `\textbar{}`, '"': `{\ttfamily\char34}`, '`': `\textasciigrave{}`, '[': "{[}", ']': "{]}",
	'\u00a0': "~", '\u2009': `\,`, '\u202f': `\,`, '…': `\dots{}`, '✓': `\ensuremath{\surd}`,
}

// escapeLaTeX also spells out the symbols that pdflatex cannot read as UTF-8.
func escapeLaTeX(text string) string {
	var b strings.Builder
	var last rune
	// Greek prose, told by a letter that mathematics lacks, is left to a text font.
	prose := strings.ContainsFunc(text, func(r rune) bool { return unicode.Is(unicode.Greek, r) && byCharacter[r].tex == "" })
	for _, r := range text {
		symbol, isSymbol := byCharacter[r]
		isSymbol = isSymbol && (!prose || !unicode.Is(unicode.Greek, r))
		up, down := slices.Index(raised, r), slices.Index(lowered, r)
		switch {
		case latexText[r] != "":
			b.WriteString(latexText[r])
		case r == '-' && last == '-': // not a dash
			b.WriteString("{}-")
		case r < 0x80:
			b.WriteRune(r)
		case isSymbol:
			b.WriteString(`\ensuremath{{` + strings.TrimSpace(symbol.tex) + "}}")
		case up >= 0:
			b.WriteString(`\textsuperscript{` + escapeLaTeX(string(raisable[up])) + "}")
		case down >= 0:
			b.WriteString(`\textsubscript{` + escapeLaTeX(string(lowerable[down])) + "}")
		default:
			b.WriteRune(r)
		}
		last = r
	}
	return b.String()
}
