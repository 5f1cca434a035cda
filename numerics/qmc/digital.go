package qmc

import "mcexp/numerics/random"

// The most dimensions of the sequences in prime bases. They are poor long
// before: a coordinate in base b needs b points to cross its axis once.
const (
	HaltonDimensions = 4096
	FaureDimensions  = 4096
)

// digital is a sequence whose coordinates have digits that are an affine
// function of the digits of the index, modulo a prime.
type digital struct {
	axes []digitalAxis
	skip uint64
}

type digitalAxis struct {
	base    uint32
	columns [][]uint32 // what each digit of the index adds, the lowest first
	origin  []uint32   // the digits of point 0, the most significant first
	weights []uint64   // of those digits, in cells
	cells   float64    // base to the number of digits
	offset  float64    // the place within a cell
	shift   float64
}

// Halton returns Halton's sequence: coordinate k is the radical inverse of the
// index in the k-th prime base. One dimension is van der Corput's sequence.
func Halton(dimensions int, r Randomization, s random.Stream) Points {
	p := &digital{skip: r.skipped()}
	base := uint32(1)
	for dim := range dimensions {
		base = nextPrime(base + 1)
		p.axes = append(p.axes, newDigitalAxis(base, 0, r, randomizer(s, dim)))
	}
	return p
}

// Faure returns Faure's sequence, in the least prime base that is no less than
// its dimensions: coordinate k applies the k-th power of Pascal's matrix.
func Faure(dimensions int, r Randomization, s random.Stream) Points {
	p := &digital{skip: r.skipped()}
	base := nextPrime(uint32(max(dimensions, 2)))
	for dim := range dimensions {
		p.axes = append(p.axes, newDigitalAxis(base, uint32(dim), r, randomizer(s, dim)))
	}
	return p
}

// nextPrime returns the least prime from n ≥ 2 on.
func nextPrime(n uint32) uint32 {
	for d := uint32(2); d*d <= n; d++ {
		if n%d == 0 {
			n, d = n+1, 1
		}
	}
	return n
}

// newDigitalAxis has the generator C[i][j] = binomial(j, i)·power^(j−i).
func newDigitalAxis(base, power uint32, r Randomization, q random.Sequence) digitalAxis {
	a := digitalAxis{base: base}
	cells := uint64(1)
	for ; cells <= MaxPoints; cells *= uint64(base) {
		a.weights = append([]uint64{cells}, a.weights...)
	}
	digits := len(a.weights)
	a.cells, a.origin, a.columns = float64(cells), make([]uint32, digits), make([][]uint32, digits)
	for j := range a.columns {
		a.columns[j] = make([]uint32, digits)
		a.columns[j][j] = 1
		for i := range j {
			a.columns[j][i] = power * a.columns[j-1][i] % base
			if i > 0 {
				a.columns[j][i] = (a.columns[j][i] + a.columns[j-1][i-1]) % base
			}
		}
	}
	switch r {
	case Shift:
		a.shift = q.Uniform()
	case Scramble:
		a.scramble(&q)
	case None:
	}
	return a
}

func (a *digitalAxis) scramble(q *random.Sequence) {
	below := func(n uint32) uint32 { return min(uint32(q.Uniform()*float64(n)), n-1) }
	row := make([]uint32, len(a.origin))
	// Row i of a lower-triangular matrix reads rows 0 to i, so go upwards.
	for i := len(row) - 1; i >= 0; i-- {
		for k := range i {
			row[k] = below(a.base)
		}
		row[i] = 1 + below(a.base-1)
		for _, column := range a.columns {
			var sum uint64
			for k, l := range row[:i+1] {
				sum += uint64(l) * uint64(column[k])
			}
			column[i] = uint32(sum % uint64(a.base))
		}
		a.origin[i] = below(a.base)
	}
	a.offset = q.Uniform()
}

func (p *digital) Fill(dst []float64, first uint64, dim int) {
	a := &p.axes[dim]
	var index, buffer [indexBits]uint32
	digits, base := buffer[:copy(buffer[:], a.origin)], uint64(a.base)
	for j, rest := 0, first+p.skip; rest > 0; j, rest = j+1, rest/base {
		index[j] = uint32(rest % base)
		for i, c := range a.columns[j] {
			digits[i] = uint32((uint64(digits[i]) + rest%base*uint64(c)) % base)
		}
	}
	for n := range dst {
		var cell uint64
		for i, w := range a.weights {
			cell += w * uint64(digits[i])
		}
		u := (float64(cell)+a.offset)/a.cells + a.shift
		if u >= 1 && a.shift > 0 {
			u--
		}
		dst[n] = inside(u)
		// Each digit that a carry reaches goes up by 1, modulo the base.
		for j, column := range a.columns {
			for i, c := range column {
				d := digits[i] + c
				digits[i] = min(d, d-a.base) // d − base wraps round if d < base
			}
			index[j]++
			if index[j] < a.base {
				break
			}
			index[j] = 0
		}
	}
}
