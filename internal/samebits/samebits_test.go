//go:build samebits

// Package samebits tests that sampling code cannot round differently on another
// machine. It compiles for arm64, so run it with
//
//	go test -tags samebits ./internal/samebits
//
// A comment "//samebits:exempt REASON" exempts the declaration or statement that
// it heads, or the whole file if it stands before the package clause.
package samebits

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const root = "../.."

// solvers are deterministic methods, whose last bits may depend on the machine.
var solvers = []string{
	"internal/localorder/",
	"numerics/fourier/",
	"numerics/pde/",
	"numerics/wienerhopf/defect.go",
	"stages/internal/solver/",
}

func promised(path string) bool {
	within := func(prefix string) bool { return strings.HasPrefix(path, prefix) }
	return slices.ContainsFunc([]string{"numerics/", "stages/", "internal/"}, within) && !slices.ContainsFunc(solvers, within)
}

// exempt reports whether a directive covers a line.
func exempt(t *testing.T, path string, line int) bool {
	t.Helper()
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, filepath.Join(root, path), nil, parser.ParseComments)
	if err != nil {
		t.Fatal(err)
	}
	for node, groups := range ast.NewCommentMap(files, file, file.Comments) {
		if line < files.Position(node.Pos()).Line || line > files.Position(node.End()).Line {
			continue
		}
		for _, g := range groups {
			if slices.ContainsFunc(g.List, func(c *ast.Comment) bool { return strings.HasPrefix(c.Text, "//samebits:exempt ") }) {
				return true
			}
		}
	}
	return false
}

// fused returns the places where the compiler fuses x*y + z of its own accord.
func fused(t *testing.T, packages ...string) []string {
	t.Helper()
	build := exec.Command("go", append([]string{"build", "-gcflags=-d=fmahash=vy"}, packages...)...)
	build.Dir, build.Env = root, append(os.Environ(), "GOARCH=arm64")
	out, err := build.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	var places []string
	for _, match := range regexp.MustCompile(`fmahash triggered (\S+?:\d+)`).FindAllStringSubmatch(string(out), -1) {
		places = append(places, match[1])
	}
	slices.Sort(places)
	return slices.Compact(places)
}

func TestNoImplicitFusion(t *testing.T) {
	if got := fused(t, "./internal/samebits/testdata/fused"); len(got) != 1 {
		t.Fatalf("the compiler reports %q for a package with one fused line", got)
	}
	for _, place := range fused(t, "./numerics/...", "./stages/...", "./internal/contract", "./internal/spec", "./internal/interpolate", "./internal/stepwise", "./internal/black") {
		path, number, _ := strings.Cut(place, ":")
		if line, _ := strconv.Atoi(number); promised(path) && !exempt(t, path, line) {
			t.Errorf("%s: arm64 fuses this sum with a product; write float64(x*y) + z, or math.FMA", place)
		}
	}
}

func TestNoMachineDependentFunctions(t *testing.T) {
	call := regexp.MustCompile(`\b(math\.(Exp|Log|Pow|A?[Ss]in|A?[Cc]os|A?[Tt]an|Erf|Gamma|Lgamma|Hypot|Cbrt)\w*|cmplx\.\w+)\(`)
	err := fs.WalkDir(os.DirFS(root), ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !promised(path) || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		text, err := os.ReadFile(filepath.Join(root, path))
		for i, line := range strings.Split(string(text), "\n") {
			if match := call.FindStringSubmatch(line); match != nil && !exempt(t, path, i+1) {
				t.Errorf("%s:%d: %s differs between machines; use package portable", path, i+1, match[1])
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
