// Package eval embeds a LISP 1.5 interpreter in a Go program.
//
// Make an [Interpreter] with [New], give it text with [Interpreter.Eval], and go
// back and forth with [Interpreter.Call] and [Interpreter.Define]. A Lisp program
// can reach nothing of the host's but the Input and Output in its [Options] and
// the functions defined for it.
//
// Interpreters share nothing, so each may run in its own goroutine. One
// interpreter, and the values that belong to it, must be used by one goroutine at a time.
package eval

import (
	"context"
	"fmt"
	"io"
	"strings"
	"time"

	"lisp15/envtree"
	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/internal/session"
	"lisp15/internal/text"
)

// Mode says when the root of the environment tree moves. It changes speed, never an answer.
type Mode = envtree.Mode

// The modes.
const (
	Auto       = envtree.Auto       // when moving it costs less than searching
	Casual     = envtree.Casual     // when the program calls SHALLOW
	Continuous = envtree.Continuous // at every change of environment
	Deep       = envtree.Deep       // never
)

// Options configures an Interpreter. The zero value is ready to use.
type Options struct {
	Mode     Mode
	Seed     uint64 // decides how processes are interleaved
	Pedantic bool   // CAR of an atom is an error

	// MaxDepth is how many calls and PROGs may be in progress. Zero means five million.
	MaxDepth int
	// MaxMemory is how many bytes the Go heap may grow by after New. Zero means 1 GiB.
	// The whole process's heap is measured, so leave room for what the host allocates.
	MaxMemory int64
	// Timeout is how long one top-level item may run. Zero means for ever.
	Timeout time.Duration

	Input  io.Reader // for READ; nil is empty
	Output io.Writer // for PRINT, and the errors that ERRORSET is asked to show; nil discards
}

// Interpreter is a LISP 1.5 system.
type Interpreter struct{ m *machine.Machine }

// New returns an interpreter with only the built-in functions.
func New(o Options) *Interpreter {
	if o.Output == nil {
		o.Output = io.Discard
	}
	m := machine.New(machine.Options{
		Mode: o.Mode, Seed: o.Seed, Pedantic: o.Pedantic, MaxDepth: o.MaxDepth, MaxMemory: o.MaxMemory, Timeout: o.Timeout,
		Output: o.Output, Warn: func(err *machine.Error) { _, _ = io.WriteString(o.Output, session.Describe(err)) },
	})
	if o.Input != nil {
		stream := text.NewStream(o.Input)
		m.SetInput(&text.Scanner{File: "input", More: func() []text.Line { return stream.Next(m.Context()) }})
	}
	return &Interpreter{m}
}

// Eval runs a program, in any notation, and returns the value of its last item.
// It stops at the first error. The name stands in positions.
func (in *Interpreter) Eval(ctx context.Context, name, program string) (Value, error) {
	decoded, err := text.Decode([]byte(program))
	if err != nil {
		return Value{}, &Error{Message: err.Error(), Pos: Position{File: name}}
	}
	var last lastItem
	s := session.Session{Machine: in.m, Observer: &last, KeepLast: true}
	s.RunLines(ctx, name, text.Lines(decoded, 1))
	return in.result(ctx, last.value, last.err)
}

type lastItem struct {
	session.Silent
	value core.Value
	err   *machine.Error
}

func (l *lastItem) Value(_ context.Context, v core.Value) *machine.Error {
	l.value = v
	return nil
}

func (l *lastItem) Error(err *machine.Error) bool {
	l.err = err
	return false
}

func (in *Interpreter) result(ctx context.Context, v core.Value, err *machine.Error) (Value, error) {
	if err == nil {
		v, err = in.m.Settle(ctx, v)
	}
	if broken := in.m.OutputError(); err == nil && broken != nil {
		err = &machine.Error{Message: broken.Error(), Cause: broken}
	}
	if err != nil {
		return Value{}, exported(err)
	}
	return Value{v}, nil
}

// EvalValue evaluates a form.
func (in *Interpreter) EvalValue(ctx context.Context, form Value) (Value, error) {
	v, err := in.m.Eval(ctx, form.v, 0)
	return in.result(ctx, v, err)
}

// Call applies a function to arguments. The function is a symbol, a LAMBDA expression or a FUNARG.
func (in *Interpreter) Call(ctx context.Context, fn Value, args ...Value) (Value, error) {
	v, err := in.m.Apply(ctx, fn.v, inner(args))
	return in.result(ctx, v, err)
}

// Func is a Lisp function written in Go. An error that it returns is a Lisp error, which
// ERRORSET can catch and [errors.Is] can find. It may call the interpreter, passing on ctx.
type Func func(ctx context.Context, args []Value) (Value, error)

// Define makes fn the function called name, which is folded to upper case.
// It takes arity arguments, or any number if arity is negative.
func (in *Interpreter) Define(name string, arity int, fn Func) {
	in.m.Define(in.Symbol(name).v, arity, func(ctx context.Context, args []core.Value) (v core.Value, err error) {
		defer func() {
			if trouble := recover(); trouble != nil {
				err = fmt.Errorf("panic: %v", trouble)
			}
		}()
		result, err := fn(ctx, outer(args))
		return result.v, err
	})
}

// Symbol returns the atomic symbol called name, which is folded to upper case as the reader does.
// A symbol belongs to its interpreter, and so does any list that holds one.
func (in *Interpreter) Symbol(name string) Value {
	return Value{in.m.Heap().Intern(strings.ToUpper(name))}
}

// Finish lets the processes that can still run finish. It returns the first
// error in a process that nobody joined, or else one for any left blocked.
func (in *Interpreter) Finish(ctx context.Context) error {
	if errs := in.m.Finish(ctx); len(errs) > 0 {
		return exported(errs[0])
	}
	return nil
}
