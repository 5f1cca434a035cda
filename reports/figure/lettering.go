package figure

import (
	"strings"
	"unicode"

	"mcexp/reports/figure/internal/canvas"
	"mcexp/reports/figure/internal/geom"
	"mcexp/reports/figure/internal/typeset"
	"mcexp/reports/label"
)

// lettering measures and places labels in one size.
type lettering struct {
	family   *typeset.Family
	size     float64
	forLaTeX bool // the document will set the text in a font of its own
}

// The share of the font size that a line takes above and below its baseline.
const ascent, descent = 0.85, 0.3

func (l lettering) smaller() lettering {
	l.size *= 8.0 / 9
	return l
}

// width allows, for LaTeX, for Computer Modern: it is wider than most text
// fonts, above all in its operators.
func (l lettering) width(text string) float64 {
	width := l.family.Set(text, l.size).Width
	if !l.forLaTeX {
		return width
	}
	for _, r := range label.Plain(text) {
		if unicode.Is(unicode.Sm, r) {
			width += 0.17 * l.size
		}
	}
	return 1.2 * width
}

func (l lettering) widest(lines []string) (width float64) {
	for _, line := range lines {
		width = max(width, l.width(line))
	}
	return width
}

// height returns the room that so many lines take.
func (l lettering) height(lines int) float64 { return float64(lines) * (ascent + descent) * l.size }

// put places a label so that the given shares of its width and height lie left
// of and below a point.
func (l lettering) put(text string, at geom.Point, left, below float64) canvas.Text {
	width, height := l.width(text), l.height(1)
	bounds := geom.Box(at.X-left*width, at.Y-below*height, width, height)
	return canvas.Text{
		Label: text, Size: l.size, Colour: Black.ink(), Align: left, Bounds: bounds,
		At: geom.Pt(at.X, bounds.Min.Y+descent*l.size),
	}
}

// block writes lines downward from a point on their top edge.
func (l lettering) block(c *canvas.Canvas, lines []string, top geom.Point, left float64) {
	for i, line := range lines {
		c.Text(l.put(line, geom.Pt(top.X, top.Y-l.height(i)), left, 1))
	}
}

// upward writes lines that read upward, from a point on their left edge that
// has a share of their length below it.
func (l lettering) upward(c *canvas.Canvas, lines []string, at geom.Point, below float64) {
	for i, line := range lines {
		x, width := at.X+l.height(i), l.width(line)
		c.Text(canvas.Text{
			Label: line, Size: l.size, Colour: Black.ink(), Align: below, Vertical: true,
			At: geom.Pt(x+ascent*l.size, at.Y), Bounds: geom.Box(x, at.Y-below*width, l.height(1), width),
		})
	}
}

// wrap breaks a label into lines of a width, at spaces outside mathematics.
func (l lettering) wrap(text string, width float64) []string {
	if text == "" {
		return nil
	}
	if l.width(text) <= width {
		return []string{text}
	}
	whole, cut := label.Plain(text), -1
	for i, r := range text {
		if r != ' ' || i == 0 || label.Plain(text[:i])+" "+label.Plain(text[i+1:]) != whole {
			continue
		}
		if cut >= 0 && l.width(text[:i]) > width {
			break
		}
		cut = i
	}
	if cut < 0 {
		return []string{text}
	}
	return append([]string{text[:cut]}, l.wrap(strings.TrimLeft(text[cut+1:], " "), width)...)
}
