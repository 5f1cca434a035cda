package main

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"strings"
	"time"
)

// call is the input of userProgram.
type call struct {
	Seed, Level, Steps, Paths int
	CoarseSteps               int `json:"coarse_steps"`
	// Fault names a way to go wrong, or else Print is the whole output.
	Fault, Print string
}

// userProgram stands for a user's program, so that the tests need only Go. It
// notes each call in the file "calls".
func userProgram() {
	input, _ := io.ReadAll(os.Stdin)
	mode := os.Args[1]
	if log, err := os.OpenFile("calls", os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o666); err == nil {
		fmt.Fprintf(log, "%q %s\n", os.Args[1:], strings.TrimSpace(string(input)))
	}
	var c call
	_ = json.Unmarshal(input, &c) // some modes have no input
	fmt.Fprintln(os.Stderr, "the last words")
	switch {
	case mode == "version":
		fmt.Println("library", os.Getenv("LIBRARY"))
	case mode == "child":
		time.Sleep(2 * time.Minute) // longer than a test waits
	case c.Fault == "exit":
		os.Exit(7)
	case c.Fault == "hang":
		child := exec.Command(os.Args[0], "child")
		child.Stdout = os.Stdout
		_ = child.Start()
		_ = os.WriteFile("pids", fmt.Appendln(nil, os.Getpid(), child.Process.Pid), 0o666)
		_ = child.Wait()
	case c.Fault == "endless":
		for text := strings.Repeat("1,1\n", 1<<14); ; {
			fmt.Print(text)
		}
	case c.Fault == "edit":
		_ = os.WriteFile("listed.txt", []byte("edited"), 0o666)
		fmt.Println("step,error\n1,1")
	case c.Print != "":
		fmt.Print(c.Print)
	case mode == "sample":
		c.sample()
	default:
		h := 1 / float64(c.Steps)
		fmt.Printf("name,step,error,seed,estimate\nmine,%v,%v,%d,10.5\n", h, h*h, c.Seed)
	}
}

// sample prints the payoffs of a call under Black-Scholes by Euler's scheme.
func (c call) sample() {
	const rate, volatility = 0.05, 0.2
	switch c.Fault {
	case "fixed", "rare_fixed":
		c.Seed = 1
	case "clock":
		c.Seed = int(time.Now().UnixNano())
	case "short":
		c.Paths--
	}
	strike := 100.0
	if strings.HasPrefix(c.Fault, "rare") {
		strike = 150
	}
	random, h := rand.New(rand.NewPCG(uint64(c.Seed), 0)), 1/float64(c.Steps)
	out := []byte("fine,coarse\n")
	for range c.Paths {
		fine, coarse, pending := 100.0, 100.0, 0.0
		for step := 1; step <= c.Steps; step++ {
			growth := rate*h + volatility*math.Sqrt(h)*random.NormFloat64()
			fine, pending = fine*(1+growth), pending+growth
			if c.CoarseSteps > 0 && step%(c.Steps/c.CoarseSteps) == 0 {
				coarse, pending = coarse*(1+pending), 0
			}
		}
		if c.Fault == "offset" {
			coarse += 5
		}
		out = fmt.Appendf(out, "%v,%v\n", math.Exp(-rate)*max(fine-strike, 0), math.Exp(-rate)*max(coarse-strike, 0))
	}
	fmt.Printf("%s", out)
}
