// Package spec is how a block type declares itself, once. Decoding,
// validation, the cache key and the reference all read that declaration.
//
// A block type is a struct, used by value. Its fields carry these tags:
//
//	attr:"spot"          the attribute; required unless it has a default or is
//	                     marked attr:"spot,optional"
//	default:"0.05"       a number, true or false, or a bare string
//	range:"(0,inf)"      an interval that every number must lie in
//	usual:"[0,3]"        an interval outside which a number gets a warning
//	choices:"call,put"   the allowed strings
//	help:"..."           one sentence for the reference
//	block:"state"        nested blocks, as a slice of structs
//	label:"name"         the string field that takes a nested block's label
//	key:"name"           the name in keys of a field that only Go can set
//	hash:"-"             a field that cannot change a result, and is not in the key
//
// A field is a float64, int, int64, bool or string kind; a formula
// (*expr.Node); an interface, which refers to another block; a pointer, nil
// when omitted; or a slice of these, for which a single value is a list of one.
// Embedded structs lend their attributes. All fields are exported, and none is
// a map or a function. A type may add a method Validate() error for what the
// tags cannot say.
package spec

import (
	"errors"
	"fmt"
	"strings"

	"mcexp/numerics/expr"

	"github.com/agext/levenshtein"
)

// Type is one line in a table of block types.
type Type[T any] struct {
	Name string // as in type = "heston"
	Zero T      // the zero value of the struct
	Help string // a sentence or two for the reference
}

// Assign is one entry of an object of formulas. A slice of them, in the order of
// their names, is an attribute such as set = { S = S - 5 }.
type Assign struct {
	Name  string
	Value *expr.Node
}

// Error is bad input, with its remedy.
type Error struct {
	Block   string // "model", "payoff", "scheme" or "estimator"; empty for the block at hand
	Attr    string // the attribute to point at, if there is one
	Problem string
	Remedy  string
}

func (e *Error) Error() string { return e.Problem + "; " + e.Remedy }

// Errorf returns an Error about an attribute of the block at hand.
func Errorf(attr, problem string, args ...any) *Error {
	return &Error{Attr: attr, Problem: fmt.Sprintf(problem, args...)}
}

// In names the kind of block that holds the attribute.
func (e *Error) In(block string) *Error {
	e.Block = block
	return e
}

// Blame names the kind of block in an Error that names none, and returns err.
func Blame(block string, err error) error {
	if e := (*Error)(nil); errors.As(err, &e) && e.Block == "" {
		e.Block = block
	}
	return err
}

// Fix adds the remedy.
func (e *Error) Fix(remedy string, args ...any) error {
	e.Remedy = fmt.Sprintf(remedy, args...)
	return e
}

// Choose returns a remedy that lists the options, the nearest to name first.
func Choose(name string, options []string) string {
	const most = 12
	list := strings.Join(options[:min(most, len(options))], ", ")
	if len(options) > most {
		list += ", ..."
	}
	if near := Nearest(name, options); near != "" {
		return fmt.Sprintf("did you mean %q? The choices are %s", near, list)
	}
	return "the choices are " + list
}

// Nearest returns the option that name is most likely a typo for, or "".
func Nearest(name string, options []string) string {
	best, least := "", min(3, len(name)/2+1)
	for _, o := range options {
		if d := levenshtein.Distance(strings.ToLower(name), strings.ToLower(o), nil); d < least {
			best, least = o, d
		}
	}
	return best
}
