// Package figure draws a data-filled figure as SVG, PNG, PDF or PGF. The same
// figure always gives the same bytes.
//
// Every string is a label in the sense of package label. Lengths are in
// points, 72 to the inch. The zero value of a setting is its default.
package figure

// Version goes up whenever the same Figure would give other bytes.
const Version = 11

// Figure is a grid of panels, filled row by row.
type Figure struct {
	Width    float64 // 13.5 cm by default
	Height   float64 // by default, what suits the panels
	FontSize float64 // 9 by default; ticks and legends are a point smaller
	Sans     bool    // a sans-serif font
	Columns  int
	Panels   []Panel
}

// Panel is one set of axes. It is drawn in three dimensions if a series other
// than a Heatmap has Z values.
type Panel struct {
	Title       string
	X, Y, Z     Axis // Z is the colour bar of a heat map
	EqualAspect bool // a unit has one length on every axis
	View        *View
	Legend      Placement
	Series      []Series
	Slopes      []Slope
	Rules       []Rule
	Notes       []Note
}

// Axis maps numbers to positions.
type Axis struct {
	Label string
	Log   bool
	// Base is 2 or 10. By default a log axis has powers of two if all its
	// values are such.
	Base   int
	Limits []float64 // none, or the least and greatest; an infinite one follows the data
	Ticks  []float64
	// Categories name the positions 0, 1, 2 and so on.
	Categories []string
	// Shared gives this axis the range of the data in all panels that share it.
	Shared bool
}

// View is the direction, in degrees, from which three dimensions are seen.
// Azimuth turns from the x axis toward the y axis.
type View struct{ Azimuth, Elevation float64 }

// Placement says where a legend goes. It never covers data: if a corner is not
// free, the y axis is lengthened, and failing that the legend goes below.
type Placement string

// The placements. The zero value finds a free place.
const (
	NoLegend    Placement = "none"
	Below       Placement = "below"
	TopLeft     Placement = "top_left"
	TopRight    Placement = "top_right"
	BottomLeft  Placement = "bottom_left"
	BottomRight Placement = "bottom_right"
)

// Kind is the way in which a series is drawn.
type Kind uint8

// The kinds of series.
const (
	Line      Kind = iota // joins the points in order
	Points                // marks them
	Steps                 // holds each Y until the next X
	Area                  // fills between Y and YEnd
	Bars                  // from X to XEnd, and from zero to Y
	Segments              // from (X, Y) to (XEnd, YEnd)
	Polygon               // a closed outline
	Heatmap               // Z on a grid of X and Y, in any order
	Surface               // the same, in three dimensions
	Wireframe             // a see-through Surface
)

// Series is a set of points with one look. Its slices have one length, or are
// empty. A point that an axis cannot show is left out, and breaks a line.
type Series struct {
	Kind Kind
	// Label is the legend's entry, which series with one label share. A series
	// without points is only such an entry.
	Label      string
	Unlisted   bool // keeps the label out of the legend
	Style      Style
	X, Y, Z    []float64
	XEnd, YEnd []float64
	Error      []float64 // the half-widths of error bars on Y
	Band       bool      // draws Error as a band
}

// Slope is a reference line, placed beside the data that it suits best. On a
// log y axis over a linear x axis, Order counts powers of the y axis's Base.
type Slope struct {
	Order float64
	Label string
}

// Rule is a line across a panel.
type Rule struct {
	Vertical bool
	At       float64
	Label    string
}

// Note is text at a point, or beside it if something is drawn there.
type Note struct {
	X, Y float64
	Text string
}
