package gate

import (
	"fmt"
	"slices"
	"strings"

	"mcexp/internal/spec"
)

// Method is a way of reading a problem.
type Method struct {
	// Names are the estimators that use it, or the scheme.
	Names   []string
	Handles Features
	// Unread has the features of a block that the method does not look at, such as
	// the payoff of an estimator that lists paths.
	Unread Features
}

const (
	// decisions need a rule, which only some methods find.
	decisions = Option | Choices | Volumes
	// simulated is what a path shows.
	simulated = anyModel | anyContract&^decisions
)

// WienerHopf is the scheme of that name, which takes the place of the path.
var WienerHopf = Method{Names: []string{"wiener_hopf", "wiener_hopf_surface"}, Handles: Jumps | Memory | Crossings | Extremes}

// Methods lists them all, the most general first. A method may still refuse a
// case of a feature that it handles, as a closed form does that is not known.
var Methods = []Method{
	{Names: []string{"monte_carlo", "mlmc", "levels", "romberg", "budget", "greek", "weak_error"}, Handles: simulated},
	{Names: []string{"distribution"}, Handles: simulated &^ Undefined},
	{Names: []string{"longstaff_schwartz"}, Handles: (simulated | decisions) &^ Undefined},
	{Names: []string{"finite_difference"}, Handles: VaryingRate | ModelEvents | DatedEvents | Memory | Crossings | PaidCrossings | Option | Choices},
	{Names: []string{"value_iteration"}, Handles: anyModel | Option | Volumes},
	{Names: []string{"random_tree"}, Handles: anyModel | Option},
	{Names: []string{"quantization"}, Handles: SeveralStates | Option | Volumes},
	{Names: []string{"closed_form"}, Handles: SeveralStates | Jumps | VaryingRate | DatedEvents | Memory | Crossings | PaidCrossings | Extremes | Averages},
	{Names: []string{"lewis", "cos", "carr_madan"}, Handles: SeveralStates | Jumps},
	WienerHopf,
	{Names: []string{"strong_error", "sample_paths"}, Handles: anyModel, Unread: anyContract},
	{Names: []string{"local_order"}, Handles: SeveralStates | VaryingRate | ModelEvents, Unread: anyContract},
	{Names: []string{"jump_paths", "wiener_hopf_factors"}, Handles: Jumps, Unread: anyContract},
	{Names: []string{"points", "discrepancy", "uniformity", "normals", "normality", "quantizer", "heat_equation", "command"}, Unread: anyModel | anyContract},
}

// Named returns the method of an estimator, and whether it is listed.
func Named(name string) (Method, bool) {
	i := slices.IndexFunc(Methods, func(m Method) bool { return slices.Contains(m.Names, name) })
	if i < 0 {
		return Method{}, false
	}
	return Methods[i], true
}

// Admit refuses a problem with a feature that the method does not handle, and
// names the estimators that handle all its features. Name is the one in use.
func (m Method) Admit(name string, problem Features) error {
	unhandled := problem &^ (m.Handles | m.Unread)
	if unhandled == 0 {
		return nil
	}
	var able []string
	for _, other := range Methods {
		needsDecision := other.Handles&decisions != 0 && other.Names[0] != "finite_difference"
		if problem&^other.Handles == 0 && other.Unread == 0 && other.Names[0] != "distribution" && (!needsDecision || problem&decisions != 0) {
			able = append(able, other.Names[0])
		}
	}
	remedy := "no estimator handles all the features of this problem; docs/reference-methods.md shows which take what"
	if able != nil {
		remedy = "use " + strings.Join(able[:min(2, len(able))], " or ")
	}
	if name == "greek" && unhandled&Option != 0 {
		remedy = `use longstaff_schwartz with a block such as greek { parameter = "spot" }`
	}
	f := features[unhandled&-unhandled]
	return spec.Errorf("", "%s does not handle %s", name, f.name).In(f.block).Fix("%s", remedy)
}

// Table returns in Markdown which methods handle which features.
func Table() string {
	methods := slices.DeleteFunc(slices.Clone(Methods), func(m Method) bool { return m.Unread != 0 })
	var b strings.Builder
	b.WriteString("| Feature |")
	for _, m := range methods {
		fmt.Fprintf(&b, " `%s` |", strings.Join(m.Names, "`, `"))
	}
	b.WriteString("\n| --- |" + strings.Repeat(" :-: |", len(methods)))
	for f := Features(1); f < end; f <<= 1 {
		fmt.Fprintf(&b, "\n| %s%s |", strings.ToUpper(features[f].name[:1]), features[f].name[1:])
		for _, m := range methods {
			if m.Handles&f != 0 {
				b.WriteString(" yes")
			}
			b.WriteString(" |")
		}
	}
	return b.String() + "\n"
}
