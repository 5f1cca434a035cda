// Package figures reads the figure block. Load checks a block against the
// declared columns before any simulation, and Resolve fills it with results.
package figures

import (
	"github.com/hashicorp/hcl/v2"

	"mcexp/internal/spec"
	"mcexp/pipeline/internal/language/decode"
)

// Blocks declares the figure block, for the reference.
var Blocks = []spec.Type[any]{{
	Name: "figure", Zero: Figure{},
	Help: "Draws columns of results as SVG, PNG, PDF and PGF. A panel inherits from its figure, and a layer from its panel.",
}}

// Figure is a figure block.
type Figure struct {
	Source   decode.Source
	Name     string  `label:"name"`
	Caption  string  `attr:"caption,optional" help:"The caption in the report; it is not drawn in the picture."`
	Width    float64 `attr:"width" default:"13.5" range:"[3,60]" help:"The width in centimetres."`
	Height   float64 `attr:"height,optional" range:"[2,60]" help:"The height in centimetres; by default, what suits the panels."`
	Font     string  `attr:"font" default:"serif" choices:"serif,sans" help:"The font, with the widths of Times or of Arial; PGF uses the document's."`
	FontSize float64 `attr:"font_size" default:"9" range:"[4,40]" help:"The size of titles and axis labels in points; other text is a ninth smaller."`
	Columns  int     `attr:"columns,optional" range:"[1,12]" help:"The number of panels in a row; by default 2, or 3 from nine panels on."`
	Letters  bool    `attr:"letters" default:"true" help:"Whether several panels are lettered (a), (b) and so on."`
	Contents
	Panels []Panel `block:"panel" help:"One set of axes. It takes what it leaves out from the figure."`
}

// Panel is a panel block.
type Panel struct {
	Source decode.Source
	Contents
}

// Contents is what a figure or a panel may hold.
type Contents struct {
	Selection
	Marks
	Axes
	Layers []Layer `block:"layer" help:"One thing drawn in a panel. It takes what it leaves out from the panel."`
	Rules  []Rule  `block:"rule" help:"A line across the panel."`
	Notes  []Note  `block:"note" help:"Text at a point."`
}

// Layer is a layer block.
type Layer struct {
	Source decode.Source
	Selection
	Marks
}

// Rule is a rule block.
type Rule struct {
	Source decode.Source
	Selection
	X     hcl.Expression `attr:"x,optional" kind:"column expression" help:"Where a vertical rule lies; a list, or a column, gives several."`
	Y     hcl.Expression `attr:"y,optional" kind:"column expression" help:"Where a horizontal rule lies."`
	Label string         `attr:"label,optional" help:"Text beside the rule."`
}

// Note is a note block.
type Note struct {
	Source decode.Source
	Selection
	X    hcl.Expression `attr:"x" kind:"column expression" help:"The position along the x axis."`
	Y    hcl.Expression `attr:"y" kind:"column expression" help:"The position along the y axis."`
	Text hcl.Expression `attr:"text" kind:"column expression" help:"The text, which moves aside if something is drawn there."`
}

// Selection is query.Selection with a source that may be inherited.
type Selection struct {
	From    hcl.Expression `attr:"from,optional" help:"A study, data block or table, or a list of them."`
	Where   hcl.Expression `attr:"where,optional" kind:"column expression" help:"A condition that keeps rows. Those of enclosing blocks apply too, unless they go with another from."`
	GroupBy hcl.Expression `attr:"group_by,optional" kind:"column expression" help:"What aggregates are grouped by; without it, all that is used outside an aggregate."`
	SortBy  hcl.Expression `attr:"sort_by,optional" kind:"column expression" help:"The order of the rows, and so of series, panels and the points of a path."`
}

// Marks says what a layer draws, and how.
type Marks struct {
	Type           string         `attr:"type,optional" choices:"line,path,points,steps,area,bars,histogram,segments,polygon,heatmap,surface,wireframe" help:"How the rows are drawn; by default a line, or points if x is text."`
	X              hcl.Expression `attr:"x,optional" kind:"column expression" help:"The horizontal position."`
	Y              hcl.Expression `attr:"y,optional" kind:"column expression" help:"The vertical position, or a list of them to draw together."`
	Z              hcl.Expression `attr:"z,optional" kind:"column expression" help:"The colour of a heat map, or the third dimension; a list draws several."`
	XEnd           hcl.Expression `attr:"x_end,optional" kind:"column expression" help:"The other end of a segment or the other side of a bar."`
	YEnd           hcl.Expression `attr:"y_end,optional" kind:"column expression" help:"The other end of a segment or the other edge of an area, which is 0 by default."`
	Series         hcl.Expression `attr:"series,optional" kind:"column expression" help:"Gives each value, or each combination in a list, its own look and legend entry; [] undoes an inherited one."`
	Split          hcl.Expression `attr:"split,optional" kind:"column expression" help:"Draws a separate line or polygon for each value, all with one look."`
	Label          []string       `attr:"label,optional" help:"The legend entry, or one for each y; an empty one is left out."`
	Rename         hcl.Expression `attr:"rename,optional" kind:"object" help:"Labels for the values of series, panels and categories, as in { euler = \"Euler\" }."`
	StdError       hcl.Expression `attr:"std_error,optional" kind:"column expression" help:"The standard error of y, in place of the one that comes with it."`
	Errors         string         `attr:"errors,optional" choices:"bars,band,none" help:"How 95% intervals are shown; by default bars, or a band on a line of over 40 points."`
	Fit            hcl.Expression `attr:"fit,optional" kind:"column expression" help:"Adds the fitted slope to the legend: true, or a condition that picks the rows. It needs a log y axis."`
	Highlight      hcl.Expression `attr:"highlight,optional" kind:"column expression" help:"A condition that picks points, or stretches of a line, to stand out."`
	HighlightLabel string         `attr:"highlight_label,optional" help:"The legend entry of what is highlighted."`
	Bins           int            `attr:"bins,optional" range:"[1,1000]" help:"The number of a histogram's bins; by default it grows with the sample."`
	Density        *bool          `attr:"density,optional" help:"Whether a histogram has area 1, as by default, or shows counts."`
	Colour         string         `attr:"colour,optional" help:"One of blue, vermilion, green, purple, black, orange, sky and grey, or #RRGGBB."`
	Dash           string         `attr:"dash,optional" choices:"solid,dashed,dotted,dash_dotted,long_dashed" help:"The pattern of lines."`
	Marker         string         `attr:"marker,optional" choices:"none,circle,square,triangle,diamond,down_triangle,cross,plus" help:"The shape at each point; by default a line of over 30 points has none."`
	Hollow         *bool          `attr:"hollow,optional" help:"Whether markers are white inside."`
	LineWidth      float64        `attr:"line_width,optional" range:"[0.1,10]" help:"The width of lines in points."`
	MarkerSize     float64        `attr:"marker_size,optional" range:"[0.3,20]" help:"The diameter of markers in points."`
}

// Axes says how a panel shows its layers.
type Axes struct {
	Title       string         `attr:"title,optional" help:"The text above the panel."`
	PanelBy     hcl.Expression `attr:"panel_by,optional" kind:"column expression" help:"Repeats the panel for each value, or each combination in a list."`
	Log         string         `attr:"log,optional" choices:"none,x,y,z,xy,xz,yz,xyz" help:"The axes that are logarithmic."`
	Share       string         `attr:"share,optional" choices:"none,x,y,z,xy,xz,yz,xyz" help:"The axes that have one range in all panels that share them."`
	XLabel      *string        `attr:"x_label,optional" help:"The label of the x axis; by default the expression."`
	YLabel      *string        `attr:"y_label,optional" help:"The label of the y axis."`
	ZLabel      *string        `attr:"z_label,optional" help:"The label of the z axis or the colour bar."`
	XMin        *float64       `attr:"x_min,optional" help:"The lower limit of the x axis."`
	XMax        *float64       `attr:"x_max,optional" help:"The upper limit of the x axis."`
	YMin        *float64       `attr:"y_min,optional" help:"The lower limit of the y axis."`
	YMax        *float64       `attr:"y_max,optional" help:"The upper limit of the y axis."`
	ZMin        *float64       `attr:"z_min,optional" help:"The lower limit of the z axis."`
	ZMax        *float64       `attr:"z_max,optional" help:"The upper limit of the z axis."`
	XTicks      []float64      `attr:"x_ticks,optional" help:"Where the x axis has its ticks."`
	YTicks      []float64      `attr:"y_ticks,optional" help:"Where the y axis has its ticks."`
	ZTicks      []float64      `attr:"z_ticks,optional" help:"Where the z axis has its ticks."`
	XBase       int            `attr:"x_base,optional" help:"2 or 10, for a log x axis; by default 2 only if every value is a power of two."`
	YBase       int            `attr:"y_base,optional" help:"2 or 10, for a log y axis. Over a linear x axis, slopes count its powers."`
	EqualAspect *bool          `attr:"equal_aspect,optional" help:"Whether a unit has one length on every axis."`
	View        []float64      `attr:"view,optional" range:"[-360,360]" help:"The azimuth and elevation, in degrees, from which three dimensions are seen, as in [-55, 24]; by default from the low side."`
	Legend      string         `attr:"legend,optional" choices:"auto,none,below,top_left,top_right,bottom_left,bottom_right" help:"Where the legend goes; it moves below the panel rather than cover data."`
	Slopes      []float64      `attr:"slopes,optional" range:"[-1000,1000]" help:"The slopes of reference lines, which are placed beside the data."`
	SlopeLabels []string       `attr:"slope_labels,optional" help:"A label for each reference line, in place of its slope."`
}
