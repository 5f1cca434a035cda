package wienerhopf

import "mcexp/numerics/vec"

// mixture is a mixture of exponentials, as Walker's alias table.
type mixture []slot

// slot gives means[0] with probability keep, and otherwise means[1].
type slot struct {
	keep  float64
	means [2]float64
}

// weighed fills in the weights, by partial fractions.
func (f Factor) weighed() Factor {
	for n := range f {
		t := &f[n]
		t.Weight = 1 - t.Root/t.Pole
		for k, other := range f {
			if k != n {
				t.Weight *= (1 - t.Root/other.Pole) / (1 - t.Root/other.Root)
			}
		}
	}
	return f
}

// newMixture builds the table by Vose's method. The last slot is the atom's.
func newMixture(f Factor) mixture {
	weights, atom := make([]float64, len(f)+1), 1.0
	for i, t := range f {
		weights[i], atom = t.Weight, atom*(t.Root/t.Pole)
	}
	weights[len(f)] = atom
	m := make(mixture, len(weights))
	var light, heavy []int
	for i, w := range weights {
		m[i].keep = float64(w * float64(len(m)))
		if m[i].keep < 1 {
			light = append(light, i)
		} else {
			heavy = append(heavy, i)
		}
		if i < len(f) {
			m[i].means = [2]float64{1 / f[i].Root, 1 / f[i].Root}
		}
	}
	for len(light) > 0 && len(heavy) > 0 {
		l, h := light[0], heavy[0]
		light, m[l].means[1] = light[1:], m[h].means[0]
		m[h].keep -= 1 - m[l].keep
		if m[h].keep < 1 {
			light, heavy = append(light, h), heavy[1:]
		}
	}
	return m
}

// sample replaces each uniform number in u by minus a variate. The choices are
// uniform numbers too.
func (m mixture) sample(u, choices []float64) {
	vec.Log(u, u)
	size := float64(len(m))
	for j, c := range choices[:len(u)] {
		c = float64(c * size)
		i := min(int(c), len(m)-1)
		alias := 0
		if c-float64(i) >= m[i].keep {
			alias = 1
		}
		u[j] *= m[i].means[alias]
	}
}
