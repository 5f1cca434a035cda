package figure

import (
	"image/color"
	"math"

	"mcexp/reports/figure/internal/canvas"
	"mcexp/reports/figure/internal/geom"
)

// Style is the look of a series.
type Style struct {
	Colour     Colour
	Dash       Dash
	Width      float64 // of the line; by default what suits the kind
	Marker     Marker
	MarkerSize float64 // a diameter; by default smaller for more points
	Hollow     bool
}

// Colour is 0xRRGGBB.
type Colour int

// Okabe and Ito's colours for colour-blind readers, without their yellow, which
// is faint on paper.
const (
	Blue      Colour = 0x0072B2
	Vermilion Colour = 0xD55E00
	Green     Colour = 0x009E73
	Purple    Colour = 0xCC79A7
	Black     Colour = 0x000000
	Orange    Colour = 0xE69F00
	Sky       Colour = 0x56B4E9
	Grey      Colour = 0x777777
)

const (
	white      Colour = 0xFFFFFF
	gridColour Colour = 0xE6E6E6
	ruleColour Colour = 0x555555
)

// Dash is a line's pattern.
type Dash uint8

// The patterns.
const (
	Solid Dash = iota
	Dashed
	Dotted
	DashDotted
	LongDashed
)

// Marker is the shape at a point.
type Marker uint8

// The shapes.
const (
	NoMarker Marker = iota
	Circle
	Square
	Triangle
	Diamond
	DownTriangle
	Cross
	Plus
)

// Nth returns the look of the series with that index. Colour, dash and marker
// all change from one to the next, so they can be told apart in greyscale.
func Nth(i int) Style {
	colours := [...]Colour{Blue, Vermilion, Green, Purple, Black, Orange, Sky, Grey}
	return Style{
		Colour: colours[i%len(colours)],
		Dash:   Dash(i % int(LongDashed+1)),
		Marker: Circle + Marker(i%int(Plus)),
	}
}

// Ramp returns the colour at t in [0, 1] of the viridis scale, whose lightness
// rises throughout.
func Ramp(t float64) Colour {
	stops := [...]Colour{0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21908C, 0x27AD81, 0x5DC863, 0xAADC32, 0xFDE725}
	at := min(max(t, 0), 1) * float64(len(stops)-1)
	i := min(int(at), len(stops)-2)
	return stops[i].mix(stops[i+1], at-float64(i))
}

// mix moves a share t of the way to another colour.
func (c Colour) mix(other Colour, t float64) (mixed Colour) {
	for shift := 0; shift < 24; shift += 8 {
		a, b := float64(c>>shift&0xFF), float64(other>>shift&0xFF)
		mixed |= Colour(math.Round(a+float64(t*(b-a)))) << shift
	}
	return mixed
}

func (c Colour) ink() color.NRGBA { return c.wash(1) }

// wash returns the colour with an opacity.
func (c Colour) wash(opacity float64) color.NRGBA {
	return color.NRGBA{R: uint8(c >> 16), G: uint8(c >> 8), B: uint8(c), A: uint8(opacity * 255)}
}

// stroke returns paths in the style's line.
func (s Style) stroke(paths ...geom.Path) canvas.Shape {
	patterns := [...][]float64{Dashed: {4, 2}, Dotted: {1, 1.6}, DashDotted: {5, 1.6, 1, 1.6}, LongDashed: {8, 2.5}}
	var dash []float64
	for _, length := range patterns[int(s.Dash)%len(patterns)] {
		dash = append(dash, length*max(s.Width, 0.7))
	}
	return canvas.Shape{Paths: paths, Stroke: s.Colour.ink(), Width: s.Width, Dash: dash}
}

// opacity is that of areas and bars. It stands in for their dash, to tell them
// apart in greyscale.
func (s Style) opacity() float64 {
	opacities := [...]float64{0.45, 0.18, 0.7, 0.3, 0.08}
	return opacities[int(s.Dash)%len(opacities)]
}

// patch returns filled shapes with a solid edge.
func (s Style) patch(paths ...geom.Path) canvas.Shape {
	shape := hairline(s.Colour, s.Width, paths...)
	shape.Closed, shape.Fill = true, s.Colour.wash(s.opacity())
	return shape
}

// hairline is a solid line of a colour and a width.
func hairline(c Colour, width float64, paths ...geom.Path) canvas.Shape {
	return Style{Colour: c, Width: width}.stroke(paths...)
}

// outlines have about the visual weight of a circle of radius 1.
var outlines = [...][]geom.Path{
	Square:       {{{X: -.85, Y: -.85}, {X: .85, Y: -.85}, {X: .85, Y: .85}, {X: -.85, Y: .85}}},
	Triangle:     {{{X: -1.05, Y: -.7}, {X: 1.05, Y: -.7}, {Y: 1.15}}},
	Diamond:      {{{X: -1.1}, {Y: -1.2}, {X: 1.1}, {Y: 1.2}}},
	DownTriangle: {{{X: -1.05, Y: .7}, {Y: -1.15}, {X: 1.05, Y: .7}}},
	Cross:        {{{X: -1.2, Y: -1.2}, {X: 1.2, Y: 1.2}}, {{X: -1.2, Y: 1.2}, {X: 1.2, Y: -1.2}}},
	Plus:         {{{X: -1.6}, {X: 1.6}}, {{Y: -1.6}, {Y: 1.6}}},
}

// mark draws the style's marker at each point.
func (s Style) mark(c *canvas.Canvas, at []geom.Point) {
	if s.Marker == NoMarker || s.Marker > Plus || len(at) == 0 {
		return
	}
	edge := min(0.7, s.MarkerSize/4)
	if s.Marker == Circle {
		c.Dots(canvas.Dots{At: at, Diameter: s.MarkerSize, Colour: s.Colour.ink()})
		if s.Hollow {
			c.Dots(canvas.Dots{At: at, Diameter: s.MarkerSize - 2*edge, Colour: white.ink()})
		}
		return
	}
	shape := hairline(s.Colour, edge)
	shape.Closed = s.Marker < Cross
	if shape.Closed {
		shape.Fill = s.Colour.ink()
		if s.Hollow {
			shape.Fill = white.ink()
		}
	} else {
		shape.Width *= 1.4 // strokes alone are faint
	}
	for _, p := range at {
		for _, outline := range outlines[s.Marker] {
			shape.Paths = append(shape.Paths, outline.Placed((s.MarkerSize-edge)/2, p))
		}
	}
	c.Shape(shape)
}
