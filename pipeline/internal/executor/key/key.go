package key

import (
	"encoding/binary"
	"reflect"
	"slices"
	"strings"

	"mcexp/results"
	"mcexp/stages/stage"
)

// prefix names this way of making keys.
const prefix = "mcexp key 1\n"

// Kinds returns a kind and all that it uses, however indirectly, by name.
func Kinds(k *stage.Kind) []*stage.Kind {
	kinds := append(make([]*stage.Kind, 0, 8), k)
	for i := 0; i < len(kinds); i++ {
		for _, used := range kinds[i].Uses {
			if !slices.Contains(kinds, used) {
				kinds = append(kinds, used)
			}
		}
	}
	slices.SortFunc(kinds, func(a, b *stage.Kind) int { return strings.Compare(a.Name, b.Name) })
	return kinds
}

// Of returns the key of a spec that an algorithm of that kind will run.
func (c *Codec) Of(k *stage.Kind, spec any) (results.Digest, error) {
	kinds := Kinds(k)
	recipe := append(make([]byte, 0, 512), prefix...)
	for _, used := range kinds {
		recipe = append(append(recipe, used.Name...), 0)
		recipe = binary.AppendVarint(recipe, int64(used.Version))
	}
	e := encoder{Codec: c, out: append(recipe, 0), hashing: true}
	e.value(reflect.ValueOf(&spec).Elem())
	return results.Sum(e.out), e.err
}
