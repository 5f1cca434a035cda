package decode

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"mcexp/pipeline/internal/language/eval"
)

// Interval is the value of a range or usual tag.
type Interval struct {
	low, high         float64
	lowOpen, highOpen bool
}

func parseInterval(tag string) *Interval {
	if tag == "" {
		return nil
	}
	low, high, _ := strings.Cut(strings.Trim(tag, "[]()"), ",")
	a, errLow := strconv.ParseFloat(strings.TrimSpace(low), 64)
	b, errHigh := strconv.ParseFloat(strings.TrimSpace(high), 64)
	if errLow != nil || errHigh != nil {
		panic(fmt.Sprintf("decode: malformed interval %q", tag))
	}
	return &Interval{a, b, tag[0] == '(', tag[len(tag)-1] == ')'}
}

// contains reports whether x lies in the interval. A nil one holds everything.
func (i *Interval) contains(x float64) bool {
	return i == nil || (x > i.low || x == i.low && !i.lowOpen) && (x < i.high || x == i.high && !i.highOpen)
}

// String gives the bounds in words, as in "above 0 and at most 1".
func (i *Interval) String() string {
	var bounds []string
	add := func(x float64, open bool, strict, weak string) {
		if open {
			weak = strict
		}
		if !math.IsInf(x, 0) {
			bounds = append(bounds, weak+" "+short(x))
		}
	}
	add(i.low, i.lowOpen, "above", "at least")
	add(i.high, i.highOpen, "below", "at most")
	if len(bounds) == 2 && !i.lowOpen && !i.highOpen {
		return "from " + short(i.low) + " to " + short(i.high)
	}
	return strings.Join(bounds, " and ")
}

// short writes a large round number with an exponent.
func short(x float64) string {
	plain, scientific := eval.Number(x), strings.NewReplacer("e+0", "e", "e+", "e").Replace(strconv.FormatFloat(x, 'e', -1, 64))
	if len(plain) > len(scientific)+3 {
		return scientific
	}
	return plain
}
