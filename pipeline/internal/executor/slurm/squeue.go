package slurm

import (
	"context"
	"fmt"
	"strings"
)

// place is a task's place in Slurm: its array's name and its index.
type place struct {
	name  string
	index int
}

// squeue returns the state of each task that Slurm lists, with one call for
// each cluster. The controller lists a task for MinJobAge after it ends, so no
// accounting is needed.
func (c *Cluster) squeue(ctx context.Context, arrays []*array) (map[place]string, error) {
	names := map[string][]string{}
	for _, a := range arrays {
		names[a.cluster] = append(names[a.cluster], a.name)
	}
	states := map[place]string{}
	for cluster, list := range names {
		reply, err := c.command(ctx, "", "squeue", on(cluster, "--noheader", "--all", "--array", "--states=all",
			"--name="+strings.Join(list, ","), "--format=%j %K %T")...)
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(reply) {
			if f := strings.Fields(line); len(f) == 3 {
				for _, i := range indices(f[1]) {
					states[place{f[0], i}] = f[2]
				}
			}
		}
	}
	return states, nil
}

// indices reads "3", "1,4-6" or "0-9%2", and the "N/A" of a plain job as 0.
func indices(list string) []int {
	if list == "N/A" {
		return []int{0}
	}
	var all []int
	list, _, _ = strings.Cut(list, "%")
	for part := range strings.SplitSeq(list, ",") {
		var first, last int
		n, _ := fmt.Sscanf(part, "%d-%d", &first, &last)
		for i := first; n > 0 && i <= max(first, last); i++ {
			all = append(all, i)
		}
	}
	return all
}

// hasEnded reports whether a task in that state will never run again.
func hasEnded(state string) bool {
	switch state {
	case "BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT":
		return true
	}
	return false
}
