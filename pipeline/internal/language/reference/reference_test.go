package reference

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the reference pages")

const docs = "../../../../docs"

func TestPagesAreCurrent(t *testing.T) {
	for name, want := range Pages() {
		path := filepath.Join(docs, name)
		if *update {
			if err := os.WriteFile(path, []byte(want), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		if got, _ := os.ReadFile(path); strings.ReplaceAll(string(got), "\r\n", "\n") != want {
			t.Errorf("docs/%s is stale; run go generate ./pipeline/internal/language/reference", name)
		}
	}
}

func TestEveryDeclarationIsComplete(t *testing.T) {
	seen := map[string]bool{}
	for _, topic := range topics() {
		if topic.help == "" || seen[topic.id()] {
			t.Errorf("%s has no help, or is listed twice", topic.id())
		}
		seen[topic.id()] = true
		for _, c := range topic.columns {
			if c.Help == "" {
				t.Errorf("%s: the column %s has no help", topic.id(), c.Name)
			}
		}
		for _, p := range topic.parts {
			for _, a := range p.attributes {
				key := strings.Join([]string{topic.id(), p.header, a.Name}, " ")
				if a.Help == "" || accepted(a) == "" || seen[key] {
					t.Errorf("%s has no help, accepts nothing, or is declared twice", key)
				}
				seen[key] = true
			}
		}
	}
}

func TestListAndDescribe(t *testing.T) {
	var b strings.Builder
	for _, name := range Names() {
		if err := Describe(&b, name); err != nil {
			t.Error(err)
		}
	}
	for name, want := range map[string]string{
		"Heston": "mean_reversion", "model heston": "mean_reversion", "sde": `Block state "name"`, "monte_carlo": "std_error",
		"european": `default "call"`, "schemes": "milstein", "linspace": "[90, 100, 110, 120]", "limits": "Axes in a study",
	} {
		b.Reset()
		if err := Describe(&b, name); err != nil || !strings.Contains(strings.Join(strings.Fields(b.String()), " "), want) {
			t.Errorf("%s: want %s, got %v\n%s", name, want, err, &b)
		}
	}
	if err := Describe(&b, "hestn"); err == nil || !strings.Contains(err.Error(), "did you mean heston?") {
		t.Error(err)
	}
	if err := List(&b, "modl"); err == nil || !strings.Contains(err.Error(), "did you mean model?") {
		t.Error(err)
	}
}
