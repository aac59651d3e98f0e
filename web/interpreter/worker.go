//go:build js

// A run. WebAssembly has one thread, and a goroutine runs until it waits, so nothing here needs a lock.

package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"time"

	"lisp15/internal/console"
	"lisp15/internal/core/text"
	"lisp15/internal/host"
	"lisp15/internal/machine"
	"lisp15/internal/session"
)

// The limits, which suit a browser.
const (
	maxDepth      = 200_000
	maxMemory     = 256 << 20
	maxCompared   = 100_000 // events
	maxUnsent     = 1 << 17 // bytes of output
	maxFindings   = 1000
	seedsExplored = 100
	exploredFor   = 5 * time.Second // an item, whose output is kept
	breathEvery   = 100 * time.Millisecond
)

type worker struct {
	console *console.Console
	ctx     context.Context
	cancel  func()
	collect func() // if that is due
	// reference answers for help, which is asked for at each move of the cursor. It is in the dialect of the text that was last checked.
	reference *session.Session

	typed   []string
	waiting bool // for a line
	dropped bool
	news    chan struct{}

	unsent   []*printed
	size     int
	breathed time.Time
	shown    int64 // how many events the page's film has
}

// printed is a stretch of one kind of output.
type printed struct {
	text    []byte
	isError bool
}

func newWorker() *worker {
	w := &worker{news: make(chan struct{}, 1), shown: -1, collect: host.TuneCollector(maxMemory), reference: session.New(session.Options{})}
	w.ctx, w.cancel = context.WithCancel(context.Background())
	return w
}

func (w *worker) config(r request) (c console.Config) {
	c.Mode, _ = console.ParseMode(r.Mode)
	c.Seed, c.MaxDepth, c.MaxMemory, c.Poll = r.Seed, maxDepth, maxMemory, w.poll
	c.Host.Files = tabs(r.Files)
	return c
}

func (w *worker) run(r request) {
	config, files := w.config(r), r.files()
	config.Converse, config.Film, config.Compare = true, true, true
	w.console = console.New(config, console.Host{
		Stdout: stream{w, false}, Stderr: stream{w, true}, Read: w.read, Interactive: true,
		Remember: func(item string) { post(event{Kind: "remember", Text: item}) },
		Width:    func() int { return 72 },
		Load: func(name string) (session.File, error) {
			if i := slices.IndexFunc(files, func(f session.File) bool { return f.Name == name }); i >= 0 {
				return files[i], nil
			}
			return session.File{}, errors.New(name + " is not open: use Open, and then Run")
		},
		Save: func(name, source string, _ bool) error {
			post(event{Kind: "download", File: name, Text: source})
			return nil
		},
	})
	w.console.MaxCompared = maxCompared
	w.console.Diagnosed = w.mark()
	_, run := session.Survey(files)
	if len(run) < len(files) {
		_, _ = io.WriteString(stream{w, false}, "Only "+run[0].Name+" is run, because it loads other files.\n") // a stream cannot fail
	}
	w.console.Run(w.ctx, run...)
	w.report()
	post(event{Kind: "ended"})
}

// mark returns a function that tells the page where the first few errors are.
func (w *worker) mark() func(*machine.Error) {
	left := 100
	return func(err *machine.Error) {
		left--
		if left >= 0 && err.Pos.Line > 0 && !errors.Is(err, context.Canceled) {
			post(event{Kind: "diagnostic", File: err.Pos.File, Line: err.Pos.Line, Col: err.Pos.Col,
				Text: strings.Join(append([]string{strings.TrimSpace(err.Code + " " + err.Message)}, text.Texts(err.Notes)...), "\n")})
		}
	}
}

func (w *worker) explore(r request) {
	config := w.config(r)
	config.Quiet, config.Seed, config.Timeout = true, 0, exploredFor
	host := console.Host{Stdout: stream{w, false}, Read: func(context.Context, string) ([]text.Line, error) { return nil, io.EOF }}
	_, run := session.Survey(r.files())
	_, _ = console.Explore(w.ctx, config, host, run, seedsExplored, func(string) { w.breathe() }) // a stream cannot fail
	w.flush()
	post(event{Kind: "ended"})
}

func (w *worker) read(ctx context.Context, prompt string) ([]text.Line, error) {
	if err := ctx.Err(); err != nil { // a READ that has been stopped must not ask again
		return nil, err
	}
	w.report()
	prompt = cmp.Or(prompt, "read> ") // a terminal's cursor shows that a program waits, but a page has to say so
	post(event{Kind: "prompt", Text: prompt})
	for w.waiting = true; len(w.typed) == 0 && !w.dropped; {
		<-w.news
	}
	w.waiting = false
	if w.dropped {
		w.dropped = false
		return nil, console.ErrDropped
	}
	lines := text.Lines(w.typed[0]+"\n", 1)
	w.typed = w.typed[1:]
	post(event{Kind: "busy"})
	for _, line := range lines {
		post(event{Kind: "echo", Text: prompt + line.Text + "\n"})
		prompt = strings.Repeat(" ", len(prompt))
	}
	return lines, nil
}

func (w *worker) wake() {
	select {
	case w.news <- struct{}{}:
	default:
	}
}

func (w *worker) interrupt() {
	w.typed, w.dropped = nil, w.waiting
	switch {
	case w.waiting:
		w.wake()
	case w.console == nil || !w.console.Interrupt():
		w.cancel()
	}
}

func (w *worker) poll() {
	w.collect()
	w.breathe()
}

// breathe sends the output, and lets the worker receive a message, which it cannot while Go runs.
func (w *worker) breathe() {
	if time.Since(w.breathed) > breathEvery {
		w.flush()
		time.Sleep(time.Millisecond)
		w.breathed = time.Now()
	}
}

// report sends all that is new.
func (w *worker) report() {
	w.flush()
	if comparison, cut := w.console.Comparison(); comparison.Events != w.shown {
		w.shown = comparison.Events
		post(event{Kind: "film", Film: w.console.Film(""), Costs: comparison.Costs(), Text: cut})
	}
}

func (w *worker) flush() {
	for _, p := range w.unsent {
		post(event{Kind: "output", Text: string(p.text), Error: p.isError})
	}
	w.unsent, w.size = nil, 0
}

// stream is the standard output or the standard error.
type stream struct {
	*worker
	isError bool
}

// Write gathers output, so that a loop that prints cannot flood the page with messages.
func (s stream) Write(data []byte) (int, error) {
	if n := len(s.unsent); n == 0 || s.unsent[n-1].isError != s.isError {
		s.unsent = append(s.unsent, &printed{isError: s.isError})
	}
	last := s.unsent[len(s.unsent)-1]
	last.text = append(last.text, data...)
	s.size += len(data)
	if s.size > maxUnsent || len(s.unsent) > 50 {
		s.flush()
		time.Sleep(breathEvery)
	}
	return len(data), nil
}
