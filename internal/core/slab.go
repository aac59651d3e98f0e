// Allocating small things many at a time.
//
// That is several times cheaper than one at a time. But Go keeps a whole slab for
// one live thing, and with it all that the dead ones point to, which may be the
// slab before, and so on for ever. So each round of allocation starts by giving up
// every slab and allocating singly for a while, which breaks the chain.
// Storage.Sparing is the cure for a loop whose live data outlasts that.

package core

import "unsafe"

const (
	slabBytes   = 3064 // with Go's own header, a size that its allocator does not round up
	roundBytes  = 1 << 22
	singleBytes = 1 << 16
)

// Storage says how an interpreter allocates, and counts how much.
type Storage struct {
	// Sparing makes everything be allocated singly, so that no garbage is kept.
	Sparing bool
	// Allocated is roughly how many bytes have been taken so far, live or not.
	Allocated int64
}

// Slab hands out new Ts.
type Slab[T any] struct {
	items []T
	next  int
	round int64
}

func (s *Slab[T]) ready() bool { return uint(s.next) < uint(len(s.items)) }

func (s *Slab[T]) take() *T {
	s.next++
	return &s.items[s.next-1]
}

// New returns a zero T.
func (s *Slab[T]) New(storage *Storage) *T {
	if s.next == len(s.items) || s.round != storage.Allocated&-roundBytes {
		s.refill(storage)
	}
	s.next++
	return &s.items[s.next-1]
}

func (s *Slab[T]) refill(storage *Storage) {
	size := int(unsafe.Sizeof(*new(T)))
	n := slabBytes / size
	s.round = storage.Allocated & -roundBytes
	if storage.Sparing || storage.Allocated-s.round < singleBytes {
		n = 1
	}
	storage.Allocated += int64(n * size)
	s.items, s.next = make([]T, n), 0
}

// Drop lets go of the slab in use, so that its garbage can be collected.
func (s *Slab[T]) Drop() { s.items, s.next = nil, 0 }
