package label

import (
	"html"
	"slices"
	"strings"
	"unicode/utf8"
)

// HTML returns a label as escaped HTML, using only <i>, <sub> and <sup>.
func HTML(s string) string { return inline{markup: true}.list(Parse(s)) }

// Plain returns a label as Unicode text, for a terminal or a file without
// markup: "$\varepsilon^2 C_\ell$" is "ε²C_ℓ".
func Plain(s string) string { return inline{}.list(Parse(s)) }

// inline writes mathematics on one line.
type inline struct {
	markup bool // HTML, not plain text
	tight  bool // inside a script, where operators get no space
}

func (w inline) list(nodes []Node) string {
	var b strings.Builder
	for i, n := range nodes {
		b.WriteString(w.node(n))
		if i+1 < len(nodes) && Gap(n, nodes[i+1]) > 0 && !w.tight {
			b.WriteByte(' ')
		}
	}
	return b.String()
}

func (w inline) node(n Node) string {
	switch n.Kind {
	case Math, Group:
		return w.list(n.Body)
	case Space:
		if n.Width > 0 {
			return " "
		}
		return ""
	case Scripts:
		return w.list(n.Body) + w.script(n.Below, "sub", "_", lowerable, lowered) + w.script(n.Above, "sup", "^", raisable, raised)
	case Fraction:
		return w.term(n.Above) + "/" + w.term(n.Below)
	case Root:
		return "√" + w.term(n.Body)
	case Accent:
		if len(n.Body) == 1 && n.Body[0].Kind == Variable {
			return w.node(Node{Kind: Variable, Text: n.Body[0].Text + n.Text})
		}
		return w.list(n.Body) + n.Text
	}
	switch {
	case !w.markup:
		return n.Text
	case n.Kind == Variable:
		return "<i>" + n.Text + "</i>"
	}
	return html.EscapeString(n.Text)
}

// term brackets whatever is more than one symbol or one number.
func (w inline) term(nodes []Node) string {
	compound := slices.ContainsFunc(nodes, func(n Node) bool { return n.Kind != Symbol || !strings.ContainsAny(n.Text, "0123456789.") })
	if compound && (len(nodes) > 1 || nodes[0].Kind == Fraction) {
		return "(" + w.list(nodes) + ")"
	}
	return w.list(nodes)
}

func (w inline) script(nodes []Node, tag, mark string, from, to []rune) string {
	if len(nodes) == 0 {
		return ""
	}
	w.tight = true
	text := w.list(nodes)
	if w.markup {
		return "<" + tag + ">" + text + "</" + tag + ">"
	}
	shifted := strings.Map(func(r rune) rune {
		if i := slices.Index(from, r); i >= 0 {
			return to[i]
		}
		return -1
	}, text)
	if utf8.RuneCountInString(shifted) == utf8.RuneCountInString(text) {
		return shifted
	}
	return mark + w.term(nodes)
}

// Gap returns the space between two neighbours in mathematics, in ems. It
// follows TeX for the kinds of node that a label has.
func Gap(left, right Node) float64 {
	l, r := nucleus(left), nucleus(right)
	switch {
	case l.Kind == Relation && r.Kind == Relation:
		return 0
	case l.Kind == Relation || r.Kind == Relation:
		return 0.28
	case l.Kind == Binary || r.Kind == Binary:
		return 0.22
	case l.Kind == Comma,
		l.Kind == Function && !opens(r) && r.Kind != Space,
		r.Kind == Function && !opens(l) && l.Kind != Space:
		return 0.17
	}
	return 0
}

func nucleus(n Node) Node {
	if n.Kind == Scripts {
		return n.Body[0]
	}
	return n
}
