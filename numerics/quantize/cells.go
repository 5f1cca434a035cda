package quantize

// Cell returns the corners of the cell of point i in the plane, anticlockwise,
// within the square of that half-width about the origin.
func (g *Grid) Cell(i int, halfWidth float64) [][2]float64 {
	h, p := halfWidth, g.Point(i)
	polygon := [][2]float64{{-h, -h}, {h, -h}, {h, h}, {-h, h}}
	var clipped [][2]float64
	for j := range g.Len() {
		q := g.Point(j)
		// beyond is affine, and positive on q's side of the bisector.
		beyond := func(c [2]float64) float64 { return squaredDistance(c[:], p) - squaredDistance(c[:], q) }
		clipped = clipped[:0]
		for k, a := range polygon {
			b := polygon[(k+1)%len(polygon)]
			u, v := beyond(a), beyond(b)
			if u <= 0 {
				clipped = append(clipped, a)
			}
			if (u <= 0) != (v <= 0) {
				s := u / (u - v)
				clipped = append(clipped, [2]float64{a[0] + float64(s*(b[0]-a[0])), a[1] + float64(s*(b[1]-a[1]))})
			}
		}
		polygon, clipped = clipped, polygon
	}
	return polygon
}
