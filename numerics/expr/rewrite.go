package expr

// Walk visits each distinct subtree of the roots once, operands first.
func Walk(visit func(*Node), roots ...*Node) {
	seen := map[ID]bool{}
	var walk func(*Node)
	walk = func(n *Node) {
		if seen[n.id] {
			return
		}
		seen[n.id] = true
		for _, a := range n.args {
			walk(a)
		}
		visit(n)
	}
	for _, n := range roots {
		walk(n)
	}
}

// Names lists the variables and scalars in the roots, in order of appearance.
func Names(roots ...*Node) []string {
	var names []string
	Walk(func(n *Node) {
		if n.op == OpVar || n.op == OpScalar {
			names = append(names, n.name)
		}
	}, roots...)
	return names
}

// Rewrite returns a function that rebuilds trees from the leaves up and
// simplifies them again. Replace sees each variable, scalar and call, the last
// with its operands rewritten, and returns nil to keep it.
func Rewrite(replace func(*Node) *Node) func(*Node) *Node {
	memo := map[ID]*Node{}
	var rewrite func(*Node) *Node
	rewrite = func(n *Node) *Node {
		if out, ok := memo[n.id]; ok {
			return out
		}
		args, changed := Map(n.args, rewrite), false
		for i, a := range args {
			changed = changed || a.id != n.args[i].id
		}
		out := n
		if changed {
			out = n.WithArgs(args)
		}
		if n.op == OpVar || n.op == OpScalar || n.op == OpCall {
			if r := replace(out); r != nil {
				out = r
			}
		}
		memo[n.id] = out
		return out
	}
	return rewrite
}

// Bindings gives values to variables and scalars by name.
type Bindings map[string]*Node

// Substitute returns a function that replaces all the bound names at once.
func Substitute(b Bindings) func(*Node) *Node {
	return Rewrite(func(n *Node) *Node {
		if n.op == OpCall {
			return nil
		}
		return b[n.name]
	})
}

// Map applies f to each tree.
func Map(nodes []*Node, f func(*Node) *Node) []*Node {
	out := make([]*Node, len(nodes))
	for i, n := range nodes {
		out[i] = f(n)
	}
	return out
}

// WithArgs rebuilds n on new operands.
func (n *Node) WithArgs(a []*Node) *Node {
	switch n.op {
	case OpCall:
		return Call(n.name, a...)
	case OpEntry, OpInterval:
		return lookup(n.op, n.table, a[0])
	case OpKeep:
		return Keep(a[0])
	case OpAdd:
		return add(a[0], a[1])
	case OpMul:
		return Mul(a...)
	case OpFMA:
		return add(a[2], Mul(a[0], a[1]))
	case OpDiv:
		return Div(a[0], a[1])
	case OpMin, OpMax:
		return extreme(n.op, a[0], a[1])
	case OpSelect:
		return Select(a[0], a[1], a[2])
	case OpPow:
		return Pow(a[0], a[1])
	case OpLog:
		return Log(a[0])
	default:
		return build(n.op, a...)
	}
}
