package label

import (
	"slices"
	"strings"
	"unicode"
)

// maxDepth bounds nesting, well inside TeX's own limit.
const maxDepth = 20

type parser struct {
	in    []rune
	depth int
}

func parseMath(in []rune) ([]Node, error) {
	// In a quoted HCL string, \tau, \nu and \rho begin with an escape.
	if slices.ContainsFunc(in, unicode.IsControl) {
		return nil, syntaxError(`double each backslash, as in "$\\tau$"`, "the mathematics %q holds a control character", string(in))
	}
	p := parser{in: in}
	return p.list(false)
}

func (p *parser) next() rune {
	r := p.in[0]
	p.in = p.in[1:]
	return r
}

// more skips spaces, and reports whether anything follows.
func (p *parser) more() bool {
	for len(p.in) > 0 && p.in[0] == ' ' {
		p.next()
	}
	return len(p.in) > 0
}

// list reads to the closing brace, or to the end.
func (p *parser) list(braced bool) ([]Node, error) {
	var nodes []Node
	for p.more() {
		var err error
		switch p.in[0] {
		case '}':
			p.next()
			if !braced {
				return nil, syntaxError(`remove it, or write \} for a brace`, "a } in the mathematics closes nothing")
			}
			return markSigns(nodes), nil
		case '^', '_':
			nodes, err = p.script(nodes)
		default:
			var n Node
			n, err = p.atom()
			nodes = append(nodes, n)
		}
		if err != nil {
			return nil, err
		}
	}
	if braced {
		return nil, errUnclosed
	}
	return markSigns(nodes), nil
}

var errUnclosed = syntaxError("add the closing }", "a { in the mathematics is never closed")

// script attaches a subscript or superscript to the last node.
func (p *parser) script(nodes []Node) ([]Node, error) {
	mark := p.next()
	arg, err := p.argument(string(mark))
	if err != nil {
		return nil, err
	}
	if len(nodes) == 0 {
		nodes = []Node{{Kind: Group}}
	}
	last := &nodes[len(nodes)-1]
	if last.Kind != Scripts {
		*last = Node{Kind: Scripts, Body: []Node{*last}}
	}
	slot := &last.Above
	if mark == '_' {
		slot = &last.Below
	}
	if *slot != nil {
		return nil, syntaxError("group them with braces", "a symbol in the mathematics has %c twice", mark)
	}
	*slot = arg
	return nodes, nil
}

// argument reads one symbol, or a group.
func (p *parser) argument(of string) ([]Node, error) {
	if !p.more() || strings.ContainsRune("}^_", p.in[0]) {
		return nil, syntaxError("follow it with a symbol, or a group in braces", "%s in the mathematics has no argument", of)
	}
	n, err := p.atom()
	if n.Kind == Group {
		return n.Body, err
	}
	return markSigns([]Node{n}), err
}

func (p *parser) atom() (Node, error) {
	p.depth++
	defer func() { p.depth-- }()
	if p.depth > maxDepth {
		return Node{}, syntaxError("simplify it", "the mathematics is nested more than %d deep", maxDepth)
	}
	r := p.next()
	if n, ok := byCharacter[r]; ok {
		return n, nil
	}
	switch {
	case r == '{':
		body, err := p.list(true)
		return Node{Kind: Group, Body: body}, err
	case r == '\\':
		return p.command()
	case r < unicode.MaxASCII && unicode.IsLetter(r):
		return Node{Kind: Variable, Text: string(r), tex: string(r)}, nil
	case strings.ContainsRune("0123456789.()[]/!?@", r):
		return Node{Kind: Symbol, Text: string(r), tex: string(r)}, nil
	}
	return upright(string(r)), nil
}

// upright is plain text inside mathematics.
func upright(text string) Node {
	return Node{Kind: Symbol, Text: text, tex: `\textrm{` + escapeLaTeX(text) + "}"}
}

// markSigns makes a symbol of each operator that lacks a term on either side,
// such as the minus in -x, so that it gets no space.
func markSigns(nodes []Node) []Node {
	for i := range nodes {
		if nodes[i].Kind != Binary {
			continue
		}
		if i == 0 || i == len(nodes)-1 || opens(nodes[i-1]) {
			nodes[i].Kind = Symbol
		}
	}
	return nodes
}

func opens(n Node) bool {
	return n.Kind == Binary || n.Kind == Relation || n.Kind == Comma || n.Kind == Function ||
		n.Kind == Symbol && strings.ContainsAny(n.Text, "([{⟨⌊⌈")
}
