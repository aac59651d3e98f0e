// Showing the values and the errors of a run.

package console

import (
	"context"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
	"lisp15/internal/session"
	"lisp15/sexpr"
)

// observer is the session.Observer of a console, unless the run is shown as a listing.
type observer struct {
	session.Silent
	console *Console
}

// Item implements session.Observer.
func (o observer) Item(item source.Item) (echoed bool) {
	o.console.item = item
	return false
}

// Value implements session.Observer. For a person, a value that is long but not vast is indented.
func (o observer) Value(ctx context.Context, v core.Value) *machine.Error {
	c := o.console
	const vast = 1 << 16
	c.noteDefinitions()
	if c.config.Quiet || c.hushed {
		return nil
	}
	if c.host.Interactive && c.conversed {
		if flat := c.machine.Abridged(v, vast); len(flat) > c.width() && len(flat) <= vast && !strings.Contains(flat, "#<") {
			c.print(sexpr.Pretty(v, 0, c.width(), c.machine.Text, c.session.Shapes()) + "\n")
			return nil
		}
	}
	return c.machine.Show(ctx, v)
}

// Error implements session.Observer.
func (o observer) Error(err *machine.Error) {
	c := o.console
	if err.Scene != nil || err.Backtrace != nil {
		c.lastError = err
	}
	c.filmError(err)
	c.remark(session.Describe(err))
	if c.Diagnosed != nil {
		c.Diagnosed(err)
	}
}
