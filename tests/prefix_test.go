package tests

import (
	"context"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"lisp15/eval"
	"lisp15/internal/console"
	"lisp15/internal/core/text"
	"lisp15/internal/session"
	"lisp15/internal/testing/seeded"
)

var withinAWord = regexp.MustCompile(`\w\w|\s `)

// stub makes an example's calls brief, since it is the reading that is on trial.
var stub = eval.Options{MaxSteps: 200}

// waysIn each take some text, and return all that is said about it.
var waysIn = map[string]func(program string) string{
	"a file": func(program string) string { return converse(false, program, "") },
	"a pipe": func(program string) string { return converse(false, "", program) },
	"typed":  func(program string) string { return converse(true, "", program) },
	"translation": func(program string) (said string) {
		_, errs := console.Translate(context.Background(), session.Options{}, []session.File{{Lines: text.Lines(program, 1)}}, len(program)%2 == 0)
		for _, err := range errs {
			said += err.Error()
		}
		return said
	},
	"eval": func(program string) (said string) {
		for _, err := range eval.New(stub).Items(context.Background(), "", program) {
			if err != nil {
				said += err.Error()
			}
		}
		return said
	},
}

func converse(interactive bool, file, input string) string {
	var said strings.Builder
	lines, end := text.Lines(input, 1), io.EOF
	if interactive {
		end = console.ErrDropped
	}
	config := console.Config{Converse: true}
	config.MaxSteps = stub.MaxSteps
	c := console.New(config, console.Host{Stdout: io.Discard, Stderr: &said, Interactive: interactive,
		Read: func(context.Context, string) (next []text.Line, err error) {
			if len(lines) == 0 {
				err, end = end, io.EOF
				return nil, err
			}
			next, lines = lines[:1:1], lines[1:]
			return next, nil
		}})
	c.Run(context.Background(), session.File{Lines: text.Lines(file, 1)})
	return said.String()
}

func TestEveryPrefixOfEveryExample(t *testing.T) {
	if testing.Short() {
		t.Skip("-short leaves out the prefixes")
	}
	for _, path := range glob(t, "../examples/*") {
		t.Run(path, func(t *testing.T) {
			t.Parallel()
			program, stride := contents(t, path), 37 // each error is put to the checker, which takes milliseconds
			if seeded.Thorough() {
				stride = 1
			}
			ways := slices.Sorted(maps.Keys(waysIn))
			for end := 0; end < len(program); end += stride {
				if line := program[strings.LastIndex(program[:end], "\n")+1 : end]; len(line) > 2 && strings.ContainsAny(line[:1], ";#/") {
					continue // more of a comment
				}
				if !seeded.Thorough() && end > 0 && withinAWord.MatchString(program[end-1:end+1]) {
					continue
				}
				way := ways[end%len(ways)]
				if said := waysIn[way](program[:end]); strings.Contains(said, "internal error") {
					t.Fatalf("%s, %d bytes: %s", way, end, said)
				}
			}
		})
	}
}
