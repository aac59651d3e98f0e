// The interpreter, and calls between Go and Lisp.

package eval

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect/source"
	"lisp15/internal/host"
	"lisp15/internal/machine"
	"lisp15/internal/session"
)

// Interpreter is a LISP 1.5 system.
type Interpreter struct {
	s       *session.Session
	options Options
	files   host.Guard
}

// New returns an interpreter with only the built-in functions.
func New(o Options) *Interpreter {
	in := &Interpreter{options: o}
	in.s = session.New(o.forSession(&in.files))
	if o.Input != nil {
		stream := text.NewStream(o.Input, cmp.Or(max(o.MaxMemory, 0), machine.DefaultMaxMemory))
		in.s.Machine.SetInput(&text.Scanner{File: "input", More: func() []text.Line {
			lines := stream.Next(in.s.Machine.Context())
			if in.s.Dialect().IsOneStream {
				return in.s.Cards(lines)
			}
			return lines
		}})
	}
	return in
}

// begin starts a call from the host afresh, unless Lisp has called the host.
func (in *Interpreter) begin() {
	if !in.s.Machine.Running() {
		in.s.Machine.Allow(cmp.Or(max(in.options.MaxSteps, 0), math.MaxInt64))
		in.s.Machine.Output().Retry()
	}
}

// longList is how many cells a call must make for its value to be worth remembering as the interpreter's own.
const longList = 64

// do makes a call from the host, which gives the interpreter the given values.
func (in *Interpreter) do(ctx context.Context, given []Value, call func() (core.Value, *machine.Error)) (_ Value, err error) {
	defer func() {
		if trouble := recover(); trouble != nil {
			err = exported(machine.Internal(trouble))
		}
	}()
	if err := in.check(given...); err != nil {
		return Value{}, err
	}
	in.begin()
	defer in.s.Heed() // the host is given any error
	before := in.s.Machine.Heap().Conses()
	v, failure := call()
	if in.s.Machine.Heap().Conses()-before > longList {
		in.s.Machine.Heap().Vouch(v)
	}
	return in.result(ctx, v, failure)
}

func (in *Interpreter) result(ctx context.Context, v core.Value, err *machine.Error) (Value, error) {
	if err != nil && errors.Is(err, machine.ErrEnded) && !in.s.Machine.Running() { // a program that is still running has yet to stop
		in.s.CutShort()
		v, err = core.Nil, nil
	}
	if err == nil {
		v, err = in.s.Machine.Settle(ctx, v)
	}
	if broken := in.s.Machine.Output().Err(); err == nil && broken != nil {
		err = &machine.Error{Message: broken.Error(), Cause: broken}
	}
	if err != nil {
		in.s.CutShort()
		return Value{}, exported(in.s.Adviser.Explain(err, source.Item{}))
	}
	return Value{v}, nil
}

// check refuses a value that is another interpreter's, and an interpreter that could not be made as it was asked for.
func (in *Interpreter) check(values ...Value) error {
	if d := string(in.options.Dialect); d != "" && !slices.Contains(session.Dialects(), d) {
		return &Error{Message: fmt.Sprintf("there is no dialect %q: choose from %s", d, strings.Join(session.Dialects(), ", "))}
	}
	for _, v := range values {
		if stranger := in.s.Machine.Heap().Stranger(v.v); !stranger.IsNil() {
			return &Error{Message: machine.Brief(stranger).String() + " belongs to another interpreter"}
		}
	}
	return nil
}

// EvalValue evaluates a form.
func (in *Interpreter) EvalValue(ctx context.Context, form Value) (Value, error) {
	return in.do(ctx, []Value{form}, func() (core.Value, *machine.Error) { return in.s.Machine.Eval(ctx, form.v, 0) })
}

// Call applies a function to arguments. The function is a symbol, a LAMBDA expression or a FUNARG.
func (in *Interpreter) Call(ctx context.Context, fn Value, args ...Value) (Value, error) {
	return in.do(ctx, append([]Value{fn}, args...), func() (core.Value, *machine.Error) { return in.s.Machine.Apply(ctx, fn.v, inner(args)) })
}

// Finish lets the processes that can still run finish, and closes any files that the program has left open.
// It returns the first error in a process that nobody joined, or else one for any left blocked.
func (in *Interpreter) Finish(ctx context.Context) error {
	_, err := in.do(ctx, nil, func() (core.Value, *machine.Error) {
		errs := in.s.Machine.Finish(ctx)
		if errs != nil {
			in.s.CutShort()
		}
		if err := in.s.CloseFiles(ctx); err != nil {
			errs = append(errs, &machine.Error{Message: err.Error(), Cause: err})
		}
		return core.Nil, cmp.Or(errs...)
	})
	return err
}

// Func is a Lisp function written in Go. An error that it returns is a Lisp error, which
// ERRORSET can catch and [errors.Is] can find. It may call the interpreter, passing on ctx.
type Func func(ctx context.Context, args []Value) (Value, error)

// Define makes fn the function called name, which is folded to upper case.
// It takes arity arguments, or any number if arity is negative.
func (in *Interpreter) Define(name string, arity int, fn Func) {
	in.s.Machine.Define(in.symbol(name), arity, func(ctx context.Context, args []core.Value) (v core.Value, err error) {
		defer func() {
			if trouble := recover(); trouble != nil {
				err = fmt.Errorf("panic: %v", trouble)
			}
		}()
		result, err := fn(ctx, outer(args))
		if err == nil {
			err = in.check(result)
		}
		return result.v, err
	})
}

// Symbol returns the atomic symbol called name, which is folded to upper case as the reader does.
// A symbol belongs to its interpreter, and so does any list that holds one. To give it to another is an error.
func (in *Interpreter) Symbol(name string) Value { return in.Intern(strings.ToUpper(name)) }

// Intern is Symbol, but keeps the case of name. A program writes such a symbol as $$"name".
func (in *Interpreter) Intern(name string) Value { return Value{in.s.Machine.Heap().Intern(name)} }

func (in *Interpreter) symbol(name string) *core.Symbol {
	return in.s.Machine.Heap().SymbolOf(in.Symbol(name).v)
}

// Format returns v as the interpreter's dialect prints it, cut short if it is vast. [Value.String] always prints as LISP 1.5 does.
func (in *Interpreter) Format(v Value) string { return in.s.Machine.Abridged(v.v, longestText) }

// Bool returns what a predicate would: *T*, or T in a dialect that has that for truth; or NIL.
func (in *Interpreter) Bool(b bool) Value { return Value{in.s.Machine.Truth(b)} }

// Get returns the value that the variable or constant name has at top level, if it has one. The name is folded.
func (in *Interpreter) Get(name string) (Value, bool) {
	v, ok := in.s.Machine.TopLevel(in.symbol(name))
	return Value{v}, ok
}

// Set gives the variable name a value at top level. The name is folded. A constant, such as T, cannot be set.
func (in *Interpreter) Set(name string, v Value) error {
	s := in.symbol(name)
	if in.s.Machine.Meaning(s).Apval.IsCons() {
		return &Error{Message: s.Name + " is a constant"}
	}
	err := in.check(v)
	if err == nil {
		in.s.Machine.SetTopLevel(s, v.v)
	}
	return err
}
