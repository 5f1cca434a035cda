package stages

import (
	"fmt"
	"reflect"
	"regexp"

	"mcexp/internal/spec"
	"mcexp/numerics/model"
	"mcexp/numerics/payoff"
	"mcexp/numerics/scheme"
	"mcexp/stages/stage"
)

// RegisterModel adds a type of model block to the language of this process.
// Call it before an experiment is loaded, and not while one runs.
//
// Zero is a struct value whose fields are all exported. Their tags declare the
// attributes, as the manual's page on programs describes. The key of a
// registered type hashes the running executable, so that no edit of its code can
// leave a stale result. With a method Version() int, it hashes that instead.
func RegisterModel(name string, zero model.Model, help string) error {
	return register(&Models, name, zero, help)
}

// RegisterPayoff is RegisterModel for a payoff.
func RegisterPayoff(name string, zero payoff.Payoff, help string) error {
	return register(&Payoffs, name, zero, help)
}

// RegisterScheme is RegisterModel for a scheme.
func RegisterScheme(name string, zero scheme.Scheme, help string) error {
	return register(&Schemes, name, zero, help)
}

// RegisterEstimator is RegisterModel for an estimator.
func RegisterEstimator(name string, zero stage.Estimator, help string) error {
	return register(&Estimators, name, zero, help)
}

// Refuse returns the error of a block type for bad input. It is shown at the
// attribute of that name, or at the block if attribute is empty.
func Refuse(attribute, problem, remedy string) error {
	return &spec.Error{Attr: attribute, Problem: problem, Remedy: remedy}
}

var typeName = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)

func register[T any](types *[]spec.Type[T], name string, zero T, help string) error {
	t := reflect.TypeOf(zero)
	if !typeName.MatchString(name) {
		return fmt.Errorf("%q cannot name a type; use small letters, digits and underscores", name)
	}
	if t == nil || t.Kind() != reflect.Struct {
		return fmt.Errorf("%s is a %v; register a struct, by value", name, t)
	}
	for field := range t.Fields() {
		kind := field.Type.Kind()
		if !field.IsExported() && !field.Anonymous || kind == reflect.Map || kind == reflect.Func || kind == reflect.Chan {
			return fmt.Errorf("a key cannot hash the field %s of %v; export every field, and use no map, function or channel", field.Name, t)
		}
	}
	for _, known := range *types {
		if known.Name == name || reflect.TypeOf(known.Zero) == t {
			return fmt.Errorf("%T is already registered as %s; each type has one name, and each name one type", known.Zero, known.Name)
		}
	}
	*types = append(*types, spec.Type[T]{Name: name, Zero: zero, Help: help})
	return nil
}
