package pipeline

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"mcexp/numerics/vec"
)

// release is the version of mcexp. It is not taken from the build, so that a
// manifest is the same however the program was installed.
const release = "0.1.0"

// Version returns the version of mcexp.
func Version() string { return release }

// PrintVersion prints the version, the build and the instruction set in use.
func (p *Pipeline) PrintVersion() error {
	if err := vec.CheckEnvironment(); err != nil {
		return &InputError{err}
	}
	fmt.Fprintf(p.Stdout, "mcexp %s\n%s %s/%s, SIMD %v\n", release, runtime.Version(), runtime.GOOS, runtime.GOARCH, vec.Active())
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, s := range info.Settings {
			if s.Key == "vcs.revision" {
				fmt.Fprintln(p.Stdout, "commit", s.Value)
			}
		}
	}
	return nil
}
