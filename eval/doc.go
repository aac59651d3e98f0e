// Package eval embeds a LISP 1.5 interpreter in a Go program.
//
// Make an [Interpreter] with [New], give it text with [Interpreter.Eval], and go
// back and forth with [Interpreter.Call] and [Interpreter.Define]. A Lisp program
// can reach nothing of the host's but what is in its [Options] and the functions defined for it.
//
// Interpreters share nothing, so each may run in its own goroutine. One
// interpreter, and the values that belong to it, must be used by one goroutine at a time.
//
// # Where evaluation happens
//
// This package is only the door. To read the evaluator, go in this order:
//
//  1. envtree/baker.go is the environment tree: the figures of Baker's paper, and what runs.
//  2. internal/machine/eval.go and apply.go are the manual's eval and apply. They define the language.
//     The comment on that package leads on through the stack, escapes and processes.
//  3. internal/machine/compile turns what runs often into instructions. internal/machine/step.go says what
//     each means, and fast.go is the inner loop.
//  4. lib has the built-ins, a chapter of the manual to a file.
//  5. internal/session reads a program's items and hands them to the machine.
//
// docs/architecture.md follows one doublet all the way.
package eval
