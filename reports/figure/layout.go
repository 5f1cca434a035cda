package figure

import (
	"cmp"
	"slices"

	"mcexp/reports/figure/internal/canvas"
	"mcexp/reports/figure/internal/geom"
)

const (
	defaultWidth = 13.5 * Centimetre // inside the text of a 12 pt LaTeX report
	tallest      = 19 * Centimetre   // by default, to leave a page room for the caption
	tallestSolid = 8.5 * Centimetre  // by default, of a frame that is square or solid
	smallest     = 30.0              // frame; the page grows rather than go below it
	border       = 1.5
	gutter       = 9.0
)

// page arranges plots in a grid of frames of one size.
type page struct {
	Figure
	plots         []*plot
	rows          int
	common        []entry   // the legend of every plot, drawn once
	columnMargins []margins // only left and right are used
	rowMargins    []margins // only top and bottom are used
	legendDepths  []float64 // under each row
	width, height float64   // of a frame
}

// layOut places a figure's frames and draws their data.
func layOut(f Figure, text lettering) *page {
	g := &page{Figure: f}
	g.Width = cmp.Or(f.Width, defaultWidth)
	g.Columns = min(cmp.Or(f.Columns, 2+min(len(f.Panels)/9, 1)), len(f.Panels))
	g.rows = (len(f.Panels) + g.Columns - 1) / g.Columns
	for _, panel := range f.Panels {
		g.plots = append(g.plots, newPlot(panel, text))
	}
	for _, p := range g.plots {
		for _, other := range g.plots {
			p.x.share(&other.x)
			p.y.share(&other.y)
			p.z.share(&other.z)
		}
	}
	g.findCommonLegend()

	// Room for a legend changes ticks and margins, and those move the frames.
	for settled := false; !settled; {
		g.arrange()
		settled = true
		for _, p := range g.plots {
			if !p.drawData() {
				p.makeRoom()
				settled = false
			}
		}
	}
	return g
}

func (g *page) findCommonLegend() {
	first := g.plots[0].entries
	differs := func(p *plot) bool { return !slices.Equal(p.entries, first) || p.Legend != "" && p.Legend != Below }
	if len(g.plots) == 1 || slices.ContainsFunc(g.plots, differs) {
		return
	}
	g.common = first
	for _, p := range g.plots {
		p.entries = nil
	}
}

// arrange sizes and places the frames. Ticks depend on a frame's size and
// margins on the ticks, so it starts from a guess.
func (g *page) arrange() {
	for _, p := range g.plots {
		headroom := p.headroom
		for _, other := range g.plots {
			if p.Y.Shared && other.Y.Shared {
				headroom = max(headroom, other.headroom)
			}
		}
		p.fitAxes(headroom)
	}
	g.width = max(g.Width/float64(g.Columns)-45, smallest)
	g.height = g.naturalHeight()
	for range 3 {
		g.measureMargins()
		width, height := g.size()
		g.width = max(g.width+(g.Width-width)/float64(g.Columns), smallest)
		fitting := g.height + (cmp.Or(g.Height, tallest)-height)/float64(g.rows)
		if g.Height == 0 {
			fitting = min(max(fitting, 2*smallest), g.naturalHeight())
		}
		g.height = max(fitting, smallest)
	}
	for i, p := range g.plots {
		slot := g.slot(i)
		width, height := p.shape(g.width, g.height)
		p.frame = geom.Box(slot.Centre().X-width/2, slot.Centre().Y-height/2, width, height)
		if p.isSolid { // it draws its own axes
			column, row := g.columnMargins[i%g.Columns], g.rowMargins[i/g.Columns]
			p.frame = geom.Rect{Min: slot.Min.Sub(geom.Pt(column.left, row.bottom)), Max: slot.Max.Add(geom.Pt(column.right, 0))}
		}
	}
}

func (g *page) naturalHeight() (height float64) {
	for _, p := range g.plots {
		switch {
		case p.isSolid:
			height = max(height, min(0.75*g.width, 0.9*tallestSolid))
		case p.EqualAspect:
			height = max(height, min(p.aspect()*g.width, tallestSolid*max(g.Width/defaultWidth, 1)))
		case g.Columns > 1:
			height = max(height, 0.82*g.width)
		case g.rows > 1:
			height = max(height, 0.4*g.width)
		default:
			height = max(height, 0.55*g.width, min(0.75*g.width, 150))
		}
	}
	return height
}

func (g *page) measureMargins() {
	g.columnMargins, g.rowMargins = make([]margins, g.Columns), make([]margins, g.rows)
	g.legendDepths = make([]float64, g.rows)
	for i, p := range g.plots {
		m := p.prepare(g.width, g.height)
		column, row := &g.columnMargins[i%g.Columns], &g.rowMargins[i/g.Columns]
		column.left, column.right = max(column.left, m.left), max(column.right, m.right)
		row.top, row.bottom = max(row.top, m.top), max(row.bottom, m.bottom)
		if p.outside {
			g.legendDepths[i/g.Columns] = max(g.legendDepths[i/g.Columns], g.legendBelow(p.entries, g.Columns).height)
		}
	}
}

// legendBelow arranges a legend in one of so many equal columns of the page.
func (g *page) legendBelow(entries []entry, columns int) legend {
	return wideLegend(entries, g.plots[0].small, g.Width/float64(columns)-gutter)
}

// size returns the size of the page with the present frames and margins.
func (g *page) size() (width, height float64) {
	width, height = 2*border-gutter, 2*border-gutter+g.legendBelow(g.common, 1).height
	for _, m := range g.columnMargins {
		width += m.left + g.width + m.right + gutter
	}
	for i, m := range g.rowMargins {
		height += m.top + g.height + m.bottom + g.legendDepths[i] + gutter
	}
	return width, height
}

// slot returns the place of the ith frame. A short last row is centred.
func (g *page) slot(i int) geom.Rect {
	column, row := i%g.Columns, i/g.Columns
	width, height := g.size()
	x, y := border+g.columnMargins[column].left, height-border-g.rowMargins[row].top
	for _, m := range g.columnMargins[:column] {
		x += m.left + g.width + m.right + gutter
	}
	for r, m := range g.rowMargins[:row] {
		y -= m.top + g.height + m.bottom + g.legendDepths[r] + gutter
	}
	if row == g.rows-1 {
		x += float64(g.rows*g.Columns-len(g.plots)) * width / float64(g.Columns) / 2
	}
	return geom.Box(x, y-g.height, g.width, g.height)
}

// canvas draws the whole page.
func (g *page) canvas() *canvas.Canvas {
	c := &canvas.Canvas{Family: g.plots[0].text.family}
	c.Width, c.Height = g.size()
	for i, p := range g.plots {
		p.draw(c, g.columnMargins[i%g.Columns].left)
		if !p.outside {
			continue
		}
		// It is centred under the frame, as far as its column allows.
		l, slot, column := g.legendBelow(p.entries, g.Columns), g.slot(i), g.columnMargins[i%g.Columns]
		x := max(min(slot.Centre().X-l.width/2, slot.Max.X+column.right-l.width), border)
		l.draw(c, geom.Pt(x, slot.Min.Y-g.rowMargins[i/g.Columns].bottom-l.height))
	}
	l := g.legendBelow(g.common, 1)
	l.draw(c, geom.Pt(max(min((c.Width+g.columnMargins[0].left-l.width)/2, c.Width-l.width), 0), border))
	c.HoldText()
	return c
}
