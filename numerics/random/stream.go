// Package random addresses random numbers instead of consuming them: seed,
// purpose, level, replicate, path and draw name one number.
package random

// Purpose keeps apart the paths that must be independent.
type Purpose uint8

// The purposes. Their values are part of every address.
const (
	Pricing     Purpose = iota // the paths behind an estimate
	Pilot                      // paths that tune a method
	Regression                 // paths that fit an exercise rule
	Nested                     // inner paths of a dual bound or a tree
	Scrambling                 // randomisation of a point set
	Training                   // quantization grids
	Transitions                // quantization weights
	Jumps                      // increments of jump processes
)

// Stream is the part of an address that a batch of paths shares.
type Stream struct {
	Seed      uint64
	Purpose   Purpose
	Level     int
	Replicate int
}
