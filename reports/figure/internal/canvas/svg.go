package canvas

import (
	"bytes"
	"fmt"
	"html"
	"image/color"
	"strings"

	"mcexp/reports/figure/internal/geom"
)

// SVG returns the page with its text as text. Each run is held to its measured
// width, so the layout survives a substituted font.
func (c *Canvas) SVG() []byte {
	d := &svgDevice{page: c}
	fmt.Fprintf(d, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]spt" height="%[2]spt" viewBox="0 0 %[1]s %[2]s"`+
		` font-family="%[3]s" stroke-linejoin="round" fill="none">`+"\n"+`<rect width="%[1]s" height="%[2]s" fill="#fff"/>`+"\n",
		decimal(c.Width), decimal(c.Height), c.Family.CSS)
	c.replay(d)
	d.WriteString("</svg>\n")
	return d.Bytes()
}

type svgDevice struct {
	bytes.Buffer
	page *Canvas
}

func (d *svgDevice) point(p geom.Point) string {
	return decimal(p.X) + " " + decimal(d.page.Height-p.Y)
}

func (d *svgDevice) paint(attribute string, c color.NRGBA) {
	fmt.Fprintf(d, ` %s="#%02x%02x%02x"`, attribute, c.R, c.G, c.B)
	if c.A < 255 {
		fmt.Fprintf(d, ` %s-opacity="%s"`, attribute, share(c.A))
	}
}

func (d *svgDevice) shape(s Shape) {
	d.WriteString("<path")
	if s.Fill.A > 0 {
		d.paint("fill", s.Fill)
	}
	if s.Stroke.A > 0 {
		d.paint("stroke", s.Stroke)
		fmt.Fprintf(d, ` stroke-width="%s"`, decimal(s.Width))
	}
	if len(s.Dash) > 0 {
		fmt.Fprintf(d, ` stroke-dasharray="%s"`, lengths(s.Dash, " "))
	}
	d.WriteString(` d="`)
	for _, path := range s.Paths {
		separator := "M"
		for _, p := range path {
			d.WriteString(separator + d.point(p))
			separator = " "
		}
		if s.Closed {
			d.WriteByte('Z')
		}
	}
	d.WriteString("\"/>\n")
}

// dots are very short lines with round ends, as in the other vector formats.
func (d *svgDevice) dots(s Dots) {
	d.WriteString("<path")
	d.paint("stroke", s.Colour)
	fmt.Fprintf(d, ` stroke-width="%s" stroke-linecap="round" d="`, decimal(s.Diameter))
	for _, p := range s.At {
		d.WriteString("M" + d.point(p) + "h.01")
	}
	d.WriteString("\"/>\n")
}

func (d *svgDevice) text(t Text) {
	box, onPage := t.set(d.page.Family)
	for _, run := range box.Runs {
		at := onPage(run.At)
		if t.Vertical {
			fmt.Fprintf(d, `<text transform="translate(%s) rotate(-90)"`, d.point(at))
		} else {
			fmt.Fprintf(d, `<text x="%s" y="%s"`, decimal(at.X), decimal(d.page.Height-at.Y))
		}
		d.paint("fill", t.Colour)
		if run.Face.Italic {
			d.WriteString(` font-style="italic"`)
		}
		if strings.Contains(run.Text, " ") {
			d.WriteString(` xml:space="preserve"`)
		}
		fmt.Fprintf(d, ` font-size="%s" textLength="%s" lengthAdjust="spacingAndGlyphs">%s</text>`+"\n",
			decimal(run.Size), decimal(run.Width), html.EscapeString(run.Text))
	}
	if len(box.Fills) > 0 {
		d.shape(t.filled(box.Fills, onPage))
	}
}

func lengths(values []float64, separator string) string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = decimal(v)
	}
	return strings.Join(texts, separator)
}
