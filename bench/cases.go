//go:build unix

package main

import (
	"runtime"
	"slices"

	"mcexp/numerics/vec"
)

// program is what runs a workload, by its name in the tables.
type program string

const (
	best     program = "mcexp"
	avx2     program = "mcexp, AVX2 alone"
	pureGo   program = "mcexp, pure Go"
	twoCores program = "mcexp, two cores"
	tenfold  program = "mcexp, ten times the paths"
	fusedC   program = "Fused C"
	plainGo  program = "Plain Go loop"
	numba    program = "Numba"
	numPy    program = "NumPy"
	quantLib program = "QuantLib"
)

// workload is a study in workloads.hcl.
type workload string

const (
	asian         workload = "asian"
	heston        workload = "heston"
	writtenHeston workload = "written_heston"
	strikes       workload = "strikes"
	barrier       workload = "barrier"
	lookback      workload = "lookback"
	sobol         workload = "sobol"
	levels        workload = "levels"
	oneStep       workload = "one_step"
)

// steps returns the fine steps that one of the study's paths stands for.
func (w workload) steps() float64 {
	switch w {
	case oneStep:
		return 1
	case levels:
		return 64 + 128
	default:
		return 64
	}
}

type key struct {
	program  program
	workload workload
}

// benchCase is a program on a workload.
type benchCase struct {
	key
	paths int
}

// allCases sizes each case to take a second or so.
func allCases() []benchCase {
	const paths = 1 << 23
	var cases []benchCase
	for _, w := range []workload{asian, heston} {
		cases = append(cases,
			benchCase{key{best, w}, paths}, benchCase{key{twoCores, w}, paths}, benchCase{key{avx2, w}, paths / 2},
			benchCase{key{pureGo, w}, paths / 8}, benchCase{key{fusedC, w}, paths / 2}, benchCase{key{plainGo, w}, paths / 16},
			benchCase{key{numba, w}, paths / 16}, benchCase{key{numPy, w}, paths / 16})
	}
	for _, w := range []workload{writtenHeston, strikes, barrier, lookback, sobol} {
		cases = append(cases, benchCase{key{best, w}, paths})
	}
	return append(cases,
		benchCase{key{quantLib, heston}, paths / 256}, benchCase{key{best, levels}, paths / 2},
		benchCase{key{best, oneStep}, paths * 32}, benchCase{key{tenfold, asian}, paths * 10})
}

func (k key) peer() bool {
	return slices.Contains([]program{fusedC, plainGo, numba, numPy, quantLib}, k.program)
}

// runnable reports whether this machine has what the case needs.
func (k key) runnable() bool {
	return (k.program != avx2 || slices.Contains(vec.Available(), vec.AVX2)) && (k.program != twoCores || runtime.NumCPU() > 1)
}
