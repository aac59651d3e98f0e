// Saving and restoring memory, as Overlord does around a packet (the manual's Appendix E).

package machine

import "slices"

// Snapshot records all that a program can change, between items. The function that it returns
// puts that back, and ends the processes started since. Only the latest snapshot can be restored.
func (m *Machine) Snapshot() (restore func()) {
	m.heap.Save(&roots{m: m})
	counter := m.counter
	failed := slices.Clone(m.failed)
	restoreBuiltins := m.builtins.library.State.Save()
	restoreProcesses := m.scheduler.Checkpoint(thread.clone)
	return func() {
		for _, link := range m.heap.Restore() {
			m.env.NodeOf(link).Reattach(m.env.NodeOf(link.Cdr()))
		}
		restoreBuiltins()
		restoreProcesses()
		m.setCounter(counter)
		m.failed = failed
		m.newEpoch()
	}
}

func (t thread) clone() thread {
	t.stack = slices.Clone(t.stack)
	t.frames = slices.Clone(t.frames)
	t.room = 0 // The copy of frames may have less capacity.
	t.path = t.path.Clone()
	return t
}

// Save implements core.Saver.
func (s semaphoreObject) Save() (restore func()) {
	count := s.Count
	return func() { s.Count = count }
}

// Save implements core.Saver, so that the next snapshot finds the process's value. There is nothing to restore here,
// since the scheduler restores the process.
func (processObject) Save() (restore func()) { return func() {} }
