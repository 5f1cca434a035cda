package random

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"testing"

	"mcexp/numerics/moments"
	"mcexp/numerics/portable"
	"mcexp/numerics/vec"
)

// The digest is the same on every machine. If it changes, so do all sampled
// results, and every stage that samples needs a new version.
func TestDigest(t *testing.T) {
	const want = "8ff367315f8d12a0"
	for _, set := range vec.Available() {
		defer vec.Use(set)()
		var bytes []byte
		write := func(values ...float64) {
			for _, v := range values {
				bytes = binary.LittleEndian.AppendUint64(bytes, math.Float64bits(v))
			}
		}
		x, q := make([]float64, 5000), stream.Branch(2).Path(3)
		stream.Normals(x, 5, 6)
		m := moments.Of(x[:1234]).Merge(moments.Of(x[1234:]))
		write(m.Mean, m.M2, m.M3, m.M4, m.StdError(), m.Kurtosis(), q.Normal(), q.Uniform(), q.Uniform())
		for _, z := range x {
			large := portable.Exp(100 * z)
			write(z, large, portable.Log(large), portable.Pow(math.Abs(z), z), portable.Sin(large), portable.Cos(z))
			write(portable.NormInv(portable.NormCDF(8 * z)))
		}
		if got := fmt.Sprintf("%.8x", sha256.Sum256(bytes)); got != want {
			t.Errorf("%s: digest %s, want %s", set, got, want)
		}
	}
}
