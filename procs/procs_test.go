package procs

import (
	"slices"
	"testing"
)

func drain(s *Scheduler[int]) (ids []int) {
	for p := s.Next(); p != nil; p = s.Next() {
		ids = append(ids, p.ID())
	}
	return ids
}

func TestWaitersWakeInOrder(t *testing.T) {
	s := New[int](0)
	sem := s.NewSemaphore(1)
	all := []*Process[int]{s.Fork(), s.Fork(), s.Fork(), s.Fork()}
	drain(s)
	for i, p := range []*Process[int]{all[1], all[3], all[0], all[2]} {
		if passed := s.P(p, sem); passed != (i == 0) || (p.Awaited() == nil) != passed {
			t.Errorf("%v: passed is %v, awaiting %v", p, passed, p.Awaited())
		}
	}
	s.Seize(all[0]) // as an error does
	for range 3 {
		s.V(sem)
	}
	if got := drain(s); !slices.Equal(got, []int{4, 3}) || sem.Count != 1 {
		t.Errorf("woke %v and left a count of %d", got, sem.Count)
	}
}

func TestExitWakesJoiners(t *testing.T) {
	s := New[int](0)
	a, b, c := s.Fork(), s.Fork(), s.Fork()
	drain(s)
	s.Join(c, a)
	s.Join(b, a)
	s.Exit(a)
	if got := drain(s); !slices.Equal(got, []int{3, 2}) || !slices.Equal(s.Live(), []*Process[int]{b, c}) {
		t.Errorf("woke %v, and %v are live", got, s.Live())
	}
}

func TestTurnsDependOnlyOnTheSeed(t *testing.T) {
	turns := func(seed uint64) (lengths []int) {
		s := New[int](seed)
		p := s.Fork()
		for range 50 {
			strides, steps := s.Turn(p)
			lengths = append(lengths, strides, steps)
		}
		return lengths
	}
	if first := turns(1); !slices.Equal(first, turns(1)) || slices.Equal(first, turns(2)) {
		t.Error("the same seed must give the same turns, and another seed others")
	}
}
