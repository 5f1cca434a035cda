package stopwatch

import (
	"fmt"
	"os"
	"regexp"
	"runtime"
	"sync"

	"mcexp/numerics/vec"
)

// machine names the processor, or where that is not known the host, and the
// instruction set in use.
var machine = sync.OnceValue(func() string {
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	name := string(regexp.MustCompile(`(?m)^(model name|CPU part).*`).Find(info))
	if name == "" {
		name, _ = os.Hostname() // the rest must do without it
	}
	return fmt.Sprint(name, " ", runtime.GOARCH, " ", vec.Active())
})
