package results

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func keyOf(i int) Digest { return Sum(fmt.Append(nil, i)) }

// tableOf returns a table of five columns, which depends on i.
func tableOf(i, rows int) Content {
	table := NewTable(Field{Name: "count"}, Field{Name: "mean"}, Field{Name: "m2"}, Field{Name: "m3"}, Field{Name: "m4"})
	for row := range rows {
		x := float64(i + row + 1)
		table.AppendNumbers(256, 1/x, math.Sqrt(x), x/3, x/7)
	}
	data, err := EncodeArrow(table)
	if err != nil {
		panic(err)
	}
	return NewContent(data)
}

// fill puts the tables from first up to last.
func fill(t *testing.T, s *Store, first, last int) {
	t.Helper()
	for i := first; i < last; i++ {
		if err := s.Put(keyOf(i), tableOf(i, 1)); err != nil {
			t.Error(err)
		}
	}
}

// found counts the first n tables that a store has, each of which must be right.
func found(t *testing.T, s *Store, n int) (count int) {
	t.Helper()
	for i := range n {
		if data, ok := s.Peek(keyOf(i)); ok {
			count++
			if !bytes.Equal(data, tableOf(i, 1).Data) {
				t.Errorf("entry %d has another content", i)
			}
		}
	}
	return count
}

func filesOf(s *Store) []string {
	paths, _ := filepath.Glob(filepath.Join(s.dir, packLayout, "*"))
	return paths
}

func age(t *testing.T, days int, paths ...string) {
	for _, path := range paths {
		must(t, os.Chtimes(path, time.Time{}, time.Now().AddDate(0, 0, -days)))
	}
}

// putLoose writes an entry as version 0.1.0 does.
func putLoose(t *testing.T, s *Store, key Digest, c Content) {
	must(t, WriteFile(s.loose.path(key), slices.Concat([]byte(looseMagic), key[:], c.Digest[:], c.Data)))
}

func TestContentsComeBack(t *testing.T) {
	s := NewStore(t.TempDir())
	large := tableOf(0, 1000).Data
	contents := [][]byte{{}, {0}, []byte("content"), []byte("contenu"), large, large[:len(large)-3], large[1:], tableOf(1, 200).Data, tableOf(2, 200).Data}
	for i, data := range contents {
		must(t, s.Put(keyOf(i), NewContent(data)))
	}
	for _, step := range []func() error{func() error { return nil }, s.Close, func() error { return s.Repack(t.Context(), nil) }} {
		must(t, step())
		for i, data := range contents {
			for _, reader := range []*Store{s, NewStore(s.dir)} {
				if got, ok := reader.Get(keyOf(i)); !ok || !bytes.Equal(got.Data, data) || got.Digest != Sum(data) {
					t.Errorf("content %d does not come back", i)
				}
			}
		}
	}
}

func TestSmallTablesAreCompact(t *testing.T) {
	s := NewStore(t.TempDir())
	fill(t, s, 0, 1000)
	must(t, s.Close())
	info, err := os.Stat(filesOf(s)[0])
	must(t, err)
	if each := info.Size() / 1000; each > 170 || len(filesOf(s)) != 1 || found(t, NewStore(s.dir), 1000) != 1000 {
		t.Errorf("five numbers take %d bytes, in %v", each, filesOf(s))
	}
}

// Wherever a pack is flipped or cut, no content is wrong, the loss is local, and
// an audit would see it.
func TestDamageIsAMiss(t *testing.T) {
	const n = 3
	s := NewStore(t.TempDir())
	fill(t, s, 0, n)
	must(t, s.Close())
	path := filesOf(s)[0]
	whole, err := os.ReadFile(path)
	must(t, err)
	kept := func(data []byte) int {
		must(t, os.WriteFile(path, data, 0o666))
		s := NewStore(s.dir)
		survey, err := s.Survey()
		must(t, err)
		count := found(t, s, n)
		if count < n && len(survey.Entries) < n && survey.DamagedPacks == nil {
			t.Fatal("entries were lost without a trace")
		}
		return count
	}
	flips, before := map[int]int{}, 0
	for i := 0; i < len(whole); i += 3 {
		flipped := bytes.Clone(whole)
		flipped[i] ^= 1 << (i % 8)
		flips[kept(flipped)]++
		now := kept(whole[:i])
		if now < before {
			t.Fatalf("a cut at byte %d loses more than an earlier one", i)
		}
		before = now
	}
	// The first entry is the base of the others, and the index can be rebuilt.
	if flips[0] == 0 || flips[1] != 0 || flips[n-1] == 0 || flips[n] == 0 || before != n {
		t.Errorf("the flips kept %v, and the last cut %d", flips, before)
	}
}

func TestPutMendsItsOwnPack(t *testing.T) {
	s := NewStore(t.TempDir())
	fill(t, s, 0, 2)
	must(t, os.Truncate(filesOf(s)[0], 100))
	fill(t, s, 1, 2)
	if found(t, s, 2) != 1 {
		t.Error("the new entry rests on a damaged one")
	}
	must(t, s.Repack(t.Context(), nil))
	if survey, err := s.Survey(); err != nil || len(survey.Entries) != 1 || survey.DamagedPacks != nil {
		t.Errorf("a repack left %+v, %v", survey, err)
	}
}

// A killed writer leaves an open pack, perhaps with half a record at its end.
func TestOpenPacksAreRead(t *testing.T) {
	writer := NewStore(t.TempDir())
	reader := NewStore(writer.dir)
	for i := range 3 {
		fill(t, writer, i, i+1)
		reader.Refresh()
		if found(t, reader, 3) != i+1 {
			t.Fatalf("entry %d is not seen", i)
		}
	}
	path := filesOf(writer)[0]
	info, err := os.Stat(path)
	must(t, err)
	must(t, os.Truncate(path, info.Size()-5))
	must(t, reader.Repack(t.Context(), nil))
	survey, err := reader.Survey()
	if err != nil || len(survey.Entries) != 2 || survey.DamagedPacks != nil || filesOf(reader)[0] != path {
		t.Fatalf("a pack that may be in use gave %+v, %v", survey, err)
	}
	age(t, 1, path)
	must(t, reader.Repack(t.Context(), nil))
	if files := filesOf(reader); len(files) != 1 || filepath.Ext(files[0]) != ".pack" || found(t, reader, 3) != 2 {
		t.Errorf("an abandoned pack became %v", files)
	}
	fill(t, writer, 2, 3)
	if found(t, NewStore(writer.dir), 3) != 3 {
		t.Error("a writer that was taken for dead writes to a removed file")
	}
	must(t, writer.Close())
}

func TestRacingMergesLoseNothing(t *testing.T) {
	const writers, each = 8, 12
	dir := t.TempDir()
	var users sync.WaitGroup
	for w := range writers {
		users.Go(func() {
			s := NewStore(dir)
			for i := w * each; i < (w+1)*each; i++ {
				fill(t, s, i, i+1)
				err := s.Close()
				if i%4 == 0 {
					err = s.Repack(t.Context(), nil)
				}
				if err != nil {
					t.Error(err)
				}
			}
		})
	}
	users.Wait()
	s := NewStore(dir)
	must(t, s.Repack(t.Context(), nil))
	if n := found(t, s, writers*each); n != writers*each || len(filesOf(s)) != 1 {
		t.Errorf("%d entries are left, in %v", n, filesOf(s))
	}
}

func TestTidyBoundsTheFiles(t *testing.T) {
	s := NewStore(t.TempDir())
	for i := range 80 {
		fill(t, s, i, i+1)
		must(t, s.Close())
		must(t, s.Tidy(t.Context()))
		if n := len(filesOf(s)); n > 32 {
			t.Fatalf("%d runs left %d files", i+1, n)
		}
	}
	if n := found(t, NewStore(s.dir), 80); n != 80 {
		t.Errorf("%d entries are left", n)
	}
}

func TestLooseEntries(t *testing.T) {
	s := NewStore(t.TempDir())
	for i := range 4 {
		putLoose(t, s, keyOf(i), tableOf(i, 1))
	}
	must(t, os.Rename(s.loose.path(keyOf(3)), s.loose.path(keyOf(2)))) // under another key
	foreign := s.loose.path(keyOf(0)) + ".txt"
	must(t, WriteFile(foreign, nil))
	age(t, 40, s.loose.path(keyOf(0)), s.loose.path(keyOf(1)))
	s.Get(keyOf(0))
	fill(t, s, 4, 5)
	for range 2 {
		entries, err := s.Entries()
		must(t, err)
		old := Surplus(entries, time.Now().AddDate(0, 0, -30), math.MaxInt64)
		if found(t, s, 5) != 3 || len(entries) != 4 || len(old) != 1 || old[0].Key != keyOf(1) {
			t.Fatalf("got %v, of which %v are old", entries, old)
		}
		must(t, s.Repack(t.Context(), nil))
	}
	left, _ := filepath.Glob(filepath.Join(s.loose.dir, "*", "*"))
	if len(left) != 2 || !slices.Contains(left, foreign) {
		t.Errorf("want only the damaged and the foreign file, but got %v", left)
	}
}

func TestSurplus(t *testing.T) {
	s := NewStore(t.TempDir())
	for i, days := range []int{40, 30, 20, 10} {
		fill(t, s, i, i+1)
		must(t, s.Close())
		age(t, days, filesOf(s)[i])
	}
	draft := func(digit string) string { return filepath.Join(s.dir, packLayout, strings.Repeat(digit, 32)+".draft") }
	foreign := filesOf(s)[0] + ".txt"
	for _, path := range []string{draft("a"), draft("b"), foreign} { // b is a live merge's
		must(t, WriteFile(path, nil))
	}
	age(t, 1, draft("a"), foreign)
	s = NewStore(s.dir)
	s.Get(keyOf(0)) // now the newest
	must(t, s.Close())

	entries, err := s.Entries()
	must(t, err)
	for _, c := range []struct {
		cutoff time.Time
		size   int64
		want   []Digest
	}{
		{time.Time{}, math.MaxInt64, []Digest{{}}},
		{time.Now().AddDate(0, 0, -25), math.MaxInt64, []Digest{keyOf(1), {}}},
		{time.Time{}, entries[0].Size * 5 / 2, []Digest{keyOf(1), keyOf(2), {}}},
	} {
		got := Surplus(entries, c.cutoff, c.size)
		if !slices.EqualFunc(got, c.want, func(e Entry, key Digest) bool { return e.Key == key && e.Partial == (key == Digest{}) }) {
			t.Fatalf("%v: got %v", c, got)
		}
	}

	must(t, entries[0].Remove())
	must(t, s.Repack(t.Context(), entries[3:4]))
	entries, err = s.Entries()
	must(t, err)
	entries = slices.DeleteFunc(entries, func(e Entry) bool { return e.Partial })
	if len(entries) != 3 || entries[0].Key != keyOf(2) || entries[2].Key != keyOf(0) || len(filesOf(s)) != 3 {
		t.Errorf("want the times of use kept, in a pack beside the live draft and the foreign file; got %v in %v", entries, filesOf(s))
	}
}

var update = flag.Bool("update", false, "record the fixture of this version's packs, if there is none")

// Every version must read the packs of each format: a sealed and an open one,
// with every kind of record.
func TestOpensEveryPackFormat(t *testing.T) {
	const fixtures = "testdata/store"
	if _, err := os.Stat(filepath.Join(fixtures, packLayout)); err != nil && *update {
		s := NewStore(fixtures)
		fill(t, s, 0, 3)
		must(t, s.Put(keyOf(-1), tableOf(0, 120)))
		must(t, s.packs.MarkUsed(keyOf(0), time.Now()))
		must(t, s.Close())
		fill(t, s, 3, 5)
	}
	s := NewStore(t.TempDir())
	must(t, os.CopyFS(s.dir, os.DirFS(fixtures)))
	survey, err := s.Survey()
	must(t, err)
	large, _ := s.Get(keyOf(-1))
	if found(t, s, 5) != 5 || large.Digest != tableOf(0, 120).Digest || survey.DamagedPacks != nil || len(filesOf(s)) < 2 {
		t.Errorf("got %+v", survey)
	}
	must(t, s.Close())
}

func TestManifestFormats(t *testing.T) {
	for text, want := range map[string]string{
		`{"format": 99, "mcexp": "9.0.0"}`:                   "use mcexp 9.0.0 or later",
		`{"name": "a web manifest"}`:                         "not a manifest",
		`{"format": 1, "mcexp": "1", "files": {"a": "abc"}}`: "damaged",
	} {
		if _, err := DecodeManifest([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

// Readers see a whole entry while others write it.
func TestStoreIsSafeForGoroutines(t *testing.T) {
	s, key := NewStore(t.TempDir()), Sum([]byte("recipe"))
	content := NewContent(bytes.Repeat([]byte("content"), 10000))
	must(t, s.Put(key, content))
	var users sync.WaitGroup
	for range 8 {
		users.Go(func() {
			for range 20 {
				if err := s.Put(key, content); err != nil {
					t.Error(err)
				}
				if got, ok := s.Get(key); !ok || !bytes.Equal(got.Data, content.Data) {
					t.Error("an entry was read while half written")
				}
			}
		})
	}
	users.Wait()
	must(t, s.Close())
}
