package figure

import (
	"cmp"
	"errors"
	"fmt"

	"mcexp/reports/figure/internal/typeset"
)

// Format is a file format, and its extension.
type Format string

// The formats.
const (
	SVG Format = "svg"
	PNG Format = "png"
	PDF Format = "pdf"
	PGF Format = "pgf"
)

// Formats lists every format.
var Formats = []Format{SVG, PNG, PDF, PGF}

// Centimetre is in points.
const Centimetre = 72 / 2.54

// Limits that keep a picture within memory.
const (
	MaxPanels = 36
	MaxSize   = 60 * Centimetre
)

// Render draws a figure. It may be called concurrently.
func Render(f Figure, format Format) ([]byte, error) {
	if err := f.check(); err != nil {
		return nil, err
	}
	text := lettering{family: typeset.Serif, size: cmp.Or(f.FontSize, 9), forLaTeX: format == PGF}
	if f.Sans {
		text.family = typeset.Sans
	}
	c := layOut(f, text).canvas()
	switch format {
	case SVG:
		return c.SVG(), nil
	case PNG:
		return c.PNG()
	case PDF:
		return c.PDF()
	case PGF:
		return c.PGF(), nil
	}
	return nil, fmt.Errorf("figure: unknown format %q", format)
}

func (f Figure) check() error {
	within := func(v, most float64) bool { return v >= 0 && v <= most }
	switch {
	case len(f.Panels) == 0 || len(f.Panels) > MaxPanels:
		return fmt.Errorf("figure: %d panels; the range is 1 to %d", len(f.Panels), MaxPanels)
	case !within(f.Width, MaxSize) || !within(f.Height, MaxSize) || f.Columns < 0:
		return errors.New("figure: a size is negative or over 60 cm")
	case f.FontSize != 0 && !within(f.FontSize-4, 36):
		return errors.New("figure: the font size is not between 4 and 40")
	}
	for _, p := range f.Panels {
		for _, s := range p.Series {
			if err := s.check(p.solid()); err != nil {
				return fmt.Errorf("figure: series %q %w", s.Label, err)
			}
		}
	}
	return nil
}

func (s Series) check(solid bool) error {
	for _, column := range []struct {
		values []float64
		needed bool
	}{
		{s.Y, true},
		{s.Z, solid || s.Kind >= Heatmap},
		{s.XEnd, s.Kind == Bars || s.Kind == Segments},
		{s.YEnd, s.Kind == Area || s.Kind == Segments},
		{s.Error, false},
	} {
		if n := len(column.values); n != len(s.X) && (n > 0 || column.needed) {
			return errors.New("lacks a column, or has columns of different lengths")
		}
	}
	switch {
	case solid && s.Kind > Points && s.Kind < Surface:
		return errors.New("cannot be drawn in three dimensions")
	case s.Kind >= Heatmap && len(distinct(s.X))*len(distinct(s.Y)) > MaxGridNodes:
		return fmt.Errorf("spans a grid of more than %d nodes", MaxGridNodes)
	}
	return nil
}

// solid reports whether the panel has three dimensions.
func (p Panel) solid() bool {
	for _, s := range p.Series {
		if s.Kind != Heatmap && len(s.Z) > 0 {
			return true
		}
	}
	return false
}
