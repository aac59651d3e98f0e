// Package eval embeds a LISP 1.5 interpreter in a Go program.
//
// Make an [Interpreter] with [New], and give it a program with [Interpreter.Eval].
// [Interpreter.Call] calls a Lisp function from Go, and [Interpreter.Define] lets Lisp
// call a Go function. A Lisp program can reach only those functions, and what you
// put in its [Options].
//
// Interpreters share nothing, so each may run in its own goroutine. One
// interpreter, and the values that belong to it, must be used by one goroutine at a time.
//
// # Where evaluation happens
//
// The evaluator is not in this package. To study it, read these in order:
//
//  1. envtree/baker.go is the environment tree, which follows the figures of Baker's paper.
//  2. internal/machine/eval.go and apply.go are the manual's eval and apply. They define the language.
//     That package's comment says where to read about the stack, escapes and processes.
//  3. internal/machine/compile turns code that runs often into instructions. internal/machine/step.go
//     defines each instruction, and fast.go is the inner loop.
//  4. lib has the built-ins, with one file for each group.
//  5. internal/session reads a program's items and hands them to the machine.
//
// docs/architecture.md follows one call through all of these.
package eval
