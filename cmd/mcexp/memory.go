package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// modestMemory is what a run may use before garbage is collected early.
const modestMemory = 400 << 20

// limitGarbage keeps a large run from doubling its memory with garbage, as Go
// allows by default. A large heap here is nearly all numbers, which the collector
// need not read, so collecting more often costs little. The limit follows the
// live memory up, so that a run which needs more is not slowed. GOGC or
// GOMEMLIMIT turns this off.
func limitGarbage() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		followLiveMemory()
	}
}

// followLiveMemory sets the limit now, and again after each collection.
func followLiveMemory() {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"}}
	metrics.Read(samples)
	live := int64(samples[0].Value.Uint64() + samples[1].Value.Uint64())
	debug.SetMemoryLimit(max(modestMemory, live+live/3))
	// The next collection frees this object, which is too large to share a block.
	runtime.AddCleanup(new([32]byte), func(struct{}) { followLiveMemory() }, struct{}{})
}
