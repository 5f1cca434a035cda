package main

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// The workflow in the manual must use commands and flags that exist, and do all
// that follows the check even when the check fails.
func TestWorkflowInTheManual(t *testing.T) {
	page, err := os.ReadFile("../../docs/ci.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range regexp.MustCompile(`(?m)^(?: +- run: )?mcexp ([^#\r\n]+)`).FindAllStringSubmatch(string(page), -1) {
		cmd, flags, err := new(app).root().Find(strings.Fields(line[1]))
		if err == nil {
			err = cmd.ParseFlags(flags)
		}
		if err != nil {
			t.Errorf("mcexp %s: %v", line[1], err)
		}
	}
	_, after, _ := strings.Cut(string(page), "- run: mcexp check")
	after, _, _ = strings.Cut(after, "```")
	if !strings.Contains(after, "actions/cache/save") || strings.Count(after, " - ") != strings.Count(after, "if: always()") {
		t.Errorf("a failed check would skip a step, or save no cache:%s", after)
	}
}
