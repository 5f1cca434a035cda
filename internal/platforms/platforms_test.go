// Package platforms tests that the program and all that it imports type-check
// on the other systems that it is released for. That takes seconds, where
// cross-compiling takes a minute a system.
package platforms

import (
	"os"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

func typeErrors(t *testing.T, platform, pattern string) []packages.Error {
	t.Helper()
	system, arch, _ := strings.Cut(platform, "/")
	loaded, err := packages.Load(&packages.Config{
		Mode: packages.NeedImports | packages.NeedDeps | packages.NeedTypes | packages.NeedSyntax,
		Env:  append(os.Environ(), "GOOS="+system, "GOARCH="+arch, "CGO_ENABLED=0"),
	}, pattern)
	if err != nil || len(loaded) == 0 {
		t.Fatalf("loading %s: %d packages, %v", pattern, len(loaded), err)
	}
	var errs []packages.Error
	for p := range packages.Postorder(loaded) {
		errs = append(errs, p.Errors...)
	}
	return errs
}

func TestOtherSystems(t *testing.T) {
	for _, platform := range []string{"darwin/arm64", "windows/amd64"} {
		t.Run(platform, func(t *testing.T) {
			t.Parallel()
			if errs := typeErrors(t, platform, "./testdata/linux"); len(errs) != 1 {
				t.Fatalf("a package with one call that only Linux has gives %v", errs)
			}
			for _, err := range typeErrors(t, platform, "mcexp/cmd/mcexp") {
				t.Error(err)
			}
		})
	}
}
