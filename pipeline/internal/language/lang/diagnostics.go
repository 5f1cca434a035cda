package lang

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/hashicorp/hcl/v2"
)

// maxDiagnostics is how many errors a file gets before loading gives up.
const maxDiagnostics = 30

// report collects diagnostics, one of each severity for each range.
type report struct {
	diags  hcl.Diagnostics
	seen   map[place]bool
	kept   int          // errors in diags
	errors int          // with repeats and needs
	needs  []needsStudy // which stop an evaluation as errors do, but are no mistakes
}

type place struct {
	hcl.Range
	severity hcl.DiagnosticSeverity
}

func placeOf(d *hcl.Diagnostic) place {
	if d.Subject == nil {
		return place{severity: d.Severity}
	}
	return place{*d.Subject, d.Severity}
}

func (r *report) isNew(d *hcl.Diagnostic) bool { return !r.seen[placeOf(d)] && !r.full() }

func (r *report) full() bool { return r.kept >= maxDiagnostics }

func (r *report) add(diags ...*hcl.Diagnostic) {
	if r.seen == nil {
		r.seen = map[place]bool{}
	}
	for _, d := range diags {
		if need, waits := d.Extra.(needsStudy); waits {
			r.needs, r.errors = append(r.needs, need), r.errors+1
			continue
		}
		count := 0
		if d.Severity == hcl.DiagError {
			count = 1
		}
		r.errors += count
		if r.isNew(d) {
			r.seen[placeOf(d)], r.diags, r.kept = true, append(r.diags, d), r.kept+count
		}
	}
}

// sorted returns the diagnostics in the order of the file.
func (r *report) sorted() hcl.Diagnostics {
	slices.SortStableFunc(r.diags, func(a, b *hcl.Diagnostic) int {
		p, q := placeOf(a), placeOf(b)
		return cmp.Or(cmp.Compare(p.Filename, q.Filename), cmp.Compare(p.Start.Byte, q.Start.Byte))
	})
	return r.diags
}

// WriteDiagnostics writes each diagnostic as file:line:column, the problem,
// the line itself and the remedy.
func WriteDiagnostics(w io.Writer, files map[string]*hcl.File, diags hcl.Diagnostics, colour bool) error {
	var b strings.Builder
	for _, d := range diags {
		severity, code := "error", "1;31"
		if d.Severity == hcl.DiagWarning {
			severity, code = "warning", "1;33"
		}
		paint := func(s string) string {
			if colour {
				return "\x1b[" + code + "m" + s + "\x1b[0m"
			}
			return s
		}
		at := placeOf(d)
		if at.Start.Line > 0 {
			fmt.Fprintf(&b, "%s:%d:%d: ", at.Filename, at.Start.Line, at.Start.Column)
		} else if at.Filename != "" {
			fmt.Fprintf(&b, "%s: ", at.Filename)
		}
		fmt.Fprintf(&b, "%s: %s\n", paint(severity), printable(d.Summary))
		if f := files[at.Filename]; f != nil && at.Start.Line > 0 && at.Start.Byte <= len(f.Bytes) {
			before, marked, after := excerpt(f.Bytes, at.Range)
			fmt.Fprintf(&b, "%5d | %s%s%s\n      | %*s%s\n", at.Start.Line, before, marked, after,
				len([]rune(before)), "", paint(strings.Repeat("^", max(len([]rune(marked)), 1))))
		}
		for line := range strings.Lines(strings.TrimSpace(d.Detail)) {
			fmt.Fprintf(&b, "  %s\n", printable(strings.TrimSuffix(line, "\n")))
		}
		b.WriteByte('\n')
	}
	_, err := io.WriteString(w, b.String())
	return err
}

// excerpt splits the first line of a range at its ends, and shortens the parts.
func excerpt(src []byte, at hcl.Range) (before, marked, after string) {
	const most = 80
	start := at.Start.Byte
	rest, _, _ := bytes.Cut(src[start:], []byte("\n"))
	length := max(min(at.End.Byte-start, len(rest)), 0)
	head := bytes.Runes(src[bytes.LastIndexByte(src[:start], '\n')+1 : start])
	if len(head) > most {
		head = append([]rune("…"), head[len(head)-most:]...)
	}
	shorten := func(part []byte) string {
		if runes := bytes.Runes(part); len(runes) > most {
			return string(runes[:most]) + "…"
		}
		return string(part)
	}
	return printable(string(head)), printable(shorten(rest[:length])), printable(shorten(rest[length:]))
}

// printable keeps a file's control characters away from the terminal.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}
