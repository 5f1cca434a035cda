//go:build !linux && !darwin && !freebsd

package stopwatch

import "time"

var start = time.Now()

// threadTime falls back on the elapsed time: Windows counts a thread's own only
// in ticks of about 16 ms.
func threadTime() time.Duration { return time.Since(start) }
