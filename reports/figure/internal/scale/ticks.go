package scale

import (
	"math"
	"slices"
	"strconv"

	"mcexp/reports/label"
)

// Tick is a mark on an axis. A minor one has no label.
type Tick struct {
	At    float64 // from 0 to 1
	Label string
}

// Ticks returns ticks in order, of which about `most` or fewer have labels.
func (s Scale) Ticks(most int) []Tick {
	most = max(most, 2)
	if s.Log {
		return s.logTicks(most)
	}
	return s.Marked(s.roundValues(s.Lo, s.Hi, most))
}

// Marked returns ticks at those of the values that are in range. The labels
// have one number of decimals, or else all have powers of ten.
func (s Scale) Marked(values []float64) []Tick {
	values = slices.Sorted(slices.Values(values))
	for i, v := range values { // 0.1 + 0.2 is 0.3, and a third has few digits
		if short := significant(v, 15); decimalsOf(short) > decimalsOf(significant(v, 14)) && s.Hi-s.Lo > math.Abs(v)/10 {
			values[i] = significant(v, 3)
		} else {
			values[i] = short
		}
	}
	values = slices.DeleteFunc(values, func(v float64) bool { return !onAxis(s.At(v)) })
	decimals, size := 0, 0.0
	for _, v := range values {
		decimals, size = max(decimals, decimalsOf(v)), max(size, math.Abs(v))
	}
	ticks := make([]Tick, len(values))
	for i, v := range values {
		text := strconv.FormatFloat(v, 'f', decimals, 64)
		if s.Log {
			text = strconv.FormatFloat(v, 'f', decimalsOf(v), 64)
		}
		ticks[i] = Tick{s.At(v), "$" + text + "$"}
		if size >= 1e6 || size < 1e-3 || s.Log && values[0] < 1e-4 {
			ticks[i].Label = label.Scientific(v)
		}
	}
	return ticks
}

func onAxis(at float64) bool { return at > -1e-9 && at < 1+1e-9 }

// decimalsOf returns the number of digits after the point that v needs.
func decimalsOf(v float64) int {
	text := strconv.FormatFloat(v, 'f', -1, 64)
	if point := slices.Index([]byte(text), '.'); point >= 0 {
		return len(text) - point - 1
	}
	return 0
}

func significant(v float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
	return rounded
}

// decimalNumber returns the float nearest to digits × 10^exponent.
func decimalNumber(digits int64, exponent int) float64 {
	v, _ := strconv.ParseFloat(strconv.FormatInt(digits, 10)+"e"+strconv.Itoa(exponent), 64) // overflow gives infinity
	return v
}

// roundValues returns the multiples of the smallest step, 1, 2 or 5 times a
// power of ten, that gives no more than `most`; but never fewer than two.
func (s Scale) roundValues(lo, hi float64, most int) []float64 {
	var finer []float64
	if span := hi - lo; !(span > 1e-300 && span <= math.MaxFloat64) {
		return nil
	}
	exponent := int(math.Floor(math.Log10((hi - lo) / float64(most+1))))
	if s.Integers && hi-lo >= 1 {
		exponent = max(exponent, 0)
	}
	for ; ; exponent++ {
		for _, digit := range []int64{1, 2, 5} {
			step := decimalNumber(digit, exponent)
			var values []float64
			for k := int64(math.Ceil(lo/step - 1e-9)); float64(k) <= hi/step+1e-9; k++ {
				values = append(values, decimalNumber(k*digit, exponent))
			}
			if len(values) < min(most, 3) && finer != nil && (len(values) < 2 || len(finer) <= most+1) {
				return finer
			}
			if len(values) <= most {
				return values
			}
			finer = values
		}
	}
}

// Rounded returns the scale with each end moved outward to a round value, if
// one is near: 0.005 to 1 becomes 0 to 1.
func (s Scale) Rounded() Scale {
	if s.Log {
		return s
	}
	near := (s.Hi - s.Lo) / 25
	if values := s.roundValues(s.Lo-near, s.Hi+near, 7); len(values) > 0 {
		s.Lo, s.Hi = min(s.Lo, values[0]), max(s.Hi, values[len(values)-1])
	}
	return s
}

func (s Scale) logTicks(most int) []Tick {
	base, unit := 10, 1.0
	if s.Binary {
		base, unit = 2, math.Log10(2)
	}
	first, last := int(math.Ceil(s.Lo/unit-1e-9)), int(math.Floor(s.Hi/unit+1e-9))
	if last-first < 1 || last-first < 2 && !s.Binary && s.Hi-s.Lo < 1.7 && len(s.Marked(s.decades(1, 3))) <= most {
		return s.shortLogTicks(most)
	}
	stride := 1
	for multiples(first, last, stride) > most && multiples(first, last, nextStride(stride)) >= 2 {
		stride = nextStride(stride)
	}
	var ticks []Tick
	for k := first; k <= last; k++ {
		tick := Tick{At: s.Share(float64(k) * unit)}
		switch {
		case k%stride != 0:
		case s.Binary && first >= 0 && last <= 10:
			tick.Label = "$" + strconv.Itoa(1<<k) + "$"
		default:
			tick.Label = "$" + strconv.Itoa(base) + "^{" + strconv.Itoa(k) + "}$"
		}
		if tick.Label != "" || stride <= 5 {
			ticks = append(ticks, tick)
		}
	}
	if stride == 1 && !s.Binary {
		ticks = s.withMinor(ticks)
	}
	return ticks
}

func multiples(first, last, stride int) int {
	return int(math.Floor(float64(last)/float64(stride))-math.Ceil(float64(first)/float64(stride))) + 1
}

func nextStride(stride int) int {
	if stride < 5 {
		return stride + 1
	}
	return stride * 2
}

// shortLogTicks labels a range with too few powers: at 1, 2 and 5 times each
// power of ten, or at evenly spaced values.
func (s Scale) shortLogTicks(most int) []Tick {
	ticks := s.Marked(s.decades(1, 2, 5))
	if len(ticks) > most {
		ticks = s.Marked(s.decades(1, 3))
	}
	if finer := s.Marked(s.decades(1, 2, 3, 5, 7)); len(ticks) < 3 && len(finer) <= most {
		ticks = finer
	}
	if len(ticks) < min(most, 3) && s.Hi-s.Lo < 1 {
		return s.Marked(s.roundValues(math.Pow(10, s.Lo), math.Pow(10, s.Hi), most))
	}
	return s.withMinor(ticks)
}

// decades returns the digits times each power of ten near the range.
func (s Scale) decades(digits ...int64) []float64 {
	var values []float64
	for k := int(math.Floor(s.Lo)); k <= int(math.Ceil(s.Hi)); k++ {
		for _, digit := range digits {
			values = append(values, decimalNumber(digit, k))
		}
	}
	return values
}

func (s Scale) withMinor(ticks []Tick) []Tick {
	for _, v := range s.decades(1, 2, 3, 4, 5, 6, 7, 8, 9) {
		at := s.At(v)
		if onAxis(at) && !slices.ContainsFunc(ticks, func(t Tick) bool { return math.Abs(t.At-at) < 1e-6 }) {
			ticks = append(ticks, Tick{At: at})
		}
	}
	slices.SortFunc(ticks, func(a, b Tick) int { return int(math.Copysign(1, a.At-b.At)) })
	return ticks
}
