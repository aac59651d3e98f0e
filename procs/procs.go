// Package procs schedules processes. It keeps the run queue and the semaphores, and
// records what each process is waiting for. It does not run anything itself. Its
// caller asks which process should run next and for how long, and the answers depend
// only on the seed.
package procs

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// Process is a process whose state is a T.
type Process[T any] struct {
	State T

	id         int
	turns      uint
	done       bool
	awaited    fmt.Stringer
	joiners    queue[T]
	in         *queue[T]
	prev, next *Process[T]
}

func (p *Process[T]) String() string {
	if p.id == 0 {
		return "the main process"
	}
	return fmt.Sprint("process ", p.id)
}

// ID returns the process's number. The main process is 0.
func (p *Process[T]) ID() int { return p.id }

// Done reports whether p has ended.
func (p *Process[T]) Done() bool { return p.done }

// Awaited returns the process or semaphore that p is waiting for, or nil.
func (p *Process[T]) Awaited() fmt.Stringer { return p.awaited }

// Scheduler holds the processes that were forked and have not ended.
// A process is running, ready in the run queue, or waiting in another queue.
type Scheduler[T any] struct {
	ready              queue[T]
	all                []*Process[T] // in the order of their forking; some may have ended
	live               int
	forked, semaphores int
	source             *rand.PCG
	random             *rand.Rand
	temper             temper
}

// New returns a scheduler with no processes.
func New[T any](seed uint64) *Scheduler[T] {
	source := rand.NewPCG(seed, 1978)
	random := rand.New(source)
	return &Scheduler[T]{source: source, random: random, temper: temper(random.IntN(int(tempers)))}
}

// temper is the kind of schedule that a seed gives. Each kind brings out other faults.
type temper int

const (
	restless temper = iota // turns end anywhere, which exposes races
	mixed                  // and half the time after a P
	polite                 // turns are long, but end after every P, which exposes deadlocks
	tempers
)

// Fork returns a new process, ready to run.
func (s *Scheduler[T]) Fork() *Process[T] {
	s.forked++
	p := &Process[T]{id: s.forked}
	s.all, s.live = append(s.all, p), s.live+1
	s.Ready(p)
	return p
}

// Ready puts p at the back of the run queue, whatever it was waiting for.
func (s *Scheduler[T]) Ready(p *Process[T]) {
	s.Seize(p)
	s.ready.push(p)
}

// Seize takes p out of its queue, so that the caller can run it at once.
func (s *Scheduler[T]) Seize(p *Process[T]) {
	if p.in != nil {
		p.in.remove(p)
	}
	p.awaited = nil
}

// Contended reports whether any process is ready.
func (s *Scheduler[T]) Contended() bool { return s.ready.first != nil }

// Next seizes the process that has been ready longest. It returns nil if none is.
func (s *Scheduler[T]) Next() *Process[T] {
	p := s.ready.first
	if p != nil {
		s.Seize(p)
	}
	return p
}

// Turn returns how long p may run: so many strides, which the caller can count
// cheaply, and then so many single steps, so that a turn can end anywhere.
// A young process gets short turns, to expose races; an old one mostly long ones, for speed.
func (s *Scheduler[T]) Turn(p *Process[T]) (strides, steps int) {
	p.turns++
	scale := s.random.IntN(min(bits.Len(p.turns/4)+4, 12))
	if scale > 1 {
		strides = s.random.IntN(1 << scale)
	}
	if s.temper == polite {
		strides += 32
	}
	return strides, 1 + s.random.IntN(6)
}

// Defers reports whether a process that has just got past a P should end its turn.
func (s *Scheduler[T]) Defers() bool {
	return s.Contended() && (s.temper == polite || s.temper == mixed && s.random.IntN(2) == 0)
}

// Join makes p wait for other to end.
func (s *Scheduler[T]) Join(p, other *Process[T]) {
	other.joiners.push(p)
	p.awaited = other
}

// Exit ends p, and readies those who joined it.
func (s *Scheduler[T]) Exit(p *Process[T]) {
	s.Seize(p)
	p.done = true
	s.live--
	if s.live <= len(s.all)/2 {
		s.all = s.Live()
	}
	for p.joiners.first != nil {
		s.Ready(p.joiners.first)
	}
}

// Len returns the number of live processes.
func (s *Scheduler[T]) Len() int { return s.live }

// Live returns the live processes, the oldest first. If none is running or ready, they are deadlocked.
func (s *Scheduler[T]) Live() []*Process[T] {
	return slices.DeleteFunc(slices.Clone(s.all), (*Process[T]).Done)
}
