package brownian

import (
	"math"
	"testing"
)

func grids() map[string][]float64 {
	g := map[string][]float64{"one": {2}, "two": {0.3, 1}, "close dates": {1e-9, 0.25, 0.25 + 1e-13, 0.5, 0.5 + 1e-13, 3}}
	for i := 1.0; i <= 37; i++ {
		g["even"] = append(g["even"], i/10)
		g["nearly even"] = append(g["nearly even"], i/10+1e-10*math.Sin(i))
		g["graded"] = append(g["graded"], i*i/500)
	}
	return g
}

// matrix returns a[i][k], the weight of normal k in increment i.
func matrix(t *testing.T, c Construction, times []float64) [][]float64 {
	t.Helper()
	p, err := New(c, times)
	if err != nil {
		t.Fatal(err)
	}
	in, out := square(len(times)), square(len(times))
	for k := range in {
		in[k][k] = 1
	}
	p.Apply(out, in)
	return out
}

// path returns the path that normal k alone makes.
func path(a [][]float64, k int, times []float64) []float64 {
	w := make([]float64, len(times))
	var sum float64
	for i, root := range rootSteps(append([]float64{0}, times...)) {
		sum += root * a[i][k]
		w[i] = sum
	}
	return w
}

func TestIncrementsAreIndependentStandardNormals(t *testing.T) {
	for _, c := range []Construction{RandomWalk, Bridge, PCA, KarhunenLoeve} {
		for name, times := range grids() {
			a := matrix(t, c, times)
			for i := range a {
				for j := range a {
					want := 0.0
					if i == j {
						want = 1
					}
					if got := dot(a[i], a[j]); !(math.Abs(got-want) < 1e-12) {
						t.Fatalf("%s on %s: increments %d and %d have covariance %v", c, name, i, j, got)
					}
				}
			}
		}
	}
}

func TestBridgeFixesTheEndAndThenTheMiddle(t *testing.T) {
	times := grids()["graded"]
	a, n := matrix(t, Bridge, times), len(times)
	for k := 1; k < n; k++ {
		if w := path(a, k, times); math.Abs(w[n-1]) > 1e-14 || k > 1 && math.Abs(w[n/2-1]) > 1e-14 {
			t.Errorf("normal %d moves a point that was fixed", k)
		}
	}
}

func TestPCAGivesEigenvectorsInOrder(t *testing.T) {
	for name, times := range grids() {
		a, before := matrix(t, PCA, times), math.Inf(1)
		for k := range times {
			w := path(a, k, times)
			variance := dot(w, w)
			for i, s := range times {
				var cw float64
				for j, u := range times {
					cw += min(s, u) * w[j]
				}
				if tolerance := 1e-9; math.Abs(cw-variance*w[i]) > tolerance && name != "close dates" || variance > before+tolerance {
					t.Fatalf("%s: component %d is not the next eigenvector", name, k)
				}
			}
			before = variance
		}
	}
}

func TestKarhunenLoeveFollowsTheSines(t *testing.T) {
	for _, name := range []string{"even", "nearly even", "graded"} {
		times := grids()[name]
		a, end := matrix(t, KarhunenLoeve, times), times[len(times)-1]
		for k := range 3 {
			frequency := (float64(k) + 0.5) * math.Pi / end
			for i, got := range path(a, k, times) {
				if want := math.Sqrt(2/end) * math.Sin(frequency*times[i]) / frequency; math.Abs(got-want) > 0.005 {
					t.Fatalf("%s: term %d is %v at %v, want %v", name, k, got, times[i], want)
				}
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, times := range [][]float64{{0, 1}, {1, 1}, {2, 1}, {math.NaN()}, {math.Inf(1)}} {
		if _, err := New(Bridge, times); err == nil {
			t.Errorf("accepted the times %v", times)
		}
	}
	if PCA.Check(maxDenseSteps+1) == nil || Construction("spline").Check(1) == nil {
		t.Error("accepted a construction that cannot be made")
	}
}
