package statistics

import (
	"cmp"
	"math"
	"slices"

	"mcexp/numerics/moments"
)

// Sketch is the law of a sample in bounded memory. Values share a bin if their
// floating-point forms agree but for the last bits. As few bits are dropped as
// keep the bins within the capacity, so the bins depend on the values alone, and
// fit a narrow law as well as one with heavy tails.
type Sketch struct {
	capacity int
	dropped  uint
	bins     []bin
	index    map[uint64]int
}

// bin describes the values from low to high, both of which occur.
type bin struct {
	moments.Moments // without the third and the fourth
	low, high       float64
	// The counts at the two ends keep an atom there exact.
	atLow, atHigh float64
}

// key maps numbers to integers in their order, and drops the last bits.
func (s *Sketch) key(x float64) uint64 {
	bits := math.Float64bits(x + 0) // −0 is 0
	if x < 0 {
		return ^bits >> s.dropped
	}
	return (bits | 1<<63) >> s.dropped
}

func (b *bin) merge(o bin) {
	n, gap := b.N+o.N, o.Mean-b.Mean
	step := float64(gap * (o.N / n))
	b.M2 += math.FMA(step*b.N, gap, o.M2)
	b.N, b.Mean = n, b.Mean+step
	switch {
	case o.low < b.low:
		b.low, b.atLow = o.low, o.atLow
	case o.low == b.low:
		b.atLow += o.atLow
	}
	switch {
	case o.high > b.high:
		b.high, b.atHigh = o.high, o.atHigh
	case o.high == b.high:
		b.atHigh += o.atHigh
	}
}

func (s *Sketch) insert(b bin) {
	k := s.key(b.low)
	if i, ok := s.index[k]; ok {
		s.bins[i].merge(b)
		return
	}
	if s.index == nil {
		s.index = map[uint64]int{}
	}
	s.index[k], s.bins = len(s.bins), append(s.bins, b)
}

// rebin sorts the bins, and merges those that share a key once bits are dropped.
func (s *Sketch) rebin(dropped uint) {
	old := s.bins
	slices.SortFunc(old, func(a, b bin) int { return cmp.Compare(a.low, b.low) })
	s.bins, s.dropped = old[:0], dropped
	clear(s.index)
	for _, b := range old {
		s.insert(b)
	}
}

// fit drops bits until the bins are within the capacity.
func (s *Sketch) fit() {
	if len(s.bins) <= s.capacity {
		return
	}
	s.rebin(s.dropped)
	for distinct := len(s.bins); distinct > s.capacity; {
		s.dropped++
		distinct = 1
		for i := 1; i < len(s.bins); i++ {
			if s.key(s.bins[i].low) != s.key(s.bins[i-1].low) {
				distinct++
			}
		}
	}
	s.rebin(s.dropped)
}

func (s *Sketch) add(values []float64) {
	for _, x := range values {
		s.insert(bin{moments.Moments{N: 1, Mean: x}, x, x, 1, 1})
	}
	s.fit()
}

func (s *Sketch) merge(o Sketch) {
	s.capacity = o.capacity
	if o.dropped > s.dropped {
		s.rebin(o.dropped)
	}
	for _, b := range o.bins {
		s.insert(b)
	}
	s.fit()
}

// Law returns the sample's law.
func (s *Sketch) Law() Law {
	s.rebin(s.dropped)
	l := Law{bins: s.bins}
	for _, b := range s.bins {
		l.n += b.N
		l.upTo = append(l.upTo, l.n)
	}
	return l
}
