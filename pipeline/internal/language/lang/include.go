package lang

import (
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/pipeline/internal/language/syntax"
)

// MaxIncluded is the number of files that an experiment may include.
const MaxIncluded = 100

// join returns the blocks of the files that a body includes, and then its own.
// The chain names the body's file last, after those that led to it. A file that
// is reached twice gives its blocks once.
func (l *loader) join(body *hclsyntax.Body, chain []string) (blocks []*hclsyntax.Block) {
	paths, diags := includes(body)
	l.add(diags...)
	for _, written := range paths {
		name, at := path.Clean(written), body.Attributes["include"].Expr.Range()
		if !filepath.IsAbs(written) {
			name = path.Join(path.Dir(chain[len(chain)-1]), written)
		}
		if start := slices.Index(chain, name); start >= 0 {
			l.add(eval.Errorf(at, "move what both need into a file of its own", "files include each other in a cycle: %s → %s", strings.Join(chain[start:], " → "), name))
		} else if included := l.parseIncluded(name, at); included != nil {
			l.shared = append(l.shared, included)
			blocks = append(blocks, l.join(included, append(slices.Clip(chain), name))...)
		}
	}
	return append(blocks, body.Blocks...)
}

// includes returns the paths in a file's include attribute.
func includes(body *hclsyntax.Body) (paths []string, diags hcl.Diagnostics) {
	a := body.Attributes["include"]
	if a == nil {
		return nil, nil
	}
	if len(a.Expr.Variables()) > 0 {
		return nil, hcl.Diagnostics{eval.Errorf(a.Expr.Range(), `write the paths themselves, as in include = ["common.hcl"]`, "include cannot read variables or other names")}
	}
	var settings Settings
	diags = decode.Block(topLevel(body, hclsyntax.Attributes{"include": a}), nil, &settings)
	for _, written := range settings.Include {
		if !strings.EqualFold(path.Ext(written), ".hcl") && !diags.HasErrors() {
			return nil, hcl.Diagnostics{eval.Errorf(a.Expr.Range(), "name a file that ends in .hcl; a data block reads a table", "%q cannot be included", written)}
		}
	}
	if diags.HasErrors() {
		return nil, diags
	}
	return settings.Include, nil
}

// topLevel returns some attributes of a file as a block.
func topLevel(body *hclsyntax.Body, attributes hclsyntax.Attributes) *hclsyntax.Block {
	return &hclsyntax.Block{Type: "the file", TypeRange: body.MissingItemRange(), Body: &hclsyntax.Body{Attributes: attributes}}
}

// parseIncluded returns nil after an error, and for a file that has been read before.
func (l *loader) parseIncluded(name string, at hcl.Range) *hclsyntax.Body {
	if _, seen := l.Included[name]; seen {
		return nil
	}
	if len(l.Included) == MaxIncluded {
		l.add(eval.Errorf(at, "merge some", "the experiment includes more than %d files", MaxIncluded))
		return nil
	}
	raw, err := []byte(nil), fs.ErrNotExist
	if l.ReadIncluded != nil {
		raw, err = l.ReadIncluded(name)
	}
	if err != nil {
		remedy := "check that it is a file, and readable"
		if errors.Is(err, fs.ErrNotExist) {
			remedy = "the path is relative to the folder of the file that has this line"
		}
		l.add(eval.Errorf(at, remedy, "cannot include %s: %v", name, err))
		return nil
	}
	filename := Beside(l.filename, name)
	file, diags := syntax.File(filename, raw)
	l.Files[filename], l.Included[name] = file, file.Bytes
	l.add(diags...)
	body, _ := file.Body.(*hclsyntax.Body)
	return body
}

// Beside returns the path that a file means by one that is written in it.
func Beside(file, written string) string {
	if filepath.IsAbs(written) {
		return filepath.Clean(written)
	}
	return filepath.Join(filepath.Dir(file), written)
}

// Outline is what tells an experiment from a shared file.
type Outline struct {
	Includes []string // as written
	Titled   bool
	// Declarative says that it has blocks, but no study or report, and no include.
	Declarative bool
}

// OutlineOf reads the outline of a file. That of a file with errors is zero.
func OutlineOf(raw []byte) Outline {
	file, _ := syntax.File("", raw)
	body, ok := file.Body.(*hclsyntax.Body)
	if !ok {
		return Outline{}
	}
	paths, _ := includes(body)
	gives := func(b *hclsyntax.Block) bool {
		return namesFile(b.Type) && b.Type != "data" || !slices.Contains(blockKinds, b.Type)
	}
	return Outline{
		Includes: paths, Titled: body.Attributes["title"] != nil,
		Declarative: len(body.Blocks) > 0 && body.Attributes["include"] == nil && !slices.ContainsFunc(body.Blocks, gives),
	}
}
