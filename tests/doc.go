// Package tests tests lisp15 as a whole. It runs the tables and scripts in testdata, the examples
// in the docs, random programs, and the REPL on a terminal. It also has the benchmarks.
package tests
