// Package datafile reads the tables that other programs write. It tells the
// format by a file's first bytes, never by its name.
package datafile

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"

	"golang.org/x/text/encoding/htmlindex"

	"mcexp/internal/text"
	"mcexp/pipeline/internal/report/delimited"
	"mcexp/results"
)

// Limits that keep a table within memory.
const (
	maxSize    = 256 << 20 // bytes, in the file and once it is unpacked
	maxCells   = 1 << 25   // where the format lets a small file have many
	maxColumns = 1 << 14
)

// ErrTooLarge is the refusal of a file for its size.
var ErrTooLarge = fmt.Errorf("the file is larger than %d MB", maxSize>>20)

// Options overrides what Read would work out.
type Options struct {
	delimited.Options
	Encoding string // of text
	Sheet    string // of a workbook
}

// ReadFile returns a file's content. It does not read one that is too large.
func ReadFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close() //nolint:errcheck // it is only read
	if info, err := f.Stat(); err == nil && info.Size() > maxSize {
		return nil, fmt.Errorf("%s: %w", path, ErrTooLarge)
	}
	return readAll(f)
}

func readAll(r io.Reader) ([]byte, error) {
	raw, err := io.ReadAll(io.LimitReader(r, maxSize+1))
	if len(raw) > maxSize {
		return nil, ErrTooLarge
	}
	return raw, err
}

// Read reads a table in any of the formats, which gzip may have packed. An error
// with a line or a remedy is a *delimited.Error.
func Read(raw []byte, o Options) (*results.Table, error) {
	starts := func(magic string) bool { return bytes.HasPrefix(raw, []byte(magic)) }
	if starts("\x1f\x8b") {
		packed, err := gzip.NewReader(bytes.NewReader(raw))
		if err == nil {
			raw, err = readAll(packed)
		}
		if err != nil {
			return nil, errorf(0, "unpack it, and summarise it if it is large", "in unpacking: %v", err)
		}
	}
	switch {
	case starts("PK\x03\x04"):
		return readWorkbook(raw, o)
	case starts("\xd0\xcf\x11\xe0"):
		return nil, errorf(0, "save it as xlsx, with no password", "the workbook is in the old xls format, or encrypted")
	case o.Sheet != "":
		return nil, errorf(0, "remove sheet", "the file is not a workbook")
	case starts("ARROW1") || starts("\xff\xff\xff\xff"):
		return readTyped(results.DecodeArrow, raw, o)
	case starts("PAR1\x15") || starts("PAR1") && bytes.HasSuffix(raw, []byte("PAR1")):
		return readTyped(decodeParquet, raw, o)
	}
	return readText(raw, o)
}

func readText(raw []byte, o Options) (*results.Table, error) {
	if o.Encoding != "" {
		encoding, err := htmlindex.Get(o.Encoding)
		if err != nil {
			return nil, errorf(0, "use a name such as windows-1252, iso-8859-2 or shift_jis", "the encoding %q is unknown", o.Encoding)
		}
		raw, err = encoding.NewDecoder().Bytes(raw)
		if err != nil {
			return nil, err
		}
	}
	clean, encoding, err := text.Decode(raw)
	if err != nil {
		return nil, err
	}
	read := delimited.Read
	if o.Delimiter == 0 && jsonStart.Match(clean) {
		read = readJSON
	}
	t, err := read(string(clean), o.Options)
	if err == nil && encoding == text.Windows1252 {
		t.Warnf(`it is not Unicode, so it was read as Windows-1252; set encoding = "windows-1252" if that is right`)
	}
	return t, err
}

func errorf(line int, remedy, problem string, args ...any) error {
	return &delimited.Error{Line: line, Problem: fmt.Sprintf(problem, args...), Remedy: remedy}
}

func checkSize(rows, columns int) error {
	if columns > maxColumns || rows > maxCells || rows*columns > maxCells {
		return errorf(0, "summarise it first", "the table has more than %d columns or %d cells", maxColumns, maxCells)
	}
	return nil
}

// survive turns the panic of a library that has met a damaged file into an error.
func survive(format string, err *error) {
	if p := recover(); p != nil {
		*err = unreadable(format, p)
	}
}

func unreadable(format string, cause any) error {
	return errorf(0, "write it again, or save the table as CSV", "not a readable %s file: %v", format, cause)
}
