package main

import (
	"os"
	"strconv"

	"golang.org/x/term"
)

// outputWidth returns the columns that COLUMNS names, or else those of the
// terminal. It is 0 for a file or a pipe.
func outputWidth() int {
	if width, err := strconv.Atoi(os.Getenv("COLUMNS")); err == nil {
		return max(width, 0)
	}
	width, _, err := term.GetSize(int(os.Stdout.Fd()))
	if err != nil {
		return 0
	}
	return width
}
