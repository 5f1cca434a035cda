package slurm

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// Options are the user's choices.
type Options struct {
	Partition, Account, Time string
	// Args are further options of sbatch.
	Args []string
	// TaskSteps is the number of path steps to pack into a task.
	TaskSteps float64
	// Throttle is the most tasks that may run at once, or 0 for no limit.
	Throttle int
	// Program is mcexp as the nodes see it. If it is empty, they run a copy of
	// this program in the cache.
	Program string
}

// sbatchOption is an option of sbatch, by its long and short names.
type sbatchOption struct {
	long, short string
	isSwitch    bool // it takes no value
}

var (
	arrayOption    = sbatchOption{long: "--array", short: "-a"}
	clustersOption = sbatchOption{long: "--clusters", short: "-M"}
	// reservedOptions are those by which mcexp starts and follows its tasks.
	reservedOptions = []sbatchOption{
		{long: "--job-name", short: "-J"}, {long: "--chdir", short: "-D"},
		{long: "--output", short: "-o"}, {long: "--error", short: "-e"}, {long: "--open-mode"},
		{long: "--wrap"}, {long: "--wait", short: "-W", isSwitch: true},
	}
)

// cut returns args without the option, and its last value. It knows the forms
// "--long=value", "--long value", "-svalue" and "-s value".
func (o sbatchOption) cut(args []string) (rest []string, value string) {
	for i := 0; i < len(args); i++ {
		arg := args[i]
		switch {
		case arg == o.long || arg == o.short && o.short != "":
			if !o.isSwitch && i+1 < len(args) {
				i++
				value = args[i]
			}
		case strings.HasPrefix(arg, o.long+"="):
			value = arg[len(o.long)+1:]
		case o.short != "" && strings.HasPrefix(arg, o.short):
			value = strings.TrimSpace(arg[len(o.short):])
		default:
			rest = append(rest, arg)
		}
	}
	return rest, value
}

// resolved returns the options as the tasks need them. It keeps the throttle of
// an array that the user describes, and reports each option that it drops.
func (o Options) resolved(logf func(string, ...any)) (Options, error) {
	var array string
	o.Args, array = arrayOption.cut(o.Args)
	array = cmp.Or(array, os.Getenv("SBATCH_ARRAY_INX"))
	_, throttle, _ := strings.Cut(array, "%")
	if n, err := strconv.Atoi(throttle); err == nil && n > 0 {
		o.Throttle = cmp.Or(o.Throttle, n)
	} else if array != "" {
		logf("slurm: --array=%s is ignored, because mcexp numbers its own tasks; to limit how many run at once, use --slurm-throttle", array)
	}
	for _, reserved := range reservedOptions {
		if rest, _ := reserved.cut(o.Args); len(rest) < len(o.Args) {
			logf("slurm: %s is ignored, because mcexp could not follow its tasks with it", reserved.long)
			o.Args = rest
		}
	}
	var err error
	o.Program, err = absoluteProgram(o.Program)
	return o, err
}

// absoluteProgram makes a path independent of the working folder, since a task
// starts in another. A bare name is left to the nodes' PATH, unless it is found
// in this folder and not on this PATH.
func absoluteProgram(path string) (string, error) {
	if rest, ok := strings.CutPrefix(path, "~/"); ok { // no shell expands it after "="
		home, err := os.UserHomeDir()
		return filepath.Join(home, rest), err
	}
	if !strings.Contains(path, "/") {
		_, notOnPath := exec.LookPath(path)
		if _, notHere := os.Stat(path); notOnPath == nil || notHere != nil {
			return path, nil //nolint:nilerr // the nodes may have it
		}
	}
	return filepath.Abs(path)
}

// clusters returns the clusters that the user has sbatch choose among. An empty
// name stands for the local one.
func (o Options) clusters() []string {
	_, list := clustersOption.cut(o.Args)
	return slices.Compact(strings.Split(cmp.Or(list, os.Getenv("SBATCH_CLUSTERS"), os.Getenv("SLURM_CLUSTERS")), ","))
}
