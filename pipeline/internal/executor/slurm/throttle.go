package slurm

import "sync"

// throttle keeps a run to a number of tasks at once. Slurm throttles each array
// by itself, so one with n open tasks may run min(n, limit) of them, and another
// is sent only when the sum of those would stay within the limit.
type throttle struct {
	limit int // 0 for none

	mu      sync.Mutex
	running int // that sum
}

// take reports whether an array of that many tasks fits, and if so counts it.
func (t *throttle) take(tasks int) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.running+min(tasks, t.limit) > t.limit {
		return false
	}
	t.running += min(tasks, t.limit)
	return true
}

// change notes that an array's open tasks have gone from one number to another.
func (t *throttle) change(from, to int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.running += min(to, t.limit) - min(from, t.limit)
}
