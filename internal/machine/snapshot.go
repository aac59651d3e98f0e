// Saving and restoring memory, as Overlord does around a packet (the manual's Appendix E).

package machine

import "slices"

// Snapshot records all that a program can change, between items. The function that it returns
// puts that back, and ends the processes started since. Only the latest snapshot can be restored.
func (m *Machine) Snapshot() (restore func()) {
	m.heap.Save(&roots{m: m})
	counter, failed := m.counter, slices.Clone(m.failed)
	builtins, processes := m.builtins.library.State.Save(), m.scheduler.Checkpoint(thread.clone)
	return func() {
		for _, link := range m.heap.Restore() {
			m.env.NodeOf(link).Reattach(m.env.NodeOf(link.Cdr()))
		}
		builtins()
		processes()
		m.setCounter(counter)
		m.failed = failed
		m.newEpoch()
	}
}

func (t thread) clone() thread {
	t.stack, t.frames, t.room, t.path = slices.Clone(t.stack), slices.Clone(t.frames), 0, t.path.Clone()
	return t
}

// Save implements core.Saver.
func (s semaphoreObject) Save() (restore func()) {
	count := s.Count
	return func() { s.Count = count }
}

// Save implements core.Saver, so that the next snapshot finds the value. The scheduler restores the process.
func (processObject) Save() (restore func()) { return func() {} }
