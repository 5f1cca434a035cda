package lang

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/zclconf/go-cty/cty"

	"mcexp/internal/spec"
	"mcexp/pipeline/internal/language/eval"
	"mcexp/results"
)

const (
	// MaxChain is the length of the longest chain of locals or blocks that
	// refer to each other.
	MaxChain = 200
	// A file's expressions may take maxFileWork operations, and workPerPoint
	// more for each point of its grids.
	maxFileWork  = 2_000_000
	workPerPoint = 1000
)

// outcome is the value of a variable, a local or a repeated block, or else a
// decoded block, or the table of a data block.
type outcome struct {
	value cty.Value
	block reflect.Value
	table *results.Table
	diags hcl.Diagnostics
}

// dimensions is a set of a grid's dimensions. The top bit marks what depends on
// the study, though on none of its dimensions.
type dimensions uint64

const thisStudy dimensions = 1 << 63

// A memo holds the outcomes that depended on one set of dimensions, by their
// place along those. So a block is decoded once for each value that it can
// have, and not once a point.
type memo struct {
	on       dimensions
	outcomes map[int]outcome
}

// scope evaluates names, lazily, at the current point of a grid.
type scope struct {
	*loader
	grid  *grid // nil outside a study
	used  dimensions
	memos map[eval.Reference][]memo
	chain []eval.Reference // what is being evaluated
}

func (l *loader) newScope(g *grid) *scope {
	return &scope{loader: l, grid: g, memos: map[eval.Reference][]memo{}}
}

// needsSweep is the Extra of the error about sweep.x outside a study's points.
type needsSweep struct{}

func wantsSweep(d *hcl.Diagnostic) bool {
	_, ok := d.Extra.(needsSweep)
	return ok
}

var roots = []string{"var", "local", "sweep", "model", "payoff", "scheme", "estimator", "data", "study", "table"}

// Lookup implements eval.Scope.
func (s *scope) Lookup(root, name string, at hcl.Range) (cty.Value, *hcl.Diagnostic) {
	r := eval.Reference{Family: root, Name: name}
	f := familyOf(root)
	if (f != nil || r.IsTable()) && s.blocks[r] == nil && s.repeated[r] == nil && len(s.repeated) > 0 && (f == nil || f.lookup(name) == nil) {
		s.repeatToFind(r, at)
	}
	switch {
	case root == "sweep":
		return s.axis(name, at)
	case s.values[r] != nil || s.repeated[r] != nil:
		out := s.get(r, at)
		if out.diags.HasErrors() {
			return cty.NilVal, out.diags[0]
		}
		return out.value, nil
	case (f != nil || r.IsTable()) && s.blocks[r] != nil, f != nil && f.lookup(name) != nil:
		return r.Value(), nil
	case root == "each":
		return cty.NilVal, eval.Errorf(at, "add for_each to the block, or pass the value to a function", "%s has a value only within a block that has for_each", r)
	case slices.Contains(roots, root):
		return cty.NilVal, s.unknown(r, at)
	}
	remedy := "a dotted name starts with one of " + strings.Join(roots, ", ")
	if dotted := s.Qualify(name); dotted != "" {
		remedy = "write " + dotted
	}
	return cty.NilVal, eval.Errorf(at, remedy, "unknown name %s", r)
}

// Qualify implements eval.Scope.
func (s *scope) Qualify(name string) string {
	for _, root := range roots {
		if slices.Contains(s.names(root), name) && !(eval.Reference{Family: root}).IsTable() || root == "sweep" && s.isAxis(name) {
			return root + "." + name
		}
	}
	return ""
}

// qualify improves the remedy for a bare name that the file declares.
func (s *scope) qualify(diags hcl.Diagnostics) hcl.Diagnostics {
	for _, d := range diags {
		if name, ok := d.Extra.(eval.BareName); ok && s.Qualify(string(name)) != "" {
			d.Detail = "write " + s.Qualify(string(name))
		}
	}
	return diags
}

// Spend implements eval.Scope.
func (s *scope) Spend(work int) bool {
	s.work -= work
	return s.work >= 0
}

func (l *loader) unknown(r eval.Reference, at hcl.Range) *hcl.Diagnostic {
	names := l.names(r.Family)
	remedy := eval.Suggest(r.Name, names)
	if spec.Nearest(strings.ToLower(r.Name), names) == "" {
		switch dotted := l.newScope(nil).Qualify(r.Name); {
		case dotted != "":
			remedy = "did you mean " + dotted + "?"
		case r.Family == "var":
			remedy = fmt.Sprintf("declare it: variable %q { default = … }", r.Name)
		case r.Family == "local":
			remedy = fmt.Sprintf("declare it: locals { %s = … }", r.Name)
		}
	}
	return eval.Errorf(at, remedy, "%s is not declared", r)
}

func (s *scope) axis(name string, at hcl.Range) (cty.Value, *hcl.Diagnostic) {
	s.used |= thisStudy
	if s.grid == nil {
		d := eval.Errorf(at, "an axis can be used only in models, payoffs, schemes, estimators and locals, and to choose a study's blocks", "sweep.%s has no value here", name)
		d.Extra = needsSweep{}
		return cty.NilVal, d
	}
	var names []string
	for _, a := range s.grid.axes {
		if a.name == name {
			s.used |= 1 << a.dimension
			return a.values[s.grid.index[a.dimension]], nil
		}
		names = append(names, a.name)
	}
	remedy := fmt.Sprintf("add %s = […] to the study's sweep block", name)
	if near := spec.Nearest(name, names); near != "" {
		remedy = "did you mean sweep." + near + "?"
	}
	return cty.NilVal, eval.Errorf(at, remedy, "study %q has no axis %s", s.grid.study, name)
}

// get evaluates a variable or local, or decodes a block, that is named at a range.
func (s *scope) get(r eval.Reference, at hcl.Range) outcome {
	if out, ok := s.fixed[r]; ok {
		return out
	}
	for _, m := range s.memos[r] {
		if out, ok := m.outcomes[s.grid.place(m.on)]; ok {
			s.used |= m.on
			return out
		}
	}
	if wrong := s.checkChain(r, at); wrong != nil {
		return outcome{diags: hcl.Diagnostics{wrong}}
	}
	outer := s.used
	s.used, s.chain = 0, append(s.chain, r)
	out := s.compute(r, at)
	on := s.used
	s.used, s.chain = outer|on, s.chain[:len(s.chain)-1]
	if on == 0 {
		s.fixed[r] = out
		return out
	}
	i := slices.IndexFunc(s.memos[r], func(m memo) bool { return m.on == on })
	if i < 0 {
		i, s.memos[r] = len(s.memos[r]), append(s.memos[r], memo{on, map[int]outcome{}})
	}
	s.memos[r][i].outcomes[s.grid.place(on)] = out
	return out
}

func (s *scope) compute(r eval.Reference, at hcl.Range) outcome {
	e := s.values[r]
	switch {
	case s.repeated[r] != nil:
		return s.repeat(r)
	case r.Family == "data":
		return s.readData(r)
	case e == nil:
		return s.decodeBlock(r, at)
	}
	evaluate := eval.Value
	if r.Family == "local" {
		evaluate = eval.Symbolic
	}
	v, wrong := evaluate(e, s)
	if wrong != nil {
		return outcome{diags: hcl.Diagnostics{wrong}}
	}
	return outcome{value: v}
}

func (s *scope) checkChain(r eval.Reference, at hcl.Range) *hcl.Diagnostic {
	if len(s.chain) >= MaxChain {
		return eval.Errorf(at, "shorten the chain", "more than %d names refer to each other in a chain", MaxChain)
	}
	start := slices.Index(s.chain, r)
	if start < 0 {
		return nil
	}
	var cycle strings.Builder
	for _, link := range s.chain[start:] {
		cycle.WriteString(link.String() + " → ")
	}
	return eval.Errorf(at, "give one of them a value that does not depend on the others", "there is a cycle: %s%s", cycle.String(), r)
}
