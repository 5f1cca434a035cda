package canvas

import (
	"bytes"
	"hash"
	"hash/fnv"
	"image/color"
	"slices"
	"strings"
	"time"

	"codeberg.org/go-pdf/fpdf"

	"mcexp/reports/figure/internal/geom"
	"mcexp/reports/figure/internal/typeset"
)

// PDF returns the page as vectors, with subsets of its fonts embedded.
func (c *Canvas) PDF() ([]byte, error) {
	file := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: c.Width, Ht: c.Height}})
	file.SetCatalogSort(true)
	file.SetCreationDate(time.Unix(0, 0).UTC())
	file.SetModificationDate(time.Unix(0, 0).UTC())
	file.SetAutoPageBreak(false, 0)
	file.AddPage()
	file.SetLineJoinStyle("round")
	d := &pdfDevice{page: c, file: file, texts: fnv.New64a()}
	c.replay(d)
	var out bytes.Buffer
	if err := file.Output(&out); err != nil {
		return nil, err
	}
	return d.nameSubsets(out.Bytes()), nil
}

// fontKey leaves room in a font's name, to which fpdf adds "utf8", for a tag.
func fontKey(face *typeset.Face) string { return "tag" + strings.ToLower(face.Name) }

// nameSubsets tags each font's name with six letters that depend on the text.
// Without them, a program that merges figures takes their subsets for one font,
// and loses letters. The names keep their length, and so the file its offsets.
func (d *pdfDevice) nameSubsets(file []byte) []byte {
	tag := []byte("/AAAAAA+")
	for i, sum := 1, d.texts.Sum64(); i <= 6; i, sum = i+1, sum/26 {
		tag[i] += byte(sum % 26)
	}
	for _, face := range d.faces {
		file = bytes.ReplaceAll(file, []byte("/utf8"+fontKey(face)+"\n"), slices.Concat(tag, []byte(face.Name+"\n")))
	}
	return file
}

type pdfDevice struct {
	page  *Canvas
	file  *fpdf.Fpdf
	faces []*typeset.Face // those embedded so far
	texts hash.Hash64
}

func pdfPoint(p geom.Point) string { return decimal(p.X) + " " + decimal(p.Y) }

func pdfColour(c color.NRGBA) string { return share(c.R) + " " + share(c.G) + " " + share(c.B) }

func (d *pdfDevice) shape(s Shape) {
	if s.Fill.A > 0 && s.Fill.A < 255 {
		d.file.SetAlpha(float64(s.Fill.A)/255, "Normal")
		d.shape(Shape{Paths: s.Paths, Closed: true, Fill: color.NRGBA{R: s.Fill.R, G: s.Fill.G, B: s.Fill.B, A: 255}})
		d.file.SetAlpha(1, "Normal")
		s.Fill.A = 0
	}
	if s.Fill.A == 0 && s.Stroke.A == 0 {
		return
	}
	var b strings.Builder
	b.WriteString("q " + pdfColour(s.Fill) + " rg " + pdfColour(s.Stroke) + " RG " + decimal(s.Width) + " w [" + lengths(s.Dash, " ") + "] 0 d\n")
	for _, path := range s.Paths {
		operator := " m "
		for _, p := range path {
			b.WriteString(pdfPoint(p) + operator)
			operator = " l\n"
		}
		if s.Closed {
			b.WriteString("h ")
		}
	}
	switch {
	case s.Stroke.A == 0:
		b.WriteString("f Q")
	case s.Fill.A == 0:
		b.WriteString("S Q")
	default:
		b.WriteString("B Q")
	}
	d.file.RawWriteStr(b.String())
}

func (d *pdfDevice) dots(s Dots) {
	var b strings.Builder
	b.WriteString("q 1 J " + pdfColour(s.Colour) + " RG " + decimal(s.Diameter) + " w\n")
	for _, p := range s.At {
		b.WriteString(pdfPoint(p) + " m " + pdfPoint(p.Add(geom.Pt(0.01, 0))) + " l S\n")
	}
	d.file.RawWriteStr(b.String() + "Q")
}

func (d *pdfDevice) text(t Text) {
	box, onPage := t.set(d.page.Family)
	d.file.SetTextColor(int(t.Colour.R), int(t.Colour.G), int(t.Colour.B))
	for _, run := range box.Runs {
		if !slices.Contains(d.faces, run.Face) {
			d.faces = append(d.faces, run.Face)
			d.file.AddUTF8FontFromBytes(fontKey(run.Face), "", slices.Clone(run.Face.Data)) // subsetting writes to it
		}
		d.file.SetFont(fontKey(run.Face), "", run.Size)
		_, _ = d.texts.Write([]byte(run.Face.Name + run.Text)) // a hash never fails
		at := onPage(run.At)
		x, y := at.X, d.page.Height-at.Y
		if t.Vertical {
			d.file.TransformBegin()
			d.file.TransformRotate(90, x, y)
		}
		d.file.Text(x, y, strings.Map(func(r rune) rune {
			if slices.Contains(box.Absent, r) || r > 0xFFFF {
				return '□'
			}
			return r
		}, run.Text))
		if t.Vertical {
			d.file.TransformEnd()
		}
	}
	if len(box.Fills) > 0 {
		d.shape(t.filled(box.Fills, onPage))
	}
}
