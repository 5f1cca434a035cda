package stages_test

import (
	"strings"
	"testing"

	"mcexp/numerics/scheme"
	"mcexp/stages"
)

func TestRegisterRefusesWhatCouldNotBeKeyed(t *testing.T) {
	type plain struct{ scheme.Euler }
	type hidden struct {
		scheme.Euler
		theta float64
	}
	before := len(stages.Schemes)
	for want, err := range map[string]error{
		"cannot name a type":             stages.RegisterScheme("My scheme", plain{}, ""),
		"register a struct":              stages.RegisterScheme("mine", &plain{}, ""),
		"<nil>":                          stages.RegisterScheme("mine", nil, ""),
		"the field theta":                stages.RegisterScheme("mine", hidden{theta: 1}, ""),
		"already registered as milstein": stages.RegisterScheme("milstein", plain{}, ""),
		"already registered as euler":    stages.RegisterScheme("mine", scheme.Euler{}, ""),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	if len(stages.Schemes) != before {
		t.Error("a refused type was added")
	}
}
