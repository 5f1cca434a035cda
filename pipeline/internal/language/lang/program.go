package lang

import (
	"fmt"
	"reflect"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"mcexp/internal/command"
	"mcexp/pipeline/internal/language/decode"
	"mcexp/pipeline/internal/language/eval"
)

// bindProgram completes a decoded block that runs a user's program. Any other
// block is left as it is.
func (s *scope) bindProgram(b *hclsyntax.Block, target reflect.Value) hcl.Diagnostics {
	if _, ok := reflect.TypeAssert[command.Block](target); !ok || s.BindProgram == nil {
		return nil
	}
	program, _ := reflect.TypeAssert[*command.Program](target.FieldByName("Program").Addr())
	source := decode.Source{Block: b}
	if err := s.BindProgram(program); err != nil {
		return source.Diagnose(err)
	}
	name := program.Unlisted()
	if name == "" {
		return nil
	}
	d := eval.Errorf(source.Range("command"), fmt.Sprintf("add %q to files", name), "editing %s will not run the program again", name)
	d.Severity = hcl.DiagWarning
	return hcl.Diagnostics{d}
}
