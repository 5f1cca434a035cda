package agreement

import (
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclwrite"

	"mcexp/internal/spec"
	"mcexp/pipeline/internal/experiment"
	"mcexp/pipeline/internal/language/lang"
	"mcexp/results"
	"mcexp/stages/stage"
)

// A study is the text of an experiment with one point.
type study struct {
	header        string // the seed and the locals
	model, payoff string // whole blocks, labelled "it"
	// scheme and estimator are a type and its attributes, as block takes them.
	// The scheme may be empty.
	scheme, estimator string
}

// block writes `euler; transform = "log"` as a block labelled "it".
func block(family, short string) string {
	name, attributes, _ := strings.Cut(short, "; ")
	return fmt.Sprintf("%s \"it\" {\ntype = %q\n%s\n}\n", family, name, strings.ReplaceAll(attributes, "; ", "\n"))
}

// referred has the blocks that models and estimators may refer to.
var referred = map[string]string{
	"model.jumps": `model "jumps" {
		type = "merton"
		spot = 1
		rate = 0
		volatility = 0
		intensity = local.intensity
		jump_mean = -0.08
		jump_deviation = 0.12
	}`,
	"model.other_jumps": `model "other_jumps" {
		type = "variance_gamma"
		spot = 1
		rate = 0
		volatility = 0.1
		theta = -0.1
		nu = 0.2
	}`,
	"payoff.call": `payoff "call" {
		type = "european"
		strike = 100
		maturity = local.maturity
	}`,
}

func (s study) source() string {
	text, scheme := s.header+s.model+s.payoff+block("estimator", s.estimator), ""
	if s.scheme != "" {
		text, scheme = text+block("scheme", s.scheme), "scheme = scheme.it\n"
	}
	for name, other := range referred {
		if strings.Contains(text, name) {
			text += other + "\n"
		}
	}
	return text + "study \"it\" {\nmodel = model.it\npayoff = payoff.it\n" + scheme + "estimator = estimator.it\n}\n"
}

// String returns the study as a file that mcexp runs.
func (s study) String() string { return string(hclwrite.Format([]byte(s.source()))) }

// run returns the study's table, or else the reason why it is refused. Any
// other failure fails the test.
func (s study) run(t *testing.T) (table *results.Table, refusal string) {
	t.Helper()
	e, diags := lang.Load("study.hcl", []byte(s.source()), lang.Options{})
	if i := slices.IndexFunc(diags, func(d *hcl.Diagnostic) bool { return d.Severity == hcl.DiagError }); i >= 0 {
		return nil, diags[i].Summary
	}
	table, err := e.Studies[0].Points[0].Stage.Run(t.Context(), cache)
	if err == nil {
		return table, ""
	}
	if _, refused := errors.AsType[*spec.Error](err); !refused {
		t.Errorf("a study fails without a remedy: %v\n%s", err, s)
	}
	return nil, err.Error()
}

// memory is a stage.Env that keeps lattices, grids and other shared stages.
type memory struct{ tables sync.Map }

var cache = &memory{}

func (m *memory) Need(ctx context.Context, stages ...stage.Stage) ([]*results.Table, error) {
	tables := make([]*results.Table, len(stages))
	for i, s := range stages {
		key, err := experiment.Codec().Of(s.Kind(), s)
		if err != nil {
			return nil, err
		}
		if kept, ok := m.tables.Load(key); ok {
			tables[i] = kept.(*results.Table)
			continue
		}
		tables[i], err = s.Run(ctx, m)
		if err != nil {
			return nil, err
		}
		if _, batch := s.(stage.Batch); !batch {
			m.tables.Store(key, tables[i])
		}
	}
	return tables, nil
}

// readBlocks returns the blocks of a file.
func readBlocks(t *testing.T, path string) []*hclwrite.Block {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return parseBlocks(t, string(text))
}

func parseBlocks(t *testing.T, text string) []*hclwrite.Block {
	t.Helper()
	file, diags := hclwrite.ParseConfig([]byte(text), "", hcl.InitialPos)
	if diags.HasErrors() {
		t.Fatalf("%v\n%s", diags, text)
	}
	return file.Body().Blocks()
}

// expression returns the text of an attribute, or "" if it is not set.
func expression(b *hclwrite.Block, name string) string {
	a := b.Body().GetAttribute(name)
	if a == nil {
		return ""
	}
	return strings.TrimSpace(string(a.Expr().BuildTokens(nil).Bytes()))
}

func setExpression(b *hclwrite.Block, name, text string) {
	b.Body().SetAttributeRaw(name, hclwrite.Tokens{{Bytes: []byte(text)}})
}

// typeOf returns a block's type, which by default is its label.
func typeOf(b *hclwrite.Block) string {
	if quoted := expression(b, "type"); quoted != "" {
		return strings.Trim(quoted, `"`)
	}
	return b.Labels()[0]
}

// relabel labels a model or payoff "it", and returns its text.
func relabel(b *hclwrite.Block) string {
	setExpression(b, "type", fmt.Sprintf("%q", typeOf(b)))
	b.SetLabels([]string{"it"})
	return textOf(b)
}

func textOf(b *hclwrite.Block) string { return string(b.BuildTokens(nil).Bytes()) }

// matches reports whether a regular expression matches all of a name.
func matches(pattern, name string) bool {
	return regexp.MustCompile("^(?:" + pattern + ")$").MatchString(name)
}
