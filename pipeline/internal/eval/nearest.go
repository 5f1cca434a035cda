package eval

import "github.com/agext/levenshtein"

// Nearest returns the known name that is within two edits of name, or "".
func Nearest(name string, known []string) string {
	for _, k := range known {
		if levenshtein.Distance(name, k, nil) < min(3, len(name)) {
			return k
		}
	}
	return ""
}
