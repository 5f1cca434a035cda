package pde

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/lapack/gonum"
)

// ErrSingular says that an implicit step has no solution.
var ErrSingular = errors.New("an implicit step has no unique solution")

// Solve steps to the horizon. It shows each time level to observe, which may
// stop it with an error and must not keep the state's slices.
func Solve(p Problem, m Method, observe func(State) error) (State, error) {
	n := len(p.Nodes)
	s := solver{
		Problem: p, Method: m,
		state:        State{Values: slices.Clone(p.Initial), Stopped: make([]bool, n), Upwind: make([]bool, n)},
		coefficients: Coefficients{make([]float64, n), make([]float64, n), make([]float64, n)},
		operator:     operator{tridiagonal: newTridiagonal(n)},
		system:       newTridiagonal(n), work: newTridiagonal(n), known: make([]float64, n),
	}
	if err := s.refresh(); err != nil {
		return State{}, err
	}
	s.fixEnds(s.state.Values)
	for i, end := range append(slices.Clone(p.Dates), p.Horizon) {
		if err := s.advance(end, observe); err != nil {
			return State{}, err
		}
		if i < len(p.Dates) {
			p.AtDate(end, s.state.Values)
		}
	}
	return s.state, nil
}

type solver struct {
	Problem
	Method
	state        State
	coefficients Coefficients
	operator     operator // at the state's time
	system, work tridiagonal
	known        []float64 // the right side of the system
}

// advance takes this period's share of the steps. With an obstacle the times
// are squares, as the free boundary starts like √τ.
func (s *solver) advance(end float64, observe func(State) error) error {
	start := s.state.Time
	steps := max(1, int(math.Ceil(float64(s.Steps)*(end-start)/s.Horizon-1e-9)))
	for k := 1; k <= steps; k++ {
		share, theta := float64(k)/float64(steps), s.Theta
		if s.Obstacle != nil && theta >= 0.5 {
			share *= share
		}
		next := end - (1-share)*(end-start)
		damped := k <= s.Rannacher || s.Obstacle != nil && k > steps-s.Rannacher
		if damped && theta >= 0.5 && theta < 1 {
			theta = 1
			if err := s.step((s.state.Time+next)/2, theta); err != nil {
				return err
			}
		}
		if err := s.step(next, theta); err != nil {
			return err
		}
		s.state.Steps++
		if err := observe(s.state); err != nil {
			return err
		}
	}
	return nil
}

func (s *solver) refresh() error {
	s.Coefficients(s.state.Time, s.coefficients)
	return s.operator.build(s.Nodes, s.coefficients, s.state.Upwind)
}

// step solves (1 − θh·A(next))·u′ = (1 + (1 − θ)h·A(now))·u.
func (s *solver) step(next, theta float64) error {
	h, u := next-s.state.Time, s.state.Values
	if limit := 1 / ((1 - 2*theta) * s.operator.stiffness); theta < 0.5 && h > limit*(1+1e-9) {
		if !s.AllowUnstable {
			return &UnstableError{Step: h, Limit: limit}
		}
		s.state.Unstable = true
	}
	for i := range u {
		s.known[i] = u[i] + (1-theta)*h*s.operator.row(i, u)
	}
	if s.state.Time = next; !s.Steady {
		if err := s.refresh(); err != nil {
			return err
		}
	}
	for i := range u {
		s.system.below[i] = -theta * h * s.operator.below[i]
		s.system.diagonal[i] = 1 - theta*h*s.operator.diagonal[i]
		s.system.above[i] = -theta * h * s.operator.above[i]
	}
	s.fixEnds(s.known)
	if s.Left != nil {
		s.system.diagonal[0], s.system.above[0] = 1, 0
	}
	if last := len(u) - 1; s.Right != nil {
		s.system.below[last], s.system.diagonal[last] = 0, 1
	}
	if s.Obstacle == nil {
		return s.solve(nil)
	}
	return s.solveAbove(s.Obstacle(next))
}

// fixEnds writes the boundary values at the state's time.
func (s *solver) fixEnds(u []float64) {
	if s.Left != nil {
		u[0] = s.Left(s.state.Time)
	}
	if s.Right != nil {
		u[len(u)-1] = s.Right(s.state.Time)
	}
}

// solve solves the system, with the stopped nodes held on the obstacle.
func (s *solver) solve(obstacle []float64) error {
	u, w := s.state.Values, s.work
	copy(u, s.known)
	copy(w.below, s.system.below)
	copy(w.diagonal, s.system.diagonal)
	copy(w.above, s.system.above)
	for i, g := range obstacle {
		if s.state.Stopped[i] {
			w.below[i], w.diagonal[i], w.above[i], u[i] = 0, 1, 0, g
		}
	}
	if !(gonum.Implementation{}).Dgtsv(len(u), 1, w.below[1:], w.diagonal, w.above, u, 1) {
		return ErrSingular
	}
	return nil
}

// solveAbove solves min(system·u − known, u − obstacle) = 0 by policy iteration,
// which needs no guess about the shape of the stopping region. It starts from
// the last step's region, and ends after at most one round per node.
func (s *solver) solveAbove(obstacle []float64) error {
	u, stopped := s.state.Values, s.state.Stopped
	for range len(u) + 1 {
		if err := s.solve(obstacle); err != nil {
			return err
		}
		changed := false
		for i, g := range obstacle {
			slack := 1e-13*math.Abs(g) + 1e-100 // so that rounding cannot flip a node for ever
			if stopped[i] && s.system.row(i, u)-s.known[i] < -slack*math.Abs(s.system.diagonal[i]) || !stopped[i] && u[i] < g-slack {
				stopped[i], changed = !stopped[i], true
			}
		}
		if !changed {
			return nil
		}
	}
	return ErrSingular
}
