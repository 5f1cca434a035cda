package eval

import (
	"fmt"

	"github.com/hashicorp/hcl/v2"
	"github.com/zclconf/go-cty/cty"

	"mcexp/numerics/expr"
)

// The limits on one expression.
const (
	MaxElements = 200_000   // in a value, with those of the lists within it
	MaxText     = 1 << 20   // bytes in a string
	MaxWork     = 1_000_000 // operations, and elements made
	MaxFormula  = 20_000    // distinct operations in a formula
	maxDepth    = 100       // lists within lists
)

// bytesPerElement converts text to elements, so that one count bounds memory.
const bytesPerElement = 16

func (ev *evaluator) spend(work int, e hcl.Expression) *hcl.Diagnostic {
	ev.work += work
	if ev.work > MaxWork {
		return Errorf(e.Range(), "shorten the lists that it loops over", "the expression takes more than %d operations", MaxWork)
	}
	if !ev.scope.Spend(work) {
		return Errorf(hcl.Range{Filename: e.Range().Filename}, "shorten its lists, or split it", "the expressions of the file take too many operations")
	}
	return nil
}

// admit refuses a value that is too large. Lists share their elements, so a
// few lines could otherwise build one that nothing can walk.
func (ev *evaluator) admit(v cty.Value, e hcl.Expression) *hcl.Diagnostic {
	n := size(v, maxDepth)
	if n > MaxElements {
		return Errorf(e.Range(), "make it smaller", "the value has more than %d elements, or more than %d levels", MaxElements, maxDepth)
	}
	return ev.spend(n, e)
}

// size counts elements, and stops soon after MaxElements.
func size(v cty.Value, depth int) int {
	if s, ok := AsString(v); ok {
		return len(s) / bytesPerElement
	}
	if v.IsNull() || !v.CanIterateElements() {
		return 0
	}
	if depth == 0 {
		return MaxElements + 1
	}
	n := 0
	for name := range objectNames(v) {
		n += len(name) / bytesPerElement
	}
	for it := v.ElementIterator(); n <= MaxElements && it.Next(); {
		_, e := it.Element()
		n += 1 + size(e, depth-1)
	}
	return n
}

func objectNames(v cty.Value) map[string]cty.Type {
	if !v.Type().IsObjectType() {
		return nil
	}
	return v.Type().AttributeTypes()
}

// CheckFormula refuses a formula that is too large to differentiate.
func CheckFormula(n *expr.Node, at hcl.Range) *hcl.Diagnostic {
	count := 0
	expr.Walk(func(*expr.Node) { count++ }, n)
	if count > MaxFormula {
		return Errorf(at, "simplify it", "the formula has %d operations, and the limit is %d", count, MaxFormula)
	}
	return nil
}

func checkLength(n float64) error {
	if n > MaxElements {
		return fmt.Errorf("the list would have %s elements, and the limit is %d", Number(n), MaxElements)
	}
	return nil
}
