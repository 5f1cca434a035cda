package experiment

import (
	"os"
	"slices"

	"github.com/hashicorp/hcl/v2"

	"mcexp/pipeline/internal/language/lang"
)

// WithoutShared returns the files that are experiments. A file with no title is
// not one if another of them includes it, or if it was found in a folder and
// only declares blocks for others to use.
func (p *Settings) WithoutShared(files []File) []File {
	if len(files) == 1 {
		return files
	}
	o := outlines{}
	included := map[string]bool{}
	for _, f := range files {
		reached := o.reached(f.Path)
		for path := range reached {
			// The files of a cycle stay, so that loading them reports it.
			included[path] = included[path] || !reached[RealPath(f.Path)]
		}
	}
	var unused hcl.Diagnostics
	experiments := slices.DeleteFunc(slices.Clone(files), func(f File) bool {
		switch outline := o.read(f.Path); {
		case outline.Titled:
			return false
		case included[RealPath(f.Path)]:
			return true
		case !outline.Declarative || !f.inFolder:
			return false
		}
		unused = append(unused, &hcl.Diagnostic{
			Severity: hcl.DiagWarning, Subject: &hcl.Range{Filename: f.Path},
			Summary: "the file has no study, and no experiment here includes it, so it is left out",
		})
		return true
	})
	if len(experiments) == 0 {
		return files
	}
	p.Diagnose(p.Stderr, nil, unused)
	return experiments
}

// outlines holds the outlines of files by their real paths.
type outlines map[string]lang.Outline

// read gives a zero outline for a file that cannot be read; loading reports that.
func (o outlines) read(path string) lang.Outline {
	resolved := RealPath(path)
	if _, known := o[resolved]; !known {
		o[resolved] = lang.Outline{}
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() { // a pipe can be read only once
			raw, _ := ReadAtMost(path, lang.MaxFileSize+1)
			o[resolved] = lang.OutlineOf(raw)
		}
	}
	return o[resolved]
}

// reached returns the real paths of the files that one includes, directly or not.
func (o outlines) reached(path string) map[string]bool {
	seen := map[string]bool{}
	for queue := []string{path}; len(queue) > 0; queue = queue[1:] {
		for _, written := range o.read(queue[0]).Includes {
			if next := lang.Beside(queue[0], written); !seen[RealPath(next)] {
				seen[RealPath(next)], queue = true, append(queue, next)
			}
		}
	}
	return seen
}
