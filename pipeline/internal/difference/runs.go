package difference

import (
	"fmt"
	"maps"
	"slices"

	"mcexp/results"
)

// Runs returns the moves from one run of an experiment to another, in its
// studies and its table blocks.
func Runs(old, now Run) ([]Move, error) {
	var moves []Move
	for _, was := range old.Studies {
		more, err := studyMoves(old, now, was)
		if err != nil {
			return nil, err
		}
		moves = append(moves, more...)
	}
	for _, s := range now.Studies {
		if _, ok := old.study(s.Name); !ok {
			moves = append(moves, Move{Block: "study." + s.Name, New: "the study", Kind: Added})
		}
	}
	// A table's rows have no coordinates, and what it derives, such as a fitted
	// slope, may have no standard error. So once the studies have moved or grown,
	// they alone are judged, unless a data file has changed too.
	sameData := maps.Equal(old.Data, now.Data)
	if sameData && slices.ContainsFunc(moves, func(m Move) bool { return m.Kind > Rounding || m.Column == "" && m.At != "" }) {
		return moves, nil
	}
	more, err := tableMoves(old, now)
	for i, m := range more {
		if sameData && len(old.Studies) > 0 && m.Kind > Rounding {
			more[i].Kind = Changed // with the same inputs, it cannot be noise
		}
	}
	return append(moves, more...), err
}

func studyMoves(old, now Run, was results.StudyRecord) ([]Move, error) {
	block := "study." + was.Name
	is, ok := now.study(was.Name)
	if !ok {
		return []Move{{Block: block, Old: "the study", Kind: Changed}}, nil
	}
	a, b := old.Study(was), now.Study(is)
	if a != nil && b != nil {
		for i := range a {
			a[i].Reseeded = old.Seed != now.Seed && old.Seeded(was.Name, a[i].At)
		}
		return Block(block, a, b), nil
	}
	if slices.EqualFunc(was.Points, is.Points, func(p, q results.PointRecord) bool { return p.At == q.At && p.Digest == q.Digest }) {
		return nil, nil
	}
	return nil, notAtHand(block, a == nil, was.Name+".arrow or "+was.Name+".csv beside it, or name the cache that made it with --cache")
}

func tableMoves(old, now Run) (moves []Move, err error) {
	was, is := old.TableBlocks(), now.TableBlocks()
	for _, name := range was {
		block, file := "table."+name, name+".csv"
		switch a, b := old.Table(name), now.Table(name); {
		case !slices.Contains(is, name):
			moves = append(moves, Move{Block: block, Old: "the table", Kind: Changed})
		case a != nil && b != nil:
			moves = append(moves, Block(block, []Part{{Table: a}}, []Part{{Table: b}})...)
		case old.Files[file] != now.Files[file] && (len(old.Studies) == 0 || !maps.Equal(old.Data, now.Data)):
			return nil, notAtHand(block, a == nil, file+" beside it") // no study speaks for it
		}
	}
	for _, name := range is {
		if !slices.Contains(was, name) {
			moves = append(moves, Move{Block: "table." + name, New: "the table", Kind: Added})
		}
	}
	return moves, nil
}

func notAtHand(block string, isOld bool, remedy string) error {
	which := "new"
	if isOld {
		which = "old"
	}
	return fmt.Errorf("%s differs, but the %s manifest has only digests of its numbers; put the same run's %s", block, which, remedy)
}

// Gravest returns the gravest kind among moves, or Added if there are none.
func Gravest(moves []Move) (kind Kind) {
	for _, m := range moves {
		kind = max(kind, m.Kind)
	}
	return kind
}
