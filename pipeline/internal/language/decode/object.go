package decode

import (
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/zclconf/go-cty/cty"

	"mcexp/internal/command"
	"mcexp/pipeline/internal/language/eval"
)

var objectType = reflect.TypeFor[command.Object]()

// setObject stores an object as JSON.
func (d Decoder) setObject(a *Attribute, field reflect.Value, v cty.Value, at hcl.Range) hcl.Diagnostics {
	if _, ok := eval.AsObject(v); !ok {
		return hcl.Diagnostics{eval.Errorf(at, fmt.Sprintf("write %s = { name = value }", a.Name), "%s must be an object, not %s", a.Name, eval.Describe(v))}
	}
	text, err := toJSON(v, a.Name)
	if err != nil {
		return hcl.Diagnostics{eval.Errorf(at, "use numbers, strings, true, false, null, lists and objects", "%v", err)}
	}
	field.SetString(string(text))
	return nil
}

// toJSON writes a whole number without a point or an exponent, so that a program
// can count with it. Path names v in an error.
func toJSON(v cty.Value, path string) (text json.RawMessage, err error) {
	if x, ok := eval.AsNumber(v); ok {
		return json.RawMessage(eval.Number(x)), nil
	}
	if s, ok := eval.AsString(v); ok {
		return json.Marshal(s)
	}
	if truth, ok := eval.AsBool(v); ok {
		return json.Marshal(truth)
	}
	if list, ok := eval.AsList(v); ok {
		items := make([]json.RawMessage, len(list))
		for i, item := range list {
			items[i], err = toJSON(item, fmt.Sprintf("%s[%d]", path, i))
			if err != nil {
				return nil, err
			}
		}
		return json.Marshal(items)
	}
	if object, ok := eval.AsObject(v); ok {
		fields := map[string]json.RawMessage{}
		for _, name := range slices.Sorted(maps.Keys(object)) {
			fields[name], err = toJSON(object[name], path+"."+name)
			if err != nil {
				return nil, err
			}
		}
		return json.Marshal(fields)
	}
	if v.IsNull() {
		return json.RawMessage("null"), nil
	}
	return nil, fmt.Errorf("%s is %s, which a program cannot be given", path, eval.Describe(v))
}
