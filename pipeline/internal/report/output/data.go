package output

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"golang.org/x/text/encoding/htmlindex"

	"mcexp/internal/spec"
	"mcexp/internal/text"
	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/report/delimited"
	"mcexp/pipeline/internal/report/query"
	"mcexp/results"
)

// MaxDataSize is the size of the largest data file, in bytes.
const MaxDataSize = 256 << 20

// DataFile is a file that a data block read.
type DataFile struct {
	Name, Path string // of the block, and as the block has it
	Digest     results.Digest
}

type dataBlock struct {
	decode.Source
	Name       string         `label:"name"`
	File       string         `attr:"file,optional" help:"A CSV or Arrow file, relative to the experiment."`
	Columns    []string       `attr:"columns,optional" help:"The names of the columns; for a CSV file they replace its header, if it has one."`
	Rows       hcl.Expression `attr:"rows,optional" kind:"list of lists" help:"Rows typed in place of a file, with null for a missing value."`
	Delimiter  string         `attr:"delimiter,optional" help:"The character between cells, or a space for any white space; detected if omitted."`
	Decimal    string         `attr:"decimal,optional" help:"The decimal mark, a point or a comma; detected if omitted."`
	Encoding   string         `attr:"encoding,optional" help:"An encoding such as windows-1250; Unicode needs none."`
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
	raw, err := s.in.ReadFile(b.File)
	if err != nil {
		remedy := "check that it is a file, and readable"
		if errors.Is(err, fs.ErrNotExist) {
			remedy = "the path is relative to the experiment's folder; run the program that writes the file first"
		}
		s.report(eval.Errorf(b.Range("file"), remedy, "cannot read the data: %v", err))
		return nil
	}
	s.DataFiles = append(s.DataFiles, DataFile{b.Name, b.File, results.Sum(raw)})
	t, err := b.parse(raw)
	if err != nil {
		place, problem := b.File, &delimited.Error{Problem: err.Error(), Remedy: "a data file is CSV or Arrow (Feather)"}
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

func (b dataBlock) parse(raw []byte) (*results.Table, error) {
	starts := func(magic string) bool { return bytes.HasPrefix(raw, []byte(magic)) }
	switch {
	case len(raw) > MaxDataSize:
		return nil, &delimited.Error{Problem: fmt.Sprintf("the file is larger than %d MB", MaxDataSize>>20), Remedy: "summarise it first"}
	case starts("ARROW1") || starts("\xff\xff\xff\xff"):
		return readArrow(raw)
	case starts("PK\x03\x04") || starts("\xd0\xcf\x11\xe0") || starts("PAR1\x15") || starts("\x1f\x8b"):
		return nil, &delimited.Error{Problem: "the file is a workbook, Parquet or an archive", Remedy: "save the table as CSV or Arrow"}
	}
	if b.Encoding != "" {
		encoding, err := htmlindex.Get(b.Encoding)
		if err != nil {
			return nil, &delimited.Error{Problem: fmt.Sprintf("the encoding %q is unknown", b.Encoding), Remedy: "use a name such as windows-1252, iso-8859-2 or shift_jis"}
		}
		if raw, err = encoding.NewDecoder().Bytes(raw); err != nil {
			return nil, err
		}
	}
	clean, encoding, err := text.Decode(raw)
	if err != nil {
		return nil, err
	}
	first := func(s string) rune { return rune((s + "\x00")[0]) }
	t, err := delimited.Read(string(clean), delimited.Options{
		Delimiter: first(b.Delimiter), Decimal: first(b.Decimal), HeaderLine: b.HeaderLine, Names: b.Columns, Text: b.Text,
	})
	if err == nil && encoding == text.Windows1252 {
		t.Warnf(`it is not Unicode, so it was read as Windows-1252; set encoding = "windows-1252" if that is right`)
	}
	return t, err
}

func readArrow(raw []byte) (*results.Table, error) {
	t, err := results.DecodeArrow(raw)
	if err != nil {
		return nil, err
	}
	if t.Rows() == 0 {
		return nil, errors.New("the file has no rows")
	}
	headings := make([]string, len(t.Columns))
	for k, c := range t.Columns {
		headings[k] = c.Name
	}
	names := delimited.Names(headings)
	for k, name := range names {
		if j := slices.Index(names, name); j < k {
			return nil, &delimited.Error{Problem: fmt.Sprintf("columns %d and %d are both called %s", j+1, k+1, name), Remedy: "rename one"}
		}
		t.Columns[k].Name = name
	}
	return t, nil
}
