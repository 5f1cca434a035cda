package folder

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"mcexp/results"
)

// PageMark is on every page that mcexp writes.
const PageMark = `<meta name="generator" content="mcexp">`

var texMark = regexp.MustCompile(`^% (Written|Drawn) by mcexp\b`)

// marked reports whether a file's content shows that mcexp wrote it.
func marked(name string, data []byte) bool {
	has := func(mark string) bool { return bytes.Contains(data, []byte(mark)) }
	switch filepath.Ext(name) {
	case ".tex", ".pgf":
		return texMark.Match(data)
	case ".html":
		return has(PageMark)
	case ".arrow":
		return has("mcexp.format")
	case ".pdf":
		// A figure names FPDF as its producer, in UTF-16, and is dated 1970.
		return has("/Producer (\xfe\xff\x00F\x00P\x00D\x00F") && has("/CreationDate (D:19700101000000)")
	}
	return false
}

// recognised reports whether mcexp wrote a file that no manifest lists, as in
// a clone that has only some outputs. A format with no room for a mark goes by
// the other files of its block, which are among files and have the same stem.
func recognised(dir, name string, files []File) bool {
	stem := func(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }
	unmarked := slices.Contains([]string{".csv", ".md", ".html", ".svg", ".png"}, filepath.Ext(name))
	return slices.ContainsFunc(files, func(f File) bool {
		if f.Name != name && (!unmarked || stem(f.Name) != stem(name)) {
			return false
		}
		data, err := os.ReadFile(filepath.Join(dir, f.Name))
		return err == nil && marked(f.Name, data)
	})
}

// Matches reports whether data has a digest, or would have but for its line
// ends, which git converts on checkout under core.autocrlf.
func Matches(data []byte, digest results.Digest) bool {
	if results.Sum(data) == digest {
		return true
	}
	lf := bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
	return results.Sum(lf) == digest || results.Sum(bytes.ReplaceAll(lf, []byte("\n"), []byte("\r\n"))) == digest
}
