package canvas

import (
	"bytes"
	"fmt"
	"image/color"
	"strings"

	"mcexp/reports/figure/internal/geom"
	"mcexp/reports/figure/internal/typeset"
	"mcexp/reports/internal/latex"
	"mcexp/reports/label"
)

// pgfPreamble gives short names to PGF's system layer, which takes far less of
// TeX's time and memory than its path commands. The names end with the group.
const pgfPreamble = `%% Drawn by mcexp. Needs \usepackage{pgf} or tikz; include it with \input.
%s\begingroup%%
\def\mcexpM#1,#2;{\csname pgfsys@moveto\endcsname{#1bp}{#2bp}}%%
\def\mcexpL#1,#2;{\csname pgfsys@lineto\endcsname{#1bp}{#2bp}}%%
\def\mcexpD#1;{\mcexpM#1;\mcexpL#1;\mcexpS}%%
\def\mcexpZ{\csname pgfsys@closepath\endcsname}%%
\def\mcexpS{\csname pgfsys@stroke\endcsname}%%
\def\mcexpF{\csname pgfsys@fill\endcsname}%%
\def\mcexpB{\csname pgfsys@fillstroke\endcsname}%%
\def\mcexpStroke{\csname pgfsys@color@rgb@stroke\endcsname}%%
\def\mcexpFill{\csname pgfsys@color@rgb@fill\endcsname}%%
\def\mcexpText#1#2#3{\normalfont%s\fontsize{#1}{#1}\selectfont\color[rgb]{#2}#3}%%
\begin{pgfpicture}%%
\pgfpathrectangle{\pgfpointorigin}{\pgfqpoint{%sbp}{%sbp}}\pgfusepath{use as bounding box}%%
\pgfsetroundjoin%%
`

// PGF returns the page as a picture whose labels LaTeX sets in the document's
// own fonts.
func (c *Canvas) PGF() []byte {
	d := &pgfDevice{}
	family := ""
	if c.Family == typeset.Sans {
		family = `\sffamily`
	}
	c.replay(d)
	d.WriteString("\\end{pgfpicture}%\n\\endgroup%\n")
	needs := latex.NeedsOf(d.labels.String())
	return append(fmt.Appendf(nil, pgfPreamble, needs.Comment(), family, decimal(c.Width), decimal(c.Height)), d.Bytes()...)
}

type pgfDevice struct {
	bytes.Buffer
	labels              strings.Builder // all that LaTeX sets
	width, dash, stroke string          // the last commands that set them
}

// change writes a command unless it is already in force.
func (d *pgfDevice) change(setting *string, command string) {
	if *setting != command {
		*setting = command
		d.WriteString(command + "%\n")
	}
}

func (d *pgfDevice) pen(c color.NRGBA, width float64, dash []float64) {
	pattern := ""
	if len(dash) > 0 {
		pattern = "{" + lengths(dash, "bp}{") + "bp}"
	}
	d.change(&d.width, `\pgfsetlinewidth{`+decimal(width)+"bp}")
	d.change(&d.dash, `\pgfsetdash{`+pattern+"}{0pt}")
	d.change(&d.stroke, `\mcexpStroke`+pgfColour(c))
}

func pgfColour(c color.NRGBA) string {
	return "{" + share(c.R) + "}{" + share(c.G) + "}{" + share(c.B) + "}"
}

func pgfPoint(p geom.Point) string { return decimal(p.X) + "," + decimal(p.Y) + ";" }

func (d *pgfDevice) shape(s Shape) {
	paint := `\mcexpF`
	if s.Stroke.A > 0 {
		d.pen(s.Stroke, s.Width, s.Dash)
		paint = `\mcexpB`
		if s.Fill.A == 0 {
			paint = `\mcexpS`
		}
	}
	if s.Fill.A > 0 {
		d.WriteString(`\mcexpFill` + pgfColour(s.Fill) + "%\n")
	}
	if s.Fill.A > 0 && s.Fill.A < 255 {
		d.WriteString(`\pgfsetfillopacity{` + share(s.Fill.A) + "}%\n")
		paint += `\pgfsetfillopacity{1}`
	}
	for _, path := range s.Paths {
		command := `\mcexpM`
		for i, p := range path {
			d.WriteString(command + pgfPoint(p))
			command = `\mcexpL`
			if i%6 == 5 {
				d.WriteString("%\n")
			}
		}
		if s.Closed {
			d.WriteString(`\mcexpZ`)
		}
		d.WriteString("%\n")
	}
	d.WriteString(paint + "%\n")
}

func (d *pgfDevice) dots(s Dots) {
	d.pen(s.Colour, s.Diameter, nil)
	d.WriteString("\\pgfsetroundcap%\n")
	for _, p := range s.At {
		d.WriteString(`\mcexpD` + pgfPoint(p) + "%\n")
	}
	d.WriteString("\\pgfsetbuttcap%\n")
}

func (d *pgfDevice) text(t Text) {
	options := ""
	switch t.Align {
	case 0:
		options = ",left"
	case 1:
		options = ",right"
	}
	if t.Vertical {
		options += ",rotate=90"
	}
	source := label.LaTeX(t.Label)
	d.labels.WriteString(source)
	fmt.Fprintf(d, "\\pgftext[x=%sbp,y=%sbp,base%s]{\\mcexpText{%s}{%s,%s,%s}{%s}}%%\n",
		decimal(t.At.X), decimal(t.At.Y), options, decimal(t.Size),
		share(t.Colour.R), share(t.Colour.G), share(t.Colour.B), source)
	d.stroke = "" // the text's colour replaces it
}
