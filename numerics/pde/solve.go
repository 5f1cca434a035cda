package pde

import (
	"errors"
	"math"
	"slices"
)

// ErrSingular says that an implicit step has no solution.
var ErrSingular = errors.New("an implicit step has no unique solution")

// Solve steps to the horizon. It shows each time level to observe, which may
// stop it with an error and must not keep the state's slices.
func Solve(p Problem, m Method, observe func(State) error) (State, error) {
	n := len(p.Nodes)
	s := solver{
		Problem: p, Method: m,
		state:        State{Time: p.Start, Values: slices.Clone(p.Initial), Stopped: make([]bool, n), Upwind: make([]bool, n)},
		coefficients: Coefficients{make([]float64, n), make([]float64, n), make([]float64, n)},
		operator:     operator{tridiagonal: newTridiagonal(n)},
		system:       newTridiagonal(n), work: newTridiagonal(n), known: make([]float64, n),
		capped: make([]bool, n), switches: make([]uint8, n),
	}
	if err := s.refresh(); err != nil {
		return State{}, err
	}
	s.fixEnds(s.state.Values)
	for i, end := range append(slices.Clone(p.Dates), p.Horizon) {
		if err := s.advance(end, observe); err != nil {
			return State{}, err
		}
		if i < len(p.Dates) && p.AtDate != nil {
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
	capped       []bool    // the nodes that lie on the ceiling
	switches     []uint8   // how often each node has changed sides in this step
}

// advance takes the steps up to end, in proportion to the time that they cover.
// A free boundary starts to move like √τ, so with one the k-th of n steps ends
// after the share (k/n)² of that time.
func (s *solver) advance(end float64, observe func(State) error) error {
	start, free := s.state.Time, s.Obstacle != nil || s.Ceiling != nil
	steps := max(1, int(math.Ceil(float64(s.Steps)*(end-start)/(s.Horizon-s.Start)-1e-9)))
	for k := 1; k <= steps; k++ {
		share, theta := float64(k)/float64(steps), s.Theta
		if free && theta >= 0.5 {
			share *= share
		}
		next := end - (1-share)*(end-start)
		damped := k <= s.Rannacher || free && k > steps-s.Rannacher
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
	s.state.Time = next
	if !s.Steady {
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
	var obstacle, ceiling []float64
	if s.Obstacle != nil {
		obstacle = s.Obstacle(next)
	}
	if s.Ceiling != nil {
		ceiling = s.Ceiling(next)
	}
	return s.solveBetween(obstacle, ceiling)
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
