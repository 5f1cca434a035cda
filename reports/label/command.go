package label

import (
	"slices"
	"strings"
)

// command reads what follows a backslash.
func (p *parser) command() (Node, error) {
	name := p.commandName()
	if n, ok := byName[name]; ok {
		return n, nil
	}
	if mark, ok := accents[name]; ok {
		body, err := p.argument(`\` + name)
		return Node{Kind: Accent, Text: mark, Body: body, tex: `\` + name}, err
	}
	switch name {
	case "sqrt":
		body, err := p.argument(`\sqrt`)
		return Node{Kind: Root, Body: body}, err
	case "frac", "tfrac":
		above, err := p.argument(`\frac`)
		if err != nil {
			return Node{}, err
		}
		below, err := p.argument(`\frac`)
		return Node{Kind: Fraction, Above: above, Below: below}, err
	case "text", "textrm", "mathrm":
		text, err := p.words(name)
		return upright(text), err
	case "operatorname":
		text, err := p.words(name)
		return Node{Kind: Function, Text: text, tex: `\mathop{` + upright(text).tex + `}\nolimits `}, err
	case "mathbb":
		return p.capital(name, doubleStruck)
	case "mathcal":
		return p.capital(name, script)
	case "left", "right": // brackets keep their size
		return Node{Kind: Space}, nil
	}
	return Node{}, syntaxError(`use one that docs/figures.md lists, or write \$ for a dollar sign`,
		`the mathematics has the unknown command \%s`, name)
}

// commandName reads a run of letters, or else one character.
func (p *parser) commandName() string {
	n := 0
	for n < len(p.in) && ('a' <= p.in[n] && p.in[n] <= 'z' || 'A' <= p.in[n] && p.in[n] <= 'Z') {
		n++
	}
	n = min(max(n, 1), len(p.in))
	name := string(p.in[:n])
	p.in = p.in[n:]
	return name
}

// words reads an argument as plain text.
func (p *parser) words(command string) (string, error) {
	if !p.more() {
		return "", syntaxError("follow it with text in braces", `\%s in the mathematics has no argument`, command)
	}
	if p.in[0] != '{' {
		return string(p.next()), nil
	}
	end := slices.Index(p.in, '}')
	if end < 0 {
		return "", errUnclosed
	}
	text := string(p.in[1:end])
	p.in = p.in[end+1:]
	if strings.ContainsAny(text, `\{`) {
		return "", syntaxError("close its braces before the next command", `\%s takes plain text only`, command)
	}
	return text, nil
}

// capital reads one capital letter, to be set in another alphabet.
func (p *parser) capital(command string, alphabet func(rune) rune) (Node, error) {
	text, err := p.words(command)
	if err != nil {
		return Node{}, err
	}
	if len(text) != 1 || text[0] < 'A' || text[0] > 'Z' {
		return Node{}, syntaxError("give it one capital letter", `\%s cannot set %q`, command, text)
	}
	return Node{Kind: Symbol, Text: string(alphabet(rune(text[0]))), tex: `\` + command + "{" + text + "}"}, nil
}
