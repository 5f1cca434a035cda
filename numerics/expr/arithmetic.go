package expr

// factorDepth bounds the search for a common factor in a product.
const factorDepth = 3

// split writes n as c·x, where c changes less often than rank r and x is the
// rest, or One.
func split(n *Node, r rank) (c, x *Node) {
	switch {
	case n.rank < r:
		return n, One
	case n.op == OpMul && n.args[0].rank < r:
		return n.args[0], n.args[1]
	}
	return One, n
}

// product multiplies without regrouping.
func product(a, b *Node) *Node {
	switch {
	case a.Is(0) || b.Is(0):
		return Zero
	case a.Is(1):
		return b
	case b.Is(1):
		return a
	}
	return build(OpMul, a, b)
}

// without returns n/f if f is a factor of the product n, and otherwise nil.
func without(n, f *Node, depth int) *Node {
	if n.id == f.id {
		return One
	}
	if n.op != OpMul || depth == 0 {
		return nil
	}
	for i, a := range n.args {
		if rest := without(a, f, depth-1); rest != nil {
			return product(rest, n.args[1-i])
		}
	}
	return nil
}

// common returns a factor of both products, or nil.
func common(a, b *Node, depth int) *Node {
	if a.Is(1) {
		return nil
	}
	if without(b, a, factorDepth) != nil {
		return a
	}
	if a.op == OpMul && depth > 0 {
		for _, f := range a.args {
			if c := common(f, b, depth-1); c != nil {
				return c
			}
		}
	}
	return nil
}

// Mul returns the product. Factors that all paths share are gathered in
// front, so that they cost one scalar operation a step.
func Mul(factors ...*Node) *Node {
	a := One
	for _, b := range factors {
		r := max(a.rank, b.rank)
		if r == constant {
			a = product(a, b)
			continue
		}
		ca, xa := split(a, r)
		cb, xb := split(b, r)
		x := product(xa, xb)
		if xa.op == OpSqrt && xa.id == xb.id && r == scalar {
			x = xa.args[0]
		}
		a = product(Mul(ca, cb), x)
	}
	return a
}

// Add returns the sum, from left to right. Common factors are taken out, and a
// product is fused with the addition that uses it.
func Add(terms ...*Node) *Node {
	sum := Zero
	for _, t := range terms {
		sum = add(sum, t)
	}
	return sum
}

func add(a, b *Node) *Node {
	r := max(a.rank, b.rank)
	switch {
	case a.Is(0):
		return b
	case b.Is(0):
		return a
	case r == constant:
		return build(OpAdd, a, b)
	}
	ca, xa := split(a, r)
	cb, xb := split(b, r)
	if f := common(xa, xb, factorDepth); f != nil {
		return Mul(f, add(Mul(ca, without(xa, f, factorDepth)), Mul(cb, without(xb, f, factorDepth))))
	}
	switch {
	case b.op == OpMul && b.rank == r:
		return build(OpFMA, b.args[0], b.args[1], a)
	case a.op == OpMul && a.rank == r:
		return build(OpFMA, a.args[0], a.args[1], b)
	}
	return build(OpAdd, a, b)
}

// Scale returns c·a.
func Scale(c float64, a *Node) *Node { return Mul(Const(c), a) }

// Neg returns −a.
func Neg(a *Node) *Node { return Scale(-1, a) }

// Sub returns a − b.
func Sub(a, b *Node) *Node { return add(a, Neg(b)) }

// Div returns a/b, with common factors cancelled.
func Div(a, b *Node) *Node {
	r := max(a.rank, b.rank)
	switch {
	case r == constant || b.Is(0):
		return build(OpDiv, a, b)
	case a.Is(0):
		return Zero
	}
	ca, xa := split(a, r)
	cb, xb := split(b, r)
	if f := common(xb, xa, factorDepth); f != nil {
		xa, xb = without(xa, f, factorDepth), without(xb, f, factorDepth)
	}
	c := Div(ca, cb)
	switch {
	case xb.Is(1):
		return Mul(c, xa)
	case xa.Is(1):
		return build(OpDiv, c, xb)
	}
	return Mul(c, build(OpDiv, xa, xb))
}

// Dot returns Σ a[i]·b[i].
func Dot(a, b []*Node) *Node {
	sum := Zero
	for i := range a {
		if !a[i].Is(0) && !b[i].Is(0) {
			sum = add(sum, Mul(a[i], b[i]))
		}
	}
	return sum
}

// Keep returns a, rounded once and closed to rewriting. The difference of two
// kept values that are equal is exactly zero.
func Keep(a *Node) *Node {
	if len(a.args) == 0 || a.op == OpKeep {
		return a
	}
	return build(OpKeep, a)
}
