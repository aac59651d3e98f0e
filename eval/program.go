// Programs as text: running one, running it an item at a time, and only reading it.

package eval

import (
	"context"
	"iter"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
	"lisp15/internal/session"
)

// Eval runs a program, in any notation, and returns the value of its last item.
// It stops at the first error. The name stands in positions.
func (in *Interpreter) Eval(ctx context.Context, name, program string) (Value, error) {
	return in.do(ctx, nil, func() (last core.Value, failure *machine.Error) {
		in.run(ctx, name, program, func(_ source.Item, v core.Value, err *machine.Error) bool {
			last, failure = v, err
			return err == nil
		})
		return last, failure
	})
}

// Item is a doublet, a form or an M-expression that has been run.
type Item struct {
	Pos   Position
	Text  string // as it was written
	Value Value  // NIL after an error
}

// Items runs a program, and yields each item with its value or its error. It goes on after an error, unless that is
// the end of ctx. Leaving the loop leaves the rest unrun. For MaxSteps, each item counts as a call.
func (in *Interpreter) Items(ctx context.Context, name, program string) iter.Seq2[Item, error] {
	return func(yield func(Item, error) bool) {
		yielding, wanted := false, true
		defer func() {
			if yielding { // the panic, if there is one, is the host's
				return
			}
			if trouble := recover(); trouble != nil && wanted {
				yield(Item{}, exported(machine.Internal(trouble)))
			}
		}()
		if err := in.check(); err != nil {
			yielding = true
			yield(Item{}, err)
			return
		}
		in.begin()
		defer in.s.Heed() // the host has been given every error
		in.run(ctx, name, program, func(item source.Item, v core.Value, failure *machine.Error) bool {
			value, err := in.result(ctx, v, failure)
			yielding = true
			wanted = yield(Item{Position(in.s.Machine.Heap().Unpack(item.At)), item.Text(), value}, err)
			yielding = false
			in.begin()
			return wanted
		})
	}
}

// run calls each on every item of a program that it runs, until that returns false.
func (in *Interpreter) run(ctx context.Context, name, program string, each func(source.Item, core.Value, *machine.Error) bool) {
	lines, err := in.lines(name, program)
	if err != nil {
		each(source.Item{}, core.Nil, err)
		return
	}
	o := &observer{each: each}
	o.run = session.Run{Session: in.s, Observer: o, KeepLast: true}
	o.run.Files(ctx, session.File{Name: name, Lines: lines})
}

func (in *Interpreter) lines(name, program string) ([]text.Line, *machine.Error) {
	in.s.Machine.ForgetPositions()
	lines, err := text.Decode([]byte(program), 1)
	if err != nil {
		return nil, &machine.Error{Message: err.Error(), Pos: core.Position{File: name}}
	}
	return lines, nil
}

type observer struct {
	session.Silent
	run     session.Run
	item    source.Item
	each    func(source.Item, core.Value, *machine.Error) bool
	stopped bool
}

func (o *observer) Item(item source.Item) bool {
	o.item = item
	return false
}

func (o *observer) Value(_ context.Context, v core.Value) *machine.Error {
	o.tell(v, nil)
	return nil
}

func (o *observer) Error(err *machine.Error) { o.tell(core.Nil, err) }

func (o *observer) tell(v core.Value, err *machine.Error) {
	o.stopped = o.stopped || !o.each(o.item, v, err)
	o.run.Halted, o.item = o.run.Halted || o.stopped, source.Item{}
}

// Parse reads a program without running it, and returns its items as forms for [Interpreter.EvalValue].
// A doublet becomes (EVALQUOTE fn arguments), and the monitor cards and data of a deck are left out.
// It stops at the first syntax error, which is [ErrUnfinished] if more text could mend it.
func (in *Interpreter) Parse(ctx context.Context, name, program string) (forms []Value, err error) {
	_, err = in.do(ctx, nil, func() (core.Value, *machine.Error) {
		lines, failure := in.lines(name, program)
		for item, err := range in.s.Parse(ctx, session.File{Name: name, Lines: lines}) {
			if err != nil {
				return core.Nil, in.s.Adviser.Explain(err, item)
			} else if item.Syntax == source.Doublets {
				item.Form = core.List(in.Symbol("EVALQUOTE").v, item.Form.Car(), item.Form.Cdr())
				item.Form.Cell().Pos = item.At
			}
			forms = append(forms, Value{item.Form})
		}
		return core.Nil, failure
	})
	return forms, err
}
