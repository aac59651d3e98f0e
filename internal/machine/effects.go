// Telling a built-in whether the program is only cleaning up after an error.

package machine

// Escaping returns the error for which the running process is in a postlude, or nil.
// It leaves out those that programs use to end a loop: ERR, or the end of a file, when an ERRORSET is going to catch it.
func (c *Call) Escaping() *Error {
	if !c.hadPostlude {
		return nil
	}
	for f := range c.callers {
		if f.in != points[afterPostlude] {
			continue
		}
		e := f.values[len(f.values)-1].Host().(*escape)
		if e.err != nil && !e.endsLoop() {
			return e.err
		}
	}
	return nil
}

func (e *escape) endsLoop() bool {
	const endOfInput = "R4"
	return e.guard != nil && (e.err.Code == endOfInput || e.err.Signalled && e.guard.Quiet)
}
