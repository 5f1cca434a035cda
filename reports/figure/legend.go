package figure

import (
	"slices"

	"mcexp/reports/figure/internal/canvas"
	"mcexp/reports/figure/internal/geom"
)

// entry is a line of a legend.
type entry struct {
	label string
	kind  Kind
	style Style
}

func legendEntries(p Panel) []entry {
	var entries []entry
	for _, s := range p.Series {
		listed := slices.ContainsFunc(entries, func(e entry) bool { return e.label == s.Label })
		if s.Label == "" || s.Unlisted || listed || s.Kind == Heatmap || p.Legend == NoLegend {
			continue
		}
		s.X = nil // so that it has the full size of line and marker
		style := s.sized()
		style.MarkerSize = max(style.MarkerSize, 3.5)
		entries = append(entries, entry{s.Label, s.Kind, style})
	}
	return entries
}

// Lengths in a legend.
const swatchWidth, legendPad, legendGutter = 17.0, 3.0, 8.0

// legend is a list of entries arranged in columns.
type legend struct {
	text          lettering
	cells         []legendCell
	width, height float64
}

type legendCell struct {
	entry
	lines []string
	at    geom.Point // the top left, from that of the legend
}

// newLegend fills each column in turn. A label is wrapped only if it alone
// exceeds the width.
func newLegend(entries []entry, text lettering, columns int, width float64) legend {
	l := legend{text: text}
	if len(entries) == 0 {
		return l
	}
	x := legendPad
	for column := range slices.Chunk(entries, (len(entries)+columns-1)/columns) {
		y, widest := legendPad, 0.0
		for _, e := range column {
			lines := text.wrap(e.label, width-swatchWidth-3*legendPad)
			l.cells = append(l.cells, legendCell{e, lines, geom.Pt(x, -y)})
			y += text.height(len(lines)) + 1
			widest = max(widest, text.widest(lines))
		}
		l.width = x + swatchWidth + legendPad + widest + legendPad
		l.height = max(l.height, y-1+legendPad)
		x = l.width - legendPad + legendGutter
	}
	return l
}

// wideLegend returns the legend of fewest rows that fits a width.
func wideLegend(entries []entry, text lettering, width float64) legend {
	for columns := min(len(entries), 12); columns > 1; columns-- {
		if l := newLegend(entries, text, columns, width); l.width <= width {
			return l
		}
	}
	return newLegend(entries, text, 1, width)
}

// draw takes the legend's lower left corner.
func (l legend) draw(c *canvas.Canvas, corner geom.Point) {
	for _, cell := range l.cells {
		at := corner.Add(geom.Pt(0, l.height)).Add(cell.at)
		cell.drawSwatch(c, geom.Box(at.X, at.Y-l.text.height(1), swatchWidth, l.text.height(1)))
		l.text.block(c, cell.lines, at.Add(geom.Pt(swatchWidth+legendPad, 0)), 0)
	}
}

func (e entry) drawSwatch(c *canvas.Canvas, r geom.Rect) {
	middle := r.Centre()
	switch e.kind {
	case Area, Bars, Surface:
		e.style.Width = 0.5
		c.Shape(e.style.patch(r.Grow(-1.8).Outline()))
		return
	case Points:
	default:
		c.Shape(e.style.stroke(geom.Path{{X: r.Min.X, Y: middle.Y}, {X: r.Max.X, Y: middle.Y}}))
	}
	e.style.mark(c, []geom.Point{middle})
}

// drawLegendInside looks for a free place in the frame, corners first.
func (p *plot) drawLegendInside() bool {
	const inset = 2.5
	if len(p.entries) == 0 {
		return true
	}
	spots := map[Placement][]geom.Point{
		TopRight: {{X: 1, Y: 1}}, TopLeft: {{Y: 1}}, BottomRight: {{X: 1}}, BottomLeft: {{}},
	}[p.Legend]
	if spots == nil {
		spots = []geom.Point{{X: 1, Y: 1}, {Y: 1}, {X: 1}, {}, {X: 0.5, Y: 1}, {X: 0.5}, {X: 1, Y: 0.5}, {Y: 0.5}}
	}
	room := p.frame.Grow(-inset)
	for columns := 1; columns <= min(len(p.entries), 4); columns++ {
		l := newLegend(p.entries, p.small, columns, room.Width())
		if l.width > room.Width() || l.height > room.Height() {
			continue
		}
		for _, spot := range spots {
			box := geom.Box(room.Min.X+spot.X*(room.Width()-l.width), room.Min.Y+spot.Y*(room.Height()-l.height), l.width, l.height)
			if !p.data.Covers(box.Grow(1.5)) {
				backing := hairline(0xCCCCCC, 0.4, box.Outline())
				backing.Closed, backing.Fill = true, white.ink()
				p.data.Shape(backing)
				l.draw(p.data, box.Min)
				return true
			}
		}
	}
	return false
}
