//go:build unix

// Plain prices a workload with an ordinary loop on math/rand/v2.
//
// Usage: plain asian|heston PATHS. It prints the price, then the wall and
// processor seconds.
package main

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"syscall"
	"time"
)

const (
	steps, spot, strike, rate = 64, 100.0, 100.0, 0.05
	dt                        = 1.0 / steps
)

func asian(r *rand.Rand) float64 {
	price, sum, deviation := spot, 0.0, 0.2*math.Sqrt(dt)
	for range steps {
		price *= 1 + rate*dt + deviation*r.NormFloat64()
		sum += price
	}
	return (sum + (spot-price)/2) / steps
}

func heston(r *rand.Rand) float64 {
	const kappa, theta, xi, rho = 1.2, 0.04, 0.3, -0.5
	price, variance, own := spot, theta, math.Sqrt(1-rho*rho)
	for range steps {
		z1, z2, floored := r.NormFloat64(), r.NormFloat64(), max(variance, 0)
		deviation := math.Sqrt(floored * dt)
		price *= 1 + rate*dt + deviation*z1
		variance += kappa*dt*(theta-floored) + xi*deviation*(rho*z1+own*z2)
	}
	return price
}

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: plain asian|heston PATHS")
	}
	paths, err := strconv.Atoi(os.Args[2])
	if err != nil {
		log.Fatal(err)
	}
	underlying, r, payoffs, start := heston, rand.New(rand.NewPCG(7, 0)), 0.0, time.Now()
	if os.Args[1] == "asian" {
		underlying = asian
	}
	for range paths {
		payoffs += max(underlying(r)-strike, 0)
	}
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		log.Fatal(err)
	}
	fmt.Println(math.Exp(-rate)*payoffs/float64(paths), time.Since(start).Seconds(), float64(usage.Utime.Nano())/1e9)
}
