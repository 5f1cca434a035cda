package output

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/internal/spec"
	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/report/datafile"
	"mcexp/pipeline/internal/report/delimited"
	"mcexp/pipeline/internal/report/query"
	"mcexp/results"
)

// DataFile is a file that a data block read.
type DataFile struct {
	Name, Path string // of the block, and from the experiment's folder
	Digest     results.Digest
}

type dataBlock struct {
	decode.Source
	Name       string         `label:"name"`
	File       string         `attr:"file,optional" help:"A CSV, JSON, JSON Lines, Arrow, Parquet or xlsx file, relative to the file that has this block."`
	Columns    []string       `attr:"columns,optional" help:"The names of the columns; they replace the header of a file, unless it is Arrow or Parquet."`
	Rows       hcl.Expression `attr:"rows,optional" kind:"list of lists" help:"Rows typed in place of a file, with null for a missing value."`
	Delimiter  string         `attr:"delimiter,optional" help:"The character between cells, or a space for any white space; detected if omitted."`
	Decimal    string         `attr:"decimal,optional" help:"The decimal mark, a point or a comma; detected if omitted."`
	Encoding   string         `attr:"encoding,optional" help:"An encoding such as windows-1250; Unicode needs none."`
	Sheet      string         `attr:"sheet,optional" help:"The worksheet to read, if a workbook has several."`
	Header     *bool          `attr:"header,optional" help:"Whether the first row names the columns; detected if omitted."`
	HeaderLine int            `attr:"header_line,optional" range:"[1,inf)" help:"The line that the table starts on; detected if omitted."`
	Text       []string       `attr:"text,optional" help:"Columns to read as text even if they look like numbers."`
}

func (b dataBlock) Validate() error {
	switch {
	case (b.File == "") == (b.Rows == nil):
		return spec.Errorf("rows", "a data block has either a file or rows").Fix(`write file = "results.csv", or columns and rows`)
	case b.Rows != nil && len(b.Columns) == 0:
		return spec.Errorf("rows", "the rows have no column names").Fix(`add columns = ["name", ...]`)
	case b.Decimal != "" && b.Decimal != "." && b.Decimal != ",":
		return spec.Errorf("decimal", "%q is not a decimal mark", b.Decimal).Fix(`write "." or ","`)
	case len(b.Delimiter) > 1 || strings.ContainsAny(b.Delimiter, "\"\r\n\x00"):
		return spec.Errorf("delimiter", "%q is not a delimiter", b.Delimiter).Fix(`write one character, such as ",", ";", "\t" or " "`)
	}
	for i, name := range b.Columns {
		if !isName(name) || slices.Index(b.Columns, name) < i {
			return spec.Errorf("columns", "%q cannot name a column", name).Fix("give each its own name, of letters, digits and underscores")
		}
	}
	return nil
}

func isName(s string) bool { return hclsyntax.ValidIdentifier(s) && !strings.Contains(s, "-") }

// ReadData returns the table of one data block, or nil if it has errors.
func ReadData(block *hclsyntax.Block, in Input) (*results.Table, hcl.Diagnostics) {
	s := &Set{in: in}
	t := s.loadData(block)
	return t, s.diags
}

// locate turns a path in a block, which an included file may hold, into one
// from the experiment's folder.
func (s *Set) locate(block *hclsyntax.Block, path string) string {
	from, to := filepath.Dir(s.in.Path), filepath.Dir(block.TypeRange.Filename)
	if from == to || filepath.IsAbs(path) {
		return path
	}
	if relative, err := filepath.Rel(from, to); err == nil {
		to = relative
	}
	return filepath.ToSlash(filepath.Join(to, path))
}

// loadData returns nil if the block has errors.
func (s *Set) loadData(block *hclsyntax.Block) *results.Table {
	var b dataBlock
	if !s.report(decode.Block(block, s.in.Context, &b)...) {
		return nil
	}
	if b.Rows != nil {
		t, diags := query.Literal(b.Columns, b.Rows, s.in.Context)
		s.report(diags...)
		return t
	}
	path := s.locate(block, b.File)
	raw, err := s.in.ReadFile(path)
	if err != nil {
		remedy := "check that it is a file, and readable"
		if errors.Is(err, fs.ErrNotExist) {
			remedy = "the path is relative to the experiment's folder, or to that of the included file with this block; run the program that writes the file first"
		} else if errors.Is(err, datafile.ErrTooLarge) {
			remedy = "summarise it first"
		}
		s.report(eval.Errorf(b.Range("file"), remedy, "cannot read the data: %v", err))
		return nil
	}
	s.DataFiles = append(s.DataFiles, DataFile{b.Name, path, results.Sum(raw)})
	t, err := datafile.Read(raw, b.options())
	if err != nil {
		place, problem := b.File, &delimited.Error{Problem: err.Error(), Remedy: "a data file is CSV, JSON, JSON Lines, Arrow, Parquet or xlsx"}
		if errors.As(err, &problem) && problem.Line > 0 {
			place += fmt.Sprintf(":%d", problem.Line)
		}
		s.report(eval.Errorf(b.Range("file"), problem.Remedy, "%s: %s", place, problem.Problem))
		return nil
	}
	for _, warning := range t.Warnings {
		s.report(&hcl.Diagnostic{Severity: hcl.DiagWarning, Summary: b.File + ": " + warning, Subject: b.Range("file").Ptr()})
	}
	return t
}

func (b dataBlock) options() datafile.Options {
	first := func(s string) rune { return rune((s + "\x00")[0]) }
	return datafile.Options{Encoding: b.Encoding, Sheet: b.Sheet, Options: delimited.Options{
		Delimiter: first(b.Delimiter), Decimal: first(b.Decimal), Header: b.Header, HeaderLine: b.HeaderLine, Names: b.Columns, Text: b.Text,
	}}
}
