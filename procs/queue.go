// Queues of processes, linked through the processes so that waiting allocates nothing.

package procs

type queue[T any] struct{ first, last *Process[T] }

func (q *queue[T]) push(p *Process[T]) {
	p.in, p.prev = q, q.last
	if q.last == nil {
		q.first = p
	} else {
		q.last.next = p
	}
	q.last = p
}

func (q *queue[T]) remove(p *Process[T]) {
	if p.prev == nil {
		q.first = p.next
	} else {
		p.prev.next = p.next
	}
	if p.next == nil {
		q.last = p.prev
	} else {
		p.next.prev = p.prev
	}
	p.in, p.prev, p.next = nil, nil, nil
}
