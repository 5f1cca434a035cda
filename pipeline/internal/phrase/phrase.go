// Package phrase writes counts, sizes and times in words.
package phrase

import (
	"fmt"
	"strings"
	"time"
)

// Count writes "1 point" or "2 points".
func Count(n int, noun string) string {
	if stem, ok := strings.CutSuffix(noun, "y"); n != 1 && ok {
		noun = stem + "ies"
	} else if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// Scaled writes v to three digits, in the unit that suits it. Each unit is a
// thousand times the one before.
func Scaled(v float64, units ...string) string {
	for v >= 999.5 && len(units) > 1 {
		v, units = v/1000, units[1:]
	}
	return fmt.Sprintf("%.3g%s", v, units[0])
}

// PathSteps writes a number of path steps.
func PathSteps(n float64) string {
	return Scaled(n, "", " thousand", " million", " billion", " trillion") + " path steps"
}

// Effort words a study's work. Its time is summed over the cores.
func Effort(steps float64, busy time.Duration) string {
	if steps == 0 {
		return Duration(busy) + " of work"
	}
	return PathSteps(steps) + ", " + Duration(busy) + " of work"
}

// Duration writes a time in the unit that suits it.
func Duration(d time.Duration) string {
	switch {
	case d < time.Second:
		return fmt.Sprintf("%.2f s", d.Seconds())
	case d < 2*time.Minute:
		return fmt.Sprintf("%.1f s", d.Seconds())
	case d < 2*time.Hour:
		return fmt.Sprintf("%.1f min", d.Minutes())
	}
	return fmt.Sprintf("%.1f h", d.Hours())
}

// RoughDuration writes an estimate of a time, to about two digits.
func RoughDuration(d time.Duration) string {
	v, unit := d.Seconds(), "s"
	switch {
	case d >= 48*time.Hour:
		v, unit = d.Hours()/24, "days"
	case d >= 100*time.Minute:
		v, unit = d.Hours(), "h"
	case d >= 100*time.Second:
		v, unit = d.Minutes(), "min"
	}
	if v < 9.95 && unit != "s" {
		return fmt.Sprintf("%.1f %s", v, unit)
	}
	return fmt.Sprintf("%.0f %s", v, unit)
}
