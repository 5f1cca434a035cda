package typeset

import (
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansitalic"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-fonts/liberation/liberationserifitalic"
	"codeberg.org/go-fonts/liberation/liberationserifregular"
	"codeberg.org/go-fonts/stix/stix2mathregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"

	"mcexp/reports/figure/internal/geom"
)

// Face is an embedded font, parsed on first use.
type Face struct {
	Name   string
	Italic bool
	Data   []byte // the font file

	once   sync.Once
	font   *sfnt.Font
	glyphs sync.Map // from rune to *glyph
}

// Family is an upright and an italic face.
type Family struct {
	Upright, Italic *Face
	// CSS lists the fonts that have the same widths.
	CSS string
}

// The families.
var (
	Serif = &Family{
		Upright: &Face{Name: "LiberationSerif", Data: liberationserifregular.TTF},
		Italic:  &Face{Name: "LiberationSerif-Italic", Italic: true, Data: liberationserifitalic.TTF},
		CSS:     "'Liberation Serif','Times New Roman',Tinos,Times,serif",
	}
	Sans = &Family{
		Upright: &Face{Name: "LiberationSans", Data: liberationsansregular.TTF},
		Italic:  &Face{Name: "LiberationSans-Italic", Italic: true, Data: liberationsansitalic.TTF},
		CSS:     "'Liberation Sans',Arial,Arimo,Helvetica,sans-serif",
	}
)

// symbols has what the text faces lack. Its glyphs are drawn as outlines, so
// they do not depend on a reader's fonts.
var symbols = &Face{Data: stix2mathregular.TTF}

// glyph is measured in ems.
type glyph struct {
	absent               bool // the outline is an empty box
	advance, top, bottom float64
	outline              []geom.Path
}

func (f *Face) glyph(r rune) *glyph {
	if g, ok := f.glyphs.Load(r); ok {
		return g.(*glyph)
	}
	f.once.Do(func() {
		var err error
		f.font, err = sfnt.Parse(f.Data)
		if err != nil {
			panic("typeset: an embedded font is damaged: " + err.Error())
		}
	})
	// A glyph that cannot be read has no outline and no width.
	var buffer sfnt.Buffer
	index, _ := f.font.GlyphIndex(&buffer, r)
	advance, _ := f.font.GlyphAdvance(&buffer, index, em, font.HintingNone)
	drawn := index
	if index == 0 { // the font's own mark for it is blank
		drawn, _ = f.font.GlyphIndex(&buffer, '□')
	}
	segments, _ := f.font.LoadGlyph(&buffer, drawn, em, nil)
	g := &glyph{absent: index == 0, advance: float64(advance) / float64(em), outline: flatten(segments)}
	for _, contour := range g.outline {
		for _, p := range contour {
			g.top, g.bottom = max(g.top, p.Y), min(g.bottom, p.Y)
		}
	}
	f.glyphs.Store(r, g)
	return g
}

const em = fixed.Int26_6(2048 << 6)

// flatten turns each curve into a few segments.
func flatten(segments sfnt.Segments) []geom.Path {
	const pieces = 6
	var contours []geom.Path
	for _, s := range segments {
		var p [3]geom.Point
		for i, arg := range s.Args {
			p[i] = geom.Pt(float64(arg.X), -float64(arg.Y)).Times(1 / float64(em))
		}
		if s.Op == sfnt.SegmentOpMoveTo {
			contours = append(contours, geom.Path{p[0]})
			continue
		}
		contour := &contours[len(contours)-1]
		from := (*contour)[len(*contour)-1]
		if s.Op == sfnt.SegmentOpLineTo {
			*contour = append(*contour, p[0])
			continue
		}
		for i := 1; i <= pieces; i++ {
			t := float64(i) / pieces
			middle := p[0].Toward(p[1], t)
			at := from.Toward(p[0], t).Toward(middle, t)
			if s.Op == sfnt.SegmentOpCubeTo {
				at = at.Toward(middle.Toward(p[1].Toward(p[2], t), t), t)
			}
			*contour = append(*contour, at)
		}
	}
	return contours
}
