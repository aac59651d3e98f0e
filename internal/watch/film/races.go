// Noticing a lost update: a process sets a variable that another has set since the first one read it.

package film

import (
	"lisp15/internal/core"
	"lisp15/internal/watch/record"
)

// lost is an update that an assignment overwrites, although its process has never seen it.
type lost struct {
	Read   string `json:"read"`   // the value that the assigning process last read
	Writer int    `json:"writer"` // the process that has set the variable since then
	Wrote  string `json:"wrote"`
}

// binding identifies a binding by its pair, or a top-level value by its name.
type binding struct{ pair, name core.Value }

// races has, for each binding, the reading of each process that has read it and has not set it since.
type races map[binding]map[int]*reading

type reading struct {
	lost
	stale bool // Writer and Wrote are set.
}

// note records an event whose value is spelled as given. It returns the update that the event loses, or nil.
func (r races) note(e record.Event, value string) *lost {
	b := binding{e.Pair, e.Name}
	switch e.Kind {
	case record.Lookup:
		if r[b] == nil {
			r[b] = map[int]*reading{}
		}
		r[b][e.Process] = &reading{lost: lost{Read: value}}
	case record.Set, record.Replace:
		own := r[b][e.Process]
		delete(r[b], e.Process)
		for _, other := range r[b] {
			other.stale = true
			other.Writer = e.Process
			other.Wrote = value
		}
		if own != nil && own.stale {
			return &own.lost
		}
	}
	return nil
}

// forget drops the readings of a process, once nothing that it goes on to do can be using them.
func (r races) forget(process int) {
	for b, readings := range r {
		delete(readings, process)
		if len(readings) == 0 {
			delete(r, b)
		}
	}
}
