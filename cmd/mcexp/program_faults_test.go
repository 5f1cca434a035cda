//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
)

// solver starts a study of one call, with those attributes.
func (b bench) solver(attributes string, args ...string) *process {
	source := `estimator "command" {
  columns = ["step", "error"]
  files   = ["listed.txt"]
  ` + attributes + `
}
study "s" {
  estimator = estimator.command
  sweep { steps = [4] }
}`
	b.check(os.WriteFile(b.path("call.hcl"), []byte(source), 0o666))
	b.check(os.WriteFile(b.path("listed.txt"), nil, 0o666))
	return b.run(append(args, "--allow-commands")...)
}

func withInput(fields string) string {
	return "command = [\"user-program\", \"solve\"]\ninput = { steps = sweep.steps, " + fields + " }"
}

func TestEachFaultOfAProgramIsExplainedAndNotCached(t *testing.T) {
	for fields, want := range map[string]string{
		`fault = "exit"`:                         "exit status 7",
		`fault = "endless"`:                      "ended after 64 MB of output",
		`fault = "edit"`:                         "listed.txt has changed during the run",
		`print = "\n"`:                           "printed nothing",
		`print = "step,error\n"`:                 "has no rows",
		`print = "step\n1\n"`:                    "has no column error",
		`print = "starting\nstep,error\n1,2\n"`:  `"starting", has no column step`,
		`print = "step,error\n1,2\ndone\n"`:      `line 3 of the output, "done"`,
		`print = "step,error\n1,2\nok, done\n"`:  `step is "ok" on line 3`,
		`print = "step,error\n1,nan\n"`:          `error is "nan" on line 2`,
		`print = "step,error\n1,-Inf\n"`:         `error is "-Inf" on line 2`,
		`print = "step,error\n1,\n"`:             `error is "" on line 2`,
		`print = "step,error,error\n1,2,3\n"`:    "two columns named error",
		`print = "step,error\n1,\"unfinished\n"`: "is not CSV",
	} {
		b := newBench(t)
		b.solver(withInput(fields)).exits(3, "study.s at steps = 4 failed", want, "command: user-program solve", `"steps":4`, "| the last words")
		if n := b.entries(".mcexp"); n > 0 {
			t.Errorf("%s: %d entries were cached", fields, n)
		}
	}
	for words, want := range map[string]string{
		`"absent-program"`:     "there is no program absent-program",
		`"user-program solve"`: "give each word by itself",
		`"./listed.txt"`:       "make it executable",
	} {
		newBench(t).solver("input = { steps = sweep.steps }\ncommand = ["+words+"]").exits(3, "study.s at steps = 4 failed", want)
	}
}

func TestAProgramMayWriteAsRAndWindowsDo(t *testing.T) {
	b := newBench(t)
	b.solver(withInput(`print = "\ufeff\"\",\"error\",\"step\"\r\n\"1\", 1e-04 , 0.25\r\n\r\n"`)).exits(0)
	if got, _ := os.ReadFile(b.path("out/call/s.csv")); !strings.Contains(string(got), "4,0.25,0.0001") {
		t.Errorf("got %s", got)
	}
}

// hung waits until a program and its child are running, and returns a test that both have ended.
func (b bench) hung() (ended func() bool) {
	var pids [2]int
	b.await("the program", func() bool {
		text, _ := os.ReadFile(b.path("pids"))
		_, err := fmt.Sscanln(string(text), &pids[0], &pids[1])
		return err == nil
	})
	gone := func(pid int) bool {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
		return syscall.Kill(pid, 0) != nil || strings.Contains(string(status), ") Z ") // a container may never reap it
	}
	return func() bool { return gone(pids[0]) && gone(pids[1]) }
}

func TestAHungProgramEndsWithItsChildren(t *testing.T) {
	newBench(t).solver(withInput(`fault = "hang"`)+"\ntime_limit = 0.3").exits(3, "time limit of 0.3 s", "raise time_limit")

	b := newBench(t)
	p := b.solver(withInput(`fault = "hang"`))
	ended := b.hung()
	b.check(p.Process.Signal(os.Interrupt))
	p.exits(3, "interrupted")
	b.await("the end of the program and its child", ended)
}

func TestSlurmRunsAProgram(t *testing.T) {
	b := onSlurm(t)
	b.solver(withInput(""), "--out", "want", "--cache", "own").exits(0)
	b.solver(withInput(""), "--executor", "slurm").exits(0, "submitted job")
	b.same("want", "out")
	b.solver(withInput(`fault = "exit"`), "--executor", "slurm").exits(3, "submitted job", "exit status 7", "| the last words")
}

func TestSlurmGivesTheSameBytesFromASampler(t *testing.T) {
	b := onSlurm(t)
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip("needs python3")
	}
	b.start("mcexp", "init", "own_program").exits(0)
	run := []string{"run", "own_program.hcl", "--profile", "quick", "--allow-commands"}
	b.start("mcexp", append(run, "--out", "want", "--cache", "own")...).exits(0)
	b.start("mcexp", append(run, "--executor", "slurm")...).exits(0, "submitted job")
	b.same("want", "out")
}
