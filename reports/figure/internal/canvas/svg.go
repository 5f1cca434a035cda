package canvas

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"hash/crc32"
	"html"
	"image/color"
	"slices"
	"strings"

	"codeberg.org/go-pdf/fpdf"

	"mcexp/reports/figure/internal/geom"
	"mcexp/reports/figure/internal/typeset"
)

// SVG returns the page with its text as text, and subsets of its fonts. Editors
// ignore those, so each run is also held to its measured width.
func (c *Canvas) SVG() []byte {
	d := &svgDevice{page: c, used: map[*typeset.Face][]rune{}}
	c.replay(d)
	name, fonts := d.fonts()
	out := &bytes.Buffer{}
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]spt" height="%[2]spt" viewBox="0 0 %[1]s %[2]s"`+
		` font-family="%[3]s,%[4]s" stroke-linejoin="round" fill="none">`+"\n"+`<rect width="%[1]s" height="%[2]s" fill="#fff"/>`+"\n",
		decimal(c.Width), decimal(c.Height), name, c.Family.CSS)
	out.WriteString("<style>" + fonts + "</style>\n")
	out.Write(d.Bytes())
	out.WriteString("</svg>\n")
	return out.Bytes()
}

// fonts returns the rules that embed the characters used, and a name for them
// that differs from that of other subsets on the same web page.
func (d *svgDevice) fonts() (name, rules string) {
	family := d.page.Family
	characters := func(face *typeset.Face) string {
		return string(slices.Compact(slices.Sorted(slices.Values(d.used[face]))))
	}
	name = fmt.Sprintf("f%08x", crc32.ChecksumIEEE([]byte(family.CSS+characters(family.Upright)+"\n"+characters(family.Italic))))
	for i, face := range []*typeset.Face{family.Upright, family.Italic} {
		if len(d.used[face]) > 0 {
			subset := fpdf.UTF8CutFont(slices.Clone(face.Data), characters(face))
			rules += fmt.Sprintf("@font-face{font-family:%s;font-style:%s;src:url(data:font/ttf;base64,%s)}",
				name, [...]string{"normal", "italic"}[i], base64.StdEncoding.EncodeToString(subset))
		}
	}
	return name, rules
}

type svgDevice struct {
	bytes.Buffer
	page *Canvas
	used map[*typeset.Face][]rune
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
		for _, r := range run.Text {
			if !slices.Contains(box.Absent, r) {
				d.used[run.Face] = append(d.used[run.Face], r)
			}
		}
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
