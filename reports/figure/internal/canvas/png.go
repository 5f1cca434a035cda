package canvas

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image/png"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"

	"mcexp/reports/figure/internal/geom"
)

const dotsPerInch, maxPixels = 300, 64e6

// PNG returns the page at 300 dots to the inch, on white.
func (c *Canvas) PNG() ([]byte, error) {
	if pixels := c.Width * c.Height * (dotsPerInch / 72.0) * (dotsPerInch / 72.0); !(pixels <= maxPixels) {
		return nil, errors.New("the picture is too large for PNG; use a smaller size, font or legend")
	}
	d := pngDevice{c, vgimg.NewWith(vgimg.UseWH(vg.Length(c.Width), vg.Length(c.Height)), vgimg.UseDPI(dotsPerInch))}
	c.replay(d)
	var out bytes.Buffer
	encoder := png.Encoder{CompressionLevel: png.BestSpeed}
	if err := encoder.Encode(&out, d.image.Image()); err != nil {
		return nil, err
	}
	return withResolution(out.Bytes()), nil
}

// withResolution adds a pHYs chunk after the header, so that a word processor
// or LaTeX gives the picture its true size.
func withResolution(file []byte) []byte {
	const headerEnd = 33
	perMetre := uint32(math.Round(dotsPerInch / 0.0254))
	chunk := []byte("\x00\x00\x00\x09pHYs")
	chunk = binary.BigEndian.AppendUint32(chunk, perMetre)
	chunk = binary.BigEndian.AppendUint32(chunk, perMetre)
	chunk = append(chunk, 1)
	chunk = binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
	return slices.Insert(file, headerEnd, chunk...)
}

type pngDevice struct {
	page  *Canvas
	image *vgimg.Canvas
}

// batch bounds what is painted at once, since the rasteriser's time grows with
// the square of the number of edges that cross a row of pixels.
const batch = 64

// shape paints a stroked shape in parts, which have no holes to lose.
func (d pngDevice) shape(s Shape) {
	if s.Stroke.A == 0 {
		d.paint(s)
		return
	}
	for some := range slices.Chunk(s.Paths, batch) {
		s.Paths = some
		if s.Closed {
			d.paint(s)
			continue
		}
		for _, path := range some {
			stride := batch
			if len(s.Dash) > 0 {
				stride *= 8 // each part starts its pattern afresh
			}
			for i := 0; i < len(path)-1; i += stride {
				s.Paths = []geom.Path{path[max(i-1, 0):min(i+stride+1, len(path))]}
				d.paint(s)
			}
		}
	}
}

func (d pngDevice) paint(s Shape) {
	var outline vg.Path
	for _, path := range s.Paths {
		outline.Move(path[0].VG())
		for _, p := range path[1:] {
			outline.Line(p.VG())
		}
		if s.Closed {
			outline.Close()
		}
	}
	if s.Fill.A > 0 {
		d.image.SetColor(s.Fill)
		d.image.Fill(outline)
	}
	if s.Stroke.A > 0 {
		dash := make([]vg.Length, len(s.Dash))
		for i, length := range s.Dash {
			dash[i] = vg.Length(length)
		}
		d.image.SetColor(s.Stroke)
		d.image.SetLineWidth(vg.Length(s.Width))
		d.image.SetLineDash(dash, 0)
		d.image.Stroke(outline)
	}
}

func (d pngDevice) dots(s Dots) {
	circle := make(geom.Path, 20)
	for i := range circle {
		circle[i].Y, circle[i].X = math.Sincos(2 * math.Pi * float64(i) / float64(len(circle)))
	}
	for some := range slices.Chunk(s.At, batch) {
		discs := Shape{Closed: true, Fill: s.Colour}
		for _, p := range some {
			discs.Paths = append(discs.Paths, circle.Placed(s.Diameter/2, p))
		}
		d.shape(discs)
	}
}

// text is filled from its outlines, which keeps rotated labels sharp.
func (d pngDevice) text(t Text) {
	box, onPage := t.set(d.page.Family)
	var glyphs []geom.Path
	for _, run := range box.Runs {
		glyphs = append(glyphs, run.Outlines()...)
	}
	d.shape(t.filled(glyphs, onPage))
	d.shape(t.filled(box.Fills, onPage))
}
