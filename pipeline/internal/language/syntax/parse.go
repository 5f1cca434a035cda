// Package syntax turns the bytes of a file into HCL syntax trees. It refuses
// what would overwhelm the parser, and says how to mend the notation that
// people bring from mathematics, word processors and other languages.
package syntax

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/hashicorp/hcl/v2/hclwrite"

	"mcexp/internal/text"
	"mcexp/pipeline/internal/language/eval"
)

// File parses a file. The result always has the Bytes that ranges refer to,
// and has a *hclsyntax.Body unless there are errors.
func File(filename string, raw []byte) (*hcl.File, hcl.Diagnostics) {
	start := hcl.Range{Filename: filename}
	if len(raw) > MaxFileSize {
		return &hcl.File{}, hcl.Diagnostics{eval.Errorf(start,
			"split it, or write long lists with range or linspace", "the file is larger than %d bytes", MaxFileSize)}
	}
	clean, encoding, err := text.Decode(raw)
	if err != nil {
		return &hcl.File{}, hcl.Diagnostics{eval.Errorf(start, "", "%v", err)}
	}
	src, diags := screen(filename, clean)
	file := &hcl.File{Bytes: src.bytes}
	if diags.HasErrors() {
		return file, diags
	}
	parsed, diags := hclsyntax.ParseConfig(src.bytes, filename, hcl.InitialPos)
	if diags.HasErrors() {
		return file, diags[:1] // the rest mostly follow from the first
	}
	file.Body = parsed.Body
	return file, src.doubtfulText(encoding)
}

// Expression parses a value given on the command line. It also returns the
// text that ranges refer to.
func Expression(name, value string) (hclsyntax.Expression, *hcl.File, hcl.Diagnostics) {
	src, diags := screen(name, []byte(value))
	file := &hcl.File{Bytes: src.bytes}
	if diags.HasErrors() {
		return nil, file, diags
	}
	e, diags := hclsyntax.ParseExpression(src.bytes, name, hcl.InitialPos)
	if diags.HasErrors() {
		diags[0].Detail = `write a number, a "string" or a list such as [1, 2]`
		return nil, file, diags[:1]
	}
	return e, file, nil
}

// Format returns a file in the standard layout, as UTF-8. It refuses a file
// whose characters had to be guessed, since a wrong guess could not be undone.
func Format(filename string, raw []byte) ([]byte, hcl.Diagnostics) {
	file, diags := File(filename, raw)
	if diags.HasErrors() {
		return nil, diags
	}
	if _, encoding, _ := text.Decode(raw); encoding == text.Windows1252 || encoding == text.UTF8 && !utf8.Valid(raw) {
		return nil, hcl.Diagnostics{eval.Errorf(hcl.Range{Filename: filename},
			"save it as UTF-8 in your editor first", "the file is not clean UTF-8, and to rewrite it could garble its accents")}
	}
	out := bytes.TrimSpace(hclwrite.Format(file.Bytes))
	if len(out) == 0 {
		return nil, nil
	}
	return append(out, '\n'), nil
}

// source is text with its tokens.
type source struct {
	name   string
	bytes  []byte
	tokens hclsyntax.Tokens
}

func lex(name string, src []byte) *source {
	tokens, _ := hclsyntax.LexConfig(src, name, hcl.InitialPos) // the parser repeats its diagnostics
	return &source{name, src, tokens}
}

// screen readies text for the parser, or says why it must not get there.
func screen(name string, raw []byte) (*source, hcl.Diagnostics) {
	src := lex(name, raw)
	if spaces := src.oddSpaces(); len(spaces) > 0 {
		src = src.mend(spaces)
	}
	if d := src.checkLimits(); d != nil {
		return src, hcl.Diagnostics{d}
	}
	return src, src.diagnoseTypos()
}

// doubtfulText warns of the first string whose characters had to be guessed.
func (s *source) doubtfulText(encoding text.Encoding) hcl.Diagnostics {
	i := slices.IndexFunc(s.tokens, func(t hclsyntax.Token) bool {
		return t.Type != hclsyntax.TokenComment && bytes.ContainsFunc(t.Bytes, func(r rune) bool {
			return r == utf8.RuneError || r >= utf8.RuneSelf && encoding == text.Windows1252
		})
	})
	if i < 0 {
		return nil
	}
	d := eval.Errorf(s.tokens[i].Range, "check these characters, and save the file as UTF-8", "the file is not clean UTF-8, so the characters here are a guess")
	d.Severity = hcl.DiagWarning
	return hcl.Diagnostics{d}
}
