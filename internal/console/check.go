// Checking files, or the definitions in the REPL, without running anything.

package console

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
	"lisp15/internal/session"
	"lisp15/internal/session/check"
)

// Check returns the likely slips in files, which make one program, in their order.
// It fails only if a limit is met or ctx ends. Of the options, the dialect and the syntax matter most.
func Check(ctx context.Context, o session.Options, files []session.File) ([]check.Finding, *machine.Error) {
	names := newForecast(session.New(o))
	var packets [][]source.Item
	var kept int64 // bytes, which no census sees
	count := 0     // how many items all the packets have so far
	for _, file := range files {
		for _, reader := range names.packets(file, o.Syntax) {
			var items []source.Item
			for item, err := range names.session.Items(ctx, reader) {
				if err != nil && item.Err == nil {
					return nil, err
				} else if err == nil {
					names.note(item)
				}
				if item.Syntax != source.Mexpr {
					item.Form = core.Nil // the checker reads the text again
				}
				items = append(items, item)
				kept += bytesOf(item)
				count++
				if count%1024 != 0 {
					continue
				}
				if err := names.machine.Limited(ctx, func(func(int)) { names.machine.Reserve(kept) }); err != nil {
					return nil, err
				}
			}
			packets = append(packets, items)
		}
	}
	return checking(ctx, names.session, func(k check.Checker) []check.Finding {
		k.Reserve = func(bytes int64) { names.machine.Reserve(kept + bytes) }
		return k.Program(packets)
	})
}

// bytesOf returns about how much memory an item takes while it waits to be checked.
func bytesOf(item source.Item) int64 {
	const plain, withError = 250, 1000
	if item.Err != nil {
		return withError
	}
	return plain
}

// checking uses the session's checker, under its limits.
func checking(ctx context.Context, s *session.Session, use func(check.Checker) []check.Finding) (findings []check.Finding, err *machine.Error) {
	k := s.Adviser.Checker()
	err = s.Machine.Limited(ctx, func(spend func(int)) {
		k.Spend, k.Reserve = spend, s.Machine.Reserve
		findings = use(k)
	})
	return findings, err
}

// Warnings returns findings as they are shown, each with its line from files.
func Warnings(findings []check.Finding, files []session.File) string {
	sources := sources{}
	for _, f := range files {
		sources[f.Name] = nil
		sources.add(f.Name, f.Lines)
	}
	return sources.warnings(findings)
}

// sources has the lines of each file, from 1.
type sources map[string][]string

func (s sources) add(file string, lines []text.Line) {
	for line := range strings.Lines(text.Join(lines)) {
		s[file] = append(s[file], strings.TrimSuffix(line, "\n"))
	}
}

func (s sources) warnings(findings []check.Finding) string {
	var b strings.Builder
	var line []rune // of the finding before, since one long line may have many
	for i, f := range findings {
		if f.Pos.Line > 0 {
			fmt.Fprintf(&b, "%v: ", f.Pos)
		}
		fmt.Fprintf(&b, "warning: %s\n", f.Message())
		if lines := s[f.Pos.File]; f.Pos.Line > 0 && f.Pos.Line <= len(lines) {
			if i == 0 || findings[i-1].Pos.Line != f.Pos.Line || findings[i-1].Pos.File != f.Pos.File {
				line = []rune(strings.TrimRight(lines[f.Pos.Line-1], " "))
			}
			for _, shown := range text.Point(line, f.Pos.Col) {
				fmt.Fprintf(&b, "  %s\n", shown.Text)
			}
		}
	}
	return b.String()
}

// check is :check.
func (c *Console) check(string) error {
	findings, err := checking(c.ctx, c.session, func(k check.Checker) []check.Finding { return k.Definitions(c.machine.Heap().SortedSymbols()) })
	if err != nil {
		return errors.New(err.Message)
	}
	c.print(c.sources.warnings(findings) + text.Plural(len(findings), "finding") + "\n")
	return nil
}
