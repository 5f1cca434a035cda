package shutdown

import (
	"os"
	"sync/atomic"
	"testing"
	"time"
)

func TestExitWaitsForHoldsAndClearsUp(t *testing.T) {
	dir, remove, err := TempDir("mcexp-test-")
	if err != nil {
		t.Fatal(err)
	}
	defer remove()
	var finished atomic.Bool
	release := Hold()
	time.AfterFunc(20*time.Millisecond, func() {
		Hold()() // holds nest, even while Exit waits
		finished.Store(true)
		release()
	})
	Exit(func() {
		if _, err := os.Stat(dir); err == nil || !finished.Load() {
			t.Errorf("the folder gave %v, and finished is %v", err, finished.Load())
		}
	})
}
