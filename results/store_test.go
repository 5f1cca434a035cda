package results

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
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

func TestDamageIsAMiss(t *testing.T) {
	s, key, other := NewStore(t.TempDir()), Sum([]byte("recipe")), Sum([]byte("other"))
	must(t, s.Put(key, NewContent([]byte("content"))))
	if got, ok := s.Get(key); !ok || string(got.Data) != "content" {
		t.Fatalf("got %q, %v", got, ok)
	}
	whole, err := os.ReadFile(s.path(key))
	must(t, err)
	must(t, WriteFile(s.path(other), whole))
	if s.Has(other) {
		t.Error("an entry served under another key")
	}
	for i := range whole {
		flipped := bytes.Clone(whole)
		flipped[i] ^= 1 << (i % 8)
		for _, damaged := range [][]byte{flipped, whole[:i]} {
			must(t, os.WriteFile(s.path(key), damaged, 0o666))
			if s.Has(key) {
				t.Fatalf("damage at byte %d went unseen", i)
			}
		}
	}
	must(t, s.Put(key, NewContent([]byte("content"))))
	if !s.Has(key) {
		t.Error("Put did not mend the entry")
	}
}

func TestSurplus(t *testing.T) {
	s := NewStore(t.TempDir())
	age := func(path string, days int) {
		must(t, os.Chtimes(path, time.Time{}, time.Now().AddDate(0, 0, -days)))
	}
	var keys []Digest
	for i, days := range []int{40, 30, 20, 10} {
		keys = append(keys, Sum([]byte{byte(i)}))
		must(t, s.Put(keys[i], NewContent(make([]byte, 1000-entryHeader))))
		age(s.path(keys[i]), days)
	}
	for _, foreign := range []string{s.path(keys[0]) + ".txt", filepath.Join(s.dir, storeLayout, keys[0].String())} {
		must(t, WriteFile(foreign, nil))
		age(foreign, 99)
	}
	abandoned, err := NewDraft(s.path(keys[3]), nil)
	must(t, err)
	age(abandoned.temp, 1)
	_, err = NewDraft(s.path(keys[3]), nil) // a live run's
	must(t, err)
	s.Get(keys[0]) // now the newest

	entries, err := s.Entries()
	must(t, err)
	for _, c := range []struct {
		cutoff time.Time
		size   int64
		want   []Digest
	}{
		{time.Time{}, math.MaxInt64, keys[3:]},
		{time.Now().AddDate(0, 0, -25), math.MaxInt64, []Digest{keys[1], keys[3]}},
		{time.Time{}, 2500, keys[1:]},
	} {
		got := Surplus(entries, c.cutoff, c.size)
		for i, e := range got {
			if len(got) != len(c.want) || e.Key != c.want[i] || e.Partial != (e.Key == keys[3]) {
				t.Fatalf("%v: got %v", c, got)
			}
		}
		if len(got) == 0 {
			t.Fatalf("%v: got nothing", c)
		}
	}
}

func TestManifestFormats(t *testing.T) {
	for text, want := range map[string]string{
		`{"format": 2, "mcexp": "9.0.0"}`:                    "use mcexp 9.0.0 or later",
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
}
