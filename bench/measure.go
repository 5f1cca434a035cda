//go:build unix

package main

import (
	"encoding/csv"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"mcexp/numerics/vec"
)

// measurement is one run of a case.
type measurement struct {
	paths       int
	nanoseconds float64 // for a path step
	megabytes   float64 // at the peak; of mcexp only
	price       float64 // of asian and heston only
}

func (c benchCase) measure(dir string) (m measurement, err error) {
	measure := c.measureProcess
	if c.peer() {
		measure = c.measurePeer
	}
	seconds, cpu, err := measure(dir, &m)
	if *processor && c.program != twoCores {
		seconds = cpu
	}
	m.paths, m.nanoseconds = c.paths, 1e9*seconds/float64(c.paths)/c.workload.steps()
	return m, err
}

// measurePeer lets a peer time its own pricing, so its start is free.
func (c benchCase) measurePeer(dir string, m *measurement) (wall, cpu float64, err error) {
	args := []string{*python, "bench/peers/peers.py", strings.ToLower(string(c.program))}
	if name, ok := map[program]string{fusedC: "fused", plainGo: "plain"}[c.program]; ok {
		args = []string{filepath.Join(dir, name)}
	}
	out, err := output(oneCore(append(args, string(c.workload), strconv.Itoa(c.paths))))
	if err == nil {
		_, err = fmt.Sscan(out, &m.price, &wall, &cpu)
	}
	return wall, cpu, err
}

// measureProcess times mcexp from start to exit, with an empty cache.
func (c benchCase) measureProcess(dir string, m *measurement) (wall, cpu float64, err error) {
	work, err := os.MkdirTemp(dir, "run")
	if err != nil {
		return 0, 0, err
	}
	args := []string{
		filepath.Join(dir, "mcexp"), "run", "bench/workloads.hcl", "--only", "study." + string(c.workload),
		"--var", fmt.Sprint("paths=", c.paths), "--out", work, "--cache", filepath.Join(work, "cache"),
	}
	cmd := oneCore(slices.Concat(args, []string{"--jobs", "1"}))
	switch c.program {
	case twoCores:
		cmd = exec.Command(args[0], append(args[1:], "--jobs", "2")...)
		cmd.Env = append(os.Environ(), "GOMAXPROCS=2")
	case avx2:
		cmd.Env = append(cmd.Env, "MCEXP_SIMD="+string(vec.AVX2))
	case pureGo:
		cmd.Env = append(cmd.Env, "MCEXP_SIMD="+string(vec.Off))
	default:
	}
	start := time.Now()
	if _, err := output(cmd); err != nil {
		return 0, 0, err
	}
	wall, cpu = time.Since(start).Seconds(), (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()
	if usage, ok := cmd.ProcessState.SysUsage().(*syscall.Rusage); ok {
		m.megabytes = float64(usage.Maxrss) / 1e6
		if runtime.GOOS != "darwin" {
			m.megabytes *= 1024
		}
	}
	if c.workload == asian || c.workload == heston {
		m.price, err = estimate(filepath.Join(work, "workloads", string(c.workload)+".csv"))
	}
	return wall, cpu, err
}

// oneCore returns a command that is pinned to a core, if taskset is there.
func oneCore(args []string) *exec.Cmd {
	if _, err := exec.LookPath("taskset"); err == nil {
		args = append([]string{"taskset", "-c", strconv.Itoa(runtime.NumCPU() - 1)}, args...)
	}
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Env = append(os.Environ(), "GOMAXPROCS=1")
	return cmd
}

func estimate(path string) (float64, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return 0, err
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(rows) != 2 || !slices.Contains(rows[0], "estimate") {
		return 0, fmt.Errorf("%s does not hold one estimate", path)
	}
	return strconv.ParseFloat(rows[1][slices.Index(rows[0], "estimate")], 64)
}
