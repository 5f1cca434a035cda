package lang

import (
	"errors"
	"slices"

	"github.com/hashicorp/hcl/v2"

	"mcexp/internal/spec"
	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
)

// blame places an error about a point at the attribute that it names. If the
// file does not set that attribute, the error goes to the block that should,
// or else to the line of the study that picks the block.
func (x *expansion) blame(chosen picks, err error) hcl.Diagnostics {
	e, ok := errors.AsType[*spec.Error](err)
	if !ok {
		return x.source.Diagnose(err)
	}
	suspects := slices.DeleteFunc([]int{pickEstimator, pickReference, pickModel, pickPayoff, pickScheme}, func(i int) bool {
		return chosen[i].Name == "" || e.Block != "" && chosen[i].Family != e.Block
	})
	for _, i := range suspects {
		if block := (decode.Source{Block: x.blocks[chosen[i]]}); block.Holders(e.Attr) != nil {
			return x.qualify(block.Diagnose(e))
		}
	}
	at := x.Range
	if len(suspects) > 0 && (e.Block != "" || e.Attr != "") {
		at = x.rangeOf(suspects[0])
		if b := x.blocks[chosen[suspects[0]]]; b != nil && e.Attr != "" {
			at = decode.Source{Block: b}.Range(e.Attr)
		}
	}
	return hcl.Diagnostics{eval.Errorf(at, e.Remedy, "%s", e.Problem)}
}
