package figure

import (
	"mcexp/reports/figure/internal/canvas"
	"mcexp/reports/figure/internal/geom"
)

var ruleStyle = Style{Colour: ruleColour, Dash: Dashed, Width: 0.6}

func (p *plot) ruleEnds(r Rule) geom.Path {
	if r.Vertical {
		return geom.Path{p.place(p.x.At(r.At), 0), p.place(p.x.At(r.At), 1)}
	}
	return geom.Path{p.place(0, p.y.At(r.At)), p.place(1, p.y.At(r.At))}
}

func (p *plot) drawRules() {
	for _, r := range p.Rules {
		p.data.Shape(ruleStyle.stroke(p.clipped(p.ruleEnds(r))...))
	}
}

func (p *plot) labelRules() {
	const gap = 2
	for _, r := range p.Rules {
		ends := p.ruleEnds(r)
		if !p.frame.Grow(0.01).Has(ends[0]) {
			continue
		}
		var choices []canvas.Text
		for _, t := range []float64{0.98, 0.02, 0.85, 0.15, 0.7, 0.3, 0.5} {
			at, end := ends[0].Toward(ends[1], t), 0.0
			if t > 0.5 {
				end = 1
			}
			if r.Vertical {
				choices = append(choices, p.small.put(r.Label, at.Add(geom.Pt(gap, 0)), 0, end), p.small.put(r.Label, at.Sub(geom.Pt(gap, 0)), 1, end))
			} else {
				choices = append(choices, p.small.put(r.Label, at.Add(geom.Pt(0, 1)), end, 0), p.small.put(r.Label, at.Sub(geom.Pt(0, 1)), end, 1))
			}
		}
		p.writeClear(choices)
	}
}

func (p *plot) drawNotes() {
	for _, n := range p.Notes {
		at := p.at(n.X, n.Y)
		if !p.frame.Grow(0.01).Has(at) {
			continue
		}
		choices := []canvas.Text{p.text.put(n.Text, at, 0.5, 0.5)}
		for _, distance := range []float64{3, 6, 10} {
			for _, d := range []geom.Point{{Y: 1}, {X: 1}, {Y: -1}, {X: -1}, {X: 1, Y: 1}, {X: -1, Y: 1}, {X: 1, Y: -1}, {X: -1, Y: -1}} {
				choices = append(choices, p.text.put(n.Text, at.Add(d.Times(distance)), (1-d.X)/2, (1-d.Y)/2))
			}
		}
		p.writeClear(choices)
	}
}

// writeClear writes the first choice that lies in the frame and crosses
// nothing; failing that, the first in the frame; failing that, the first.
func (p *plot) writeClear(choices []canvas.Text) {
	best, inFrame := choices[0], false
	for _, t := range choices {
		if !p.frame.Holds(t.Bounds) {
			continue
		}
		if !p.data.Crosses(t.Bounds) {
			best = t
			break
		}
		if !inFrame {
			best, inFrame = t, true
		}
	}
	p.data.Text(best)
}
