// Package transcript runs programs for tests, and returns all that they print.
package transcript

import (
	"context"
	"math"
	"strings"

	"lisp15/envtree"
	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/machine"
	"lisp15/internal/session"
	"lisp15/sexpr"
)

// The ways of running a program, none of which may change its answers.
var (
	Modes = []envtree.Mode{envtree.Auto, envtree.Casual, envtree.Continuous, envtree.Deep}
	Tiers = []machine.Tier{machine.WhenHot, machine.Never, machine.AtOnce}
)

// Session prints each value, and each error as its code and message.
type Session struct {
	*session.Session
	session.Silent
	output strings.Builder
}

// New returns a session in LISP 1.5.
func New(o machine.Options) *Session { return NewWith(session.Options{Options: o}) }

// NewWith returns a session with any options.
func NewWith(o session.Options) *Session {
	s := new(Session)
	o.Output = &s.output
	s.Session = session.New(o)
	return s
}

// Value implements session.Observer.
func (s *Session) Value(ctx context.Context, v core.Value) *machine.Error {
	return s.Machine.Show(ctx, v)
}

// Error implements session.Observer.
func (s *Session) Error(err *machine.Error) {
	s.Machine.Output().EndLine()
	s.Machine.Output().Print(strings.TrimSpace("ERROR "+err.Code) + ": " + err.Message + "\n")
}

// Run runs a program, and returns what it printed.
func (s *Session) Run(program string) string { return s.RunUnder(context.Background(), program) }

// RunUnder is Run with a context.
func (s *Session) RunUnder(ctx context.Context, program string) string {
	s.output.Reset()
	(&session.Run{Session: s.Session, Observer: s}).Files(ctx, session.File{Name: "test", Lines: text.Lines(program, 1)})
	s.Machine.Output().Flush()
	return strings.TrimSuffix(s.output.String(), "\n")
}

// Last runs a program, and returns the last line that it printed, without any margin.
func (s *Session) Last(program string) string {
	output := s.Run(program)
	return strings.TrimLeft(output[strings.LastIndexByte(output, '\n')+1:], " ")
}

// Matches compares a last line with what a table expects: see tests/testdata/README.md.
func Matches(got, want string) bool {
	if strings.HasPrefix(got, "ERROR") || strings.HasPrefix(want, "ERROR") {
		code, words, _ := strings.Cut(want, ": ")
		return strings.HasPrefix(got, code+":") && strings.Contains(got, words)
	}
	x, _ := sexpr.ParseNumber(got)
	y, _ := sexpr.ParseNumber(want)
	if x.Kind() == core.KindFloat && y.Kind() == core.KindFloat {
		return math.Abs(x.Float64()-y.Float64()) <= 1e-6*math.Abs(y.Float64())
	}
	return got == want || want == "-"
}
