package experiments

import (
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// The shipped checks must notice a broken engine. Each case builds mcexp with
// one line of the source changed, and runs the main job's checks.
func TestChecksCatchBrokenEngines(t *testing.T) {
	if testing.Short() {
		t.Skip("builds the program twice")
	}
	for name, c := range map[string]struct{ file, line, broken, check string }{
		"no Milstein term": {
			"../numerics/scheme/milstein.go", "step.Next = milstein(sys)", "step.Next = euler(sys)", "milstein_variance",
		},
		"uncoupled levels": {
			"../stages/internal/montecarlo/simulation.go", "{Steps: 1, Weight: -1}}", "{Steps: 1, Copy: 100, Weight: -1}}", "euler_variance",
		},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			program := filepath.Join(dir, "mcexp.exe")
			build := exec.CommandContext(t.Context(), "go", "build", "-overlay", overlay(t, c.file, c.line, c.broken), "-o", program, "../cmd/mcexp")
			if out, err := build.CombinedOutput(); err != nil {
				t.Fatalf("%v\n%s", err, out)
			}
			// Uncoupled levels make a small epsilon costly.
			out, err := exec.CommandContext(t.Context(), program, "check", "asian.hcl", "--profile", "quick", "--var", "epsilon=[0.5]", "--cache", dir).Output()
			exit, failed := errors.AsType[*exec.ExitError](err)
			if !failed || exit.ExitCode() != 1 || !regexp.MustCompile(`(?m)^fail +`+c.check).Match(out) {
				t.Errorf("want status 1, and a failure of %s; got %v\n%s", c.check, err, out)
			}
		})
	}
}

// overlay returns a file that makes go build read the source with a line replaced.
func overlay(t *testing.T, file, line, broken string) string {
	t.Helper()
	source, err := os.ReadFile(file)
	if err != nil || strings.Count(string(source), line) != 1 {
		t.Fatalf("%s must hold %q once: %v", file, line, err)
	}
	original, err := filepath.Abs(file)
	dir := t.TempDir()
	mutant, index := filepath.Join(dir, "mutant.go"), filepath.Join(dir, "overlay.json")
	replace, jsonErr := json.Marshal(struct{ Replace map[string]string }{map[string]string{original: mutant}})
	if err := errors.Join(err, jsonErr, os.WriteFile(index, replace, 0o600), os.WriteFile(mutant, []byte(strings.Replace(string(source), line, broken, 1)), 0o600)); err != nil {
		t.Fatal(err)
	}
	return index
}
