package typeset

import (
	"mcexp/reports/figure/internal/geom"
	"mcexp/reports/label"
)

// Set lays out a label at a size.
func (f *Family) Set(text string, size float64) Box {
	return setter{family: f, size: size}.list(label.Parse(text))
}

// setter's proportions are in ems, and close to TeX's.
type setter struct {
	family *Family
	size   float64
	script bool // operators get no space
}

const ruleThickness = 0.05

func (s setter) smaller() setter { return setter{s.family, s.size * 0.73, true} }

func (s setter) list(nodes []label.Node) Box {
	var b Box
	for i, n := range nodes {
		b.place(s.node(n), b.Width, 0)
		b.Width += n.Width * s.size
		if i+1 < len(nodes) && !s.script {
			b.Width += label.Gap(n, nodes[i+1]) * s.size
		}
		if n.Kind == label.Variable {
			b.Width += 0.04 * s.size // an italic letter leans on the next
		}
	}
	return b
}

func (s setter) node(n label.Node) Box {
	switch n.Kind {
	case label.Math, label.Group:
		return s.list(n.Body)
	case label.Variable:
		if n.Text == "ℓ" { // the text faces have it as the upright sign for a litre
			return characters(n.Text, symbols, s.size).outlined()
		}
		return characters(n.Text, s.family.Italic, s.size)
	case label.Scripts:
		return s.scripts(n)
	case label.Fraction:
		return s.fraction(n)
	case label.Root:
		return s.root(s.list(n.Body))
	case label.Accent:
		return s.accent(s.list(n.Body), n.Text)
	}
	return characters(n.Text, s.family.Upright, s.size)
}

// outlined turns text into outlines.
func (b Box) outlined() Box {
	for _, r := range b.Runs {
		b.Fills = append(b.Fills, r.Outlines()...)
	}
	b.Runs = nil
	return b
}

func (s setter) scripts(n label.Node) Box {
	b := s.list(n.Body)
	x, up, down := b.Width, max(0.38*s.size, b.Ascent-0.36*s.size), 0.17*s.size
	if len(n.Above) > 0 && len(n.Below) > 0 {
		down = 0.28 * s.size
	}
	if len(n.Below) > 0 {
		tuck := 0.0
		if n.Body[0].Kind == label.Variable {
			tuck = 0.05 * s.size
		}
		b.place(s.smaller().list(n.Below), x-tuck, -down)
	}
	if len(n.Above) > 0 {
		b.place(s.smaller().list(n.Above), x+0.02*s.size, up)
	}
	b.Width += 0.03 * s.size
	return b
}

func (s setter) fraction(n label.Node) Box {
	above, below := s.smaller().list(n.Above), s.smaller().list(n.Below)
	axis, gap := 0.25*s.size, 0.11*s.size
	width := max(above.Width, below.Width) + 2*gap
	b := Box{Width: width}
	b.place(above, (width-above.Width)/2, axis+gap+above.Descent)
	b.place(below, (width-below.Width)/2, axis-gap-below.Ascent)
	b.line(ruleThickness*s.size, geom.Pt(gap/2, axis), geom.Pt(width-gap/2, axis))
	return b
}

func (s setter) root(body Box) Box {
	em := s.size
	top, bottom := max(body.Ascent, 0.5*em)+0.13*em, -body.Descent-0.08*em
	knee, foot := geom.Pt(0.16*em, bottom+0.45*em), geom.Pt(0.33*em, bottom)
	b := Box{Descent: -bottom}
	b.place(body, 0.64*em, 0)
	b.Width += 0.05 * em
	b.line(ruleThickness*em, geom.Pt(0.04*em, bottom+0.37*em), knee)
	b.line(1.6*ruleThickness*em, knee, foot)
	b.line(ruleThickness*em, foot, geom.Pt(0.58*em, top), geom.Pt(b.Width, top))
	return b
}

func (s setter) accent(b Box, mark string) Box {
	em := s.size
	half := max(b.Width/2-0.1*em, 0.16*em)
	x, y := b.Width/2+0.07*em, b.Ascent+0.11*em
	at := func(dx, dy float64) geom.Point { return geom.Pt(x+dx*half, y+dy*em) }
	switch mark {
	case "\u0302":
		b.line(ruleThickness*em, at(-1, -0.02), at(0, 0.12), at(1, -0.02))
	case "\u0303":
		b.line(ruleThickness*em, at(-1, 0), at(-0.7, 0.06), at(-0.35, 0.07), at(0.35, 0.01), at(0.7, 0.02), at(1, 0.08))
	case "\u0307":
		b.line(0.1*em, geom.Pt(x-0.05*em, y+0.03*em), geom.Pt(x+0.05*em, y+0.03*em))
	default:
		b.line(ruleThickness*em, at(-1.1, 0), at(1.1, 0))
	}
	return b
}
