package key

import (
	"crypto/rand"
	"os"
	"reflect"
	"strconv"
	"strings"
	"sync"

	"mcexp/results"
)

// versionOf returns what the name of a type needs in order to change with the
// type's code. A type of mcexp needs nothing, since tests enforce the versions
// of its kinds. Any other gives its Version, or else the executable's digest.
func versionOf(t reflect.Type) string {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if t.PkgPath() == "" || strings.HasPrefix(t.PkgPath(), "mcexp/") {
		return ""
	}
	if v, ok := reflect.TypeAssert[interface{ Version() int }](reflect.New(t)); ok {
		return "@" + strconv.Itoa(v.Version())
	}
	return "@" + executable()
}

// executable identifies this build. If it cannot be read, no result is reused.
var executable = sync.OnceValue(func() string {
	path, _ := os.Executable() // an empty path fails below
	content, err := os.ReadFile(path)
	if err != nil {
		return rand.Text()
	}
	return results.Sum(content).String()[:16]
})
