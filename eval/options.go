// What a host decides when it makes an interpreter.

package eval

import (
	"io"
	"math"
	"os"
	"time"

	"lisp15/envtree"
	"lisp15/internal/dialect"
	"lisp15/internal/host"
	"lisp15/internal/machine"
	"lisp15/internal/session"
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

// Dialect is LISP 1.5 or a relative. The zero Dialect is LISP 1.5 until a program is plainly in another.
type Dialect string

// The dialects.
const (
	Lisp15  Dialect = "lisp1.5"
	Lisp360 Dialect = "lisp360" // Stanford's
	Maclisp Dialect = "maclisp" // of the PDP-10
)

// NoLimit is the MaxMemory that allows any amount.
const NoLimit = math.MaxInt64

// Options configures an Interpreter. The zero value is ready to use.
type Options struct {
	Mode     Mode
	Seed     uint64 // decides how processes are interleaved
	Pedantic bool   // CAR of an atom is an error

	// MaxDepth is how many calls and PROGs may be in progress. Zero means five million.
	MaxDepth int
	// MaxMemory is how many bytes of live data the interpreter may keep. Zero means 1 GiB.
	// What the host and other interpreters keep does not count.
	MaxMemory int64
	// Timeout is how long one top-level item may run. Zero means for ever.
	Timeout time.Duration

	Input  io.Reader // for READ; nil is empty
	Output io.Writer // for PRINT, and the errors that ERRORSET is asked to show; nil discards
	// Notes gets a line for each remark that is no error, such as that some lines of a program were skipped. Nil discards them.
	Notes io.Writer

	// MaxSteps is how many steps one call of a method may take, with all its items and processes. Zero means any number.
	// A program takes the same number on every machine and in every mode, though a later release may count otherwise.
	MaxSteps int64

	Dialect Dialect
	// Files is the folder that a dialect's OPEN may read and write in. Nil grants none.
	Files *os.Root
	// ReplaceFiles lets OPEN replace a file there that this interpreter did not make.
	// Even then it cannot replace one that it has read, or the one that is Input.
	ReplaceFiles bool
}

func (o Options) forSession(guard *host.Guard) session.Options {
	granted := dialect.Host{HowToGrant: "the host may grant one with Options.Files"}
	if o.Files != nil {
		guard.Input, _ = o.Input.(*os.File)
		granted.Files = &host.Folder{Root: o.Files, Guard: guard, Force: o.ReplaceFiles, Forcing: "Options.ReplaceFiles"}
	}
	return session.Options{Dialect: string(o.Dialect), DialectSetting: `Options.Dialect = "%s"`, Host: granted, Note: o.note, Options: machine.Options{
		Mode: o.Mode, Seed: o.Seed, Pedantic: o.Pedantic, MaxDepth: o.MaxDepth, MaxMemory: o.MaxMemory, Timeout: o.Timeout,
		Settings: machine.Settings{Depth: "Options.MaxDepth", Memory: "Options.MaxMemory", Time: "Options.Timeout", Steps: "Options.MaxSteps"},
		Output:   o.Output, Warn: func(err *machine.Error) {
			if o.Output != nil {
				_, _ = io.WriteString(o.Output, session.Describe(err)) // the next PRINT meets any failure
			}
		},
	}}
}

func (o Options) note(remark string) {
	if o.Notes != nil {
		_, _ = io.WriteString(o.Notes, "note: "+remark+"\n") // a remark is not worth stopping the program for
	}
}
