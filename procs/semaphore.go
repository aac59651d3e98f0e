// Dijkstra's semaphores.

package procs

import "fmt"

// Semaphore is a count, and the processes that wait for it to be positive.
type Semaphore[T any] struct {
	Count int64

	id      int
	waiters queue[T]
}

func (s *Semaphore[T]) String() string { return fmt.Sprint("semaphore ", s.id) }

// NewSemaphore returns a semaphore with the given count.
func (s *Scheduler[T]) NewSemaphore(count int64) *Semaphore[T] {
	s.semaphores++
	return &Semaphore[T]{id: s.semaphores, Count: count}
}

// P takes one from sem and reports true, or else makes p wait until a V hands it one.
func (s *Scheduler[T]) P(p *Process[T], sem *Semaphore[T]) bool {
	if sem.Count > 0 {
		sem.Count--
		return true
	}
	sem.waiters.push(p)
	p.awaited = sem
	return false
}

// V hands one to the process that has waited longest, or else adds it to sem.
func (s *Scheduler[T]) V(sem *Semaphore[T]) {
	if p := sem.waiters.first; p != nil {
		s.Ready(p)
	} else {
		sem.Count++
	}
}
