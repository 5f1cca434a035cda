package pipeline

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"mcexp/numerics/vec"
	"mcexp/pipeline/internal/experiment"
)

// Version returns the version of mcexp.
func Version() string { return experiment.Release }

// PrintVersion prints the version, the build and the instruction set in use.
func (p *Pipeline) PrintVersion() error {
	if err := vec.CheckEnvironment(); err != nil {
		return experiment.Input(err)
	}
	fmt.Fprintf(p.Stdout, "mcexp %s\n%s %s/%s, SIMD %v\n", experiment.Release, runtime.Version(), runtime.GOOS, runtime.GOARCH, vec.Active())
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, s := range info.Settings {
			if s.Key == "vcs.revision" {
				fmt.Fprintln(p.Stdout, "commit", s.Value)
			}
		}
	}
	return nil
}
