// Package tests holds the tests of lisp15 as a whole: conformance tables, scripts,
// properties, the docs' examples, and benchmarks.
package tests
