package key

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"mcexp/internal/seeded"
	"mcexp/numerics/expr"
	"mcexp/results"
	"mcexp/stages/stage"
)

type shared struct {
	Maturity float64 `attr:"maturity"`
}

type call struct {
	shared
	Strike []float64 `attr:"strike"`
	Right  string    `attr:"right,optional"`
	Dates  *int
}

type formula struct {
	Value *expr.Node `attr:"value"`
}

type point struct {
	Payoff    any
	FirstPath uint64
	Level     int
	Exact     bool
	Range     [2]float64
}

var (
	codec = NewCodec(map[string]any{"point": point{}, "payoff.call": call{}, "payoff.formula": formula{}})
	kind  = &stage.Kind{Name: "a", Version: 1}
)

func keyOf(t interface{ Fatal(...any) }, c *Codec, k *stage.Kind, spec any) results.Digest {
	key, err := c.Of(k, spec)
	if err != nil {
		t.Fatal(err)
	}
	return key
}

// Few values, so that two draws are often equal or nearly so.
var points = rapid.Custom(func(t *rapid.T) point {
	number := rapid.SampledFrom([]float64{0, 1, 0.1})
	p := point{
		FirstPath: rapid.SampledFrom([]uint64{0, 1, math.MaxUint64}).Draw(t, "first"), Level: rapid.IntRange(-1, 1).Draw(t, "level"),
		Exact: rapid.Bool().Draw(t, "exact"), Range: [2]float64{0, number.Draw(t, "end")},
	}
	switch rapid.IntRange(0, 2).Draw(t, "payoff") {
	case 1:
		p.Payoff = call{
			shared{number.Draw(t, "maturity")}, rapid.SampledFrom([][]float64{nil, {}, {0}, {0, 1}}).Draw(t, "strike"),
			rapid.SampledFrom([]string{"", "put"}).Draw(t, "right"), rapid.Ptr(rapid.IntRange(0, 1), true).Draw(t, "dates"),
		}
	case 2:
		p.Payoff = formula{expr.Call("f", expr.Var("S"), expr.Const(number.Draw(t, "k")))}
	}
	return p
})

func TestEncodingIsOneToOne(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		a, b := points.Draw(t, "a"), points.Draw(t, "b")
		data, _ := codec.Append(nil, a)
		if back, err := codec.Decode(data); err != nil || !reflect.DeepEqual(back, a) {
			t.Fatalf("%v came back as %v, %v", a, back, err)
		}
		for i := range data {
			if _, err := codec.Decode(data[:i]); err == nil {
				t.Fatalf("the first %d bytes were accepted", i)
			}
		}
		equal := reflect.DeepEqual(a, b)
		if equal != (keyOf(t, codec, kind, a) == keyOf(t, codec, kind, b)) || equal != (codec.Diff(a, b) == nil) {
			t.Fatalf("%v and %v: equal is %v, but not by key or Diff", a, b, equal)
		}
	})
}

func TestKeyIgnoresGoNames(t *testing.T) {
	type renamed struct {
		Added int       `attr:"added"`
		K     []float64 `attr:"strike"`
		T     float64   `attr:"maturity"`
	}
	later := NewCodec(map[string]any{"payoff.call": renamed{}})
	if keyOf(t, codec, kind, call{shared: shared{2}, Strike: []float64{9}}) != keyOf(t, later, kind, renamed{K: []float64{9}, T: 2}) {
		t.Error("renaming, reordering or adding a field changed the key")
	}
}

func TestKeyHasEveryVersion(t *testing.T) {
	inner := &stage.Kind{Name: "inner", Version: 1}
	outer := &stage.Kind{Name: "outer", Uses: []*stage.Kind{{Name: "middle", Uses: []*stage.Kind{inner}}}}
	inner.Uses = []*stage.Kind{inner}
	before := keyOf(t, codec, outer, point{})
	inner.Version++
	if keyOf(t, codec, outer, point{}) == before {
		t.Error("a new version two levels down left the key as it was")
	}
	if keyOf(t, codec, kind, shared{}) == keyOf(t, codec, kind, shared{math.Copysign(0, -1)}) {
		t.Error("minus zero has the key of zero")
	}
}

func TestRefusesWhatItCannotHash(t *testing.T) {
	for _, spec := range []any{struct{ hidden int }{}, struct{ In struct{ hidden int } }{}, struct{ M map[int]int }{map[int]int{1: 1}}} {
		if _, err := codec.Of(kind, spec); err == nil || !strings.Contains(err.Error(), "cannot hash") {
			t.Errorf("%#v: got %v", spec, err)
		}
	}
}

func TestDiff(t *testing.T) {
	base := point{Payoff: call{Strike: []float64{0.2}}}
	for want, other := range map[string]point{
		`[first_path 0 → 7 payoff.strike 0.2 → 0.25]`:      {Payoff: call{Strike: []float64{0.25}}, FirstPath: 7},
		`[payoff.dates unset → 4 payoff.right "" → "put"]`: {Payoff: call{Strike: []float64{0.2}, Dates: new(4), Right: "put"}},
		`[payoff.strike [0.2] → [1, 2]]`:                   {Payoff: call{Strike: []float64{1, 2}}},
		`[payoff call → formula]`:                          {Payoff: formula{}},
	} {
		if got := fmt.Sprint(codec.Diff(base, other)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
