package program

import (
	"fmt"

	"mcexp/numerics/expr"
)

// node is a distinct subtree of a routine.
type node struct {
	op      expr.Op
	args    []*node
	table   *expr.Table
	uniform bool
	reads   uint64 // of a uniform node: as in scalarOp
	at      place  // where the value is, once ready
	ready   bool
	spare   bool    // at is a temporary
	readers int     // vector operations that have yet to read it
	target  *target // the variable that it becomes, if any
}

// target is a variable that a routine assigns.
type target struct {
	at  place
	old *node // its value before the routine, if that is read
}

// graph is a routine whose uniform part is compiled, and whose vector
// operations have yet to be ordered.
type graph struct {
	routine
	program *Program
	nodes   map[expr.ID]*node
	roots   []*node // each has a target of its own
	err     error
}

func (p *Program) graph(assigns []Assign) (*graph, error) {
	g := &graph{program: p, nodes: map[expr.ID]*node{}}
	values := make([]*node, len(assigns))
	for i, a := range assigns {
		values[i] = g.add(a.Value)
	}
	assigned := map[string]bool{}
	for i, a := range assigns {
		if assigned[a.Name] {
			return nil, fmt.Errorf("%s is assigned twice at once", a.Name)
		}
		assigned[a.Name] = true
		n, t := values[i], &target{at: p.variable(a.Name), old: g.nodes[expr.Var(a.Name).ID()]}
		if n == t.old {
			continue
		}
		if n.ready || n.target != nil { // no operation of its own, so copy it
			n.readers++
			n = &node{op: expr.OpKeep, args: []*node{n}}
		}
		n.target = t
		g.roots = append(g.roots, n)
	}
	return g, g.err
}

func (g *graph) add(e *expr.Node) *node {
	if e.Op() == expr.OpKeep {
		return g.add(e.Args()[0])
	}
	if n, ok := g.nodes[e.ID()]; ok {
		return n
	}
	n := &node{op: e.Op(), table: e.Table(), uniform: e.Uniform(), ready: true}
	g.nodes[e.ID()] = n
	switch e.Op() {
	case expr.OpCall:
		g.err = fmt.Errorf("the function %s cannot be used here", e.Name())
	case expr.OpVar:
		n.at = g.program.variable(e.Name())
	case expr.OpConst:
		v, _ := e.Value()
		n.at = g.program.cell(v)
	case expr.OpScalar:
		g.input(n, e.Name())
	default:
		g.operation(n, e.Args())
	}
	return n
}

func (g *graph) input(n *node, name string) {
	p := g.program
	if _, ok := p.scalars[name]; !ok {
		p.scalars[name] = p.cell(0)
	}
	n.at, n.reads = p.scalars[name], 1<<(len(g.inputs)%64)
	g.inputs = append(g.inputs, input{cell: n.at, seen: p.cell(0)})
}

func (g *graph) operation(n *node, args []*expr.Node) {
	n.args = make([]*node, len(args))
	for i, e := range args {
		a := g.add(e)
		n.args[i], n.reads = a, n.reads|a.reads
		a.readers++
	}
	n.ready = n.uniform
	if n.uniform {
		// A cell starts with its value for scalars of 0, which is what they start as.
		a, b, c := n.operands()
		cells := g.program.cells
		o := scalarOp{op: n.op, table: n.table, a: a, b: b, c: c, reads: n.reads}
		n.at = g.program.cell(o.apply(cells[^a], cells[^b], cells[^c]))
		o.dst = n.at
		g.uniform = append(g.uniform, o)
	}
}

// operands returns three places; the last operand stands in for missing ones.
func (n *node) operands() (a, b, c place) {
	last := len(n.args) - 1
	return n.args[0].at, n.args[min(1, last)].at, n.args[last].at
}
