//go:build js

// Command interpreter is the console in a web worker. A worker makes at most one run, and answers questions meanwhile.
// It talks to the page in JSON: page/protocol.ts has the same messages.
package main

import (
	"context"
	"encoding/json"
	"strings"
	"syscall/js"

	"lisp15/internal/console"
	"lisp15/internal/core/text"
	"lisp15/internal/session"
	"lisp15/internal/watch/film"
	"lisp15/internal/watch/replay"
)

type file struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

type request struct {
	Kind  string
	ID    int
	Files []file
	Mode  string
	Seed  uint64
	Text  string
	Bytes []byte
}

type finding struct {
	File    string `json:"file"`
	Line    int    `json:"line"`
	Col     int    `json:"col"`
	Length  int    `json:"length"`
	Message string `json:"message"`
}

type event struct {
	Kind  string        `json:"kind"`
	ID    int           `json:"id,omitzero"`
	Text  string        `json:"text"`
	Error bool          `json:"error"`
	File  string        `json:"file,omitzero"`
	Line  int           `json:"line,omitzero"`
	Col   int           `json:"col,omitzero"`
	Film  *film.Film    `json:"film,omitzero"`
	Costs []replay.Cost `json:"costs,omitzero"`

	Findings []finding `json:"findings,omitzero"`
}

func post(e event) {
	data, _ := json.Marshal(e) // an event has nothing that JSON lacks
	js.Global().Call("postMessage", string(data))
}

func main() {
	requests := make(chan request, 1<<12)
	js.Global().Set("receive", js.FuncOf(func(_ js.Value, args []js.Value) any {
		var r request
		if json.Unmarshal([]byte(args[0].String()), &r) == nil {
			requests <- r
		}
		return nil
	}))
	w := newWorker()
	stopChecking := func() {} // only the newest text matters
	for r := range requests {
		switch r.Kind {
		case "run":
			go w.run(r)
		case "explore":
			go w.explore(r)
		case "line":
			w.typed = append(w.typed, r.Text)
			w.wake()
		case "interrupt":
			w.interrupt()
		case "check":
			stopChecking()
			ctx, stop := context.WithCancel(context.Background())
			stopChecking = stop
			go w.check(ctx, r)
		default:
			go func() {
				answer, failed := w.answer(r)
				post(event{Kind: "answer", ID: r.ID, Text: answer, Error: failed})
			}()
		}
	}
}

func (r request) files() (files []session.File) {
	for _, f := range r.Files {
		files = append(files, session.File{Name: f.Name, Lines: text.Lines(f.Text, 1)})
	}
	return files
}

// check answers with the first few likely slips. It polls as a run does, so other questions need not wait for it.
func (w *worker) check(ctx context.Context, r request) {
	dialect, _ := session.Survey(r.files())
	w.reference.Speak(dialect)
	findings, err := console.Check(ctx, w.config(r).Options, r.files())
	answer := event{Kind: "answer", ID: r.ID, Error: err != nil}
	for _, f := range findings[:min(len(findings), maxFindings)] {
		answer.Findings = append(answer.Findings, finding{f.Pos.File, f.Pos.Line, f.Pos.Col, f.Length, f.Message()})
	}
	post(answer)
}

func (w *worker) answer(r request) (answer string, failed bool) {
	switch r.Kind {
	case "help":
		if entry, found := w.reference.Help(strings.ToUpper(r.Text)); found {
			return entry.Call + "\n" + entry.Text, false
		}
	case "complete":
		if w.console != nil {
			return strings.Join(w.console.Complete(r.Text), " "), false
		}
	case "decode":
		lines, err := text.Decode(r.Bytes, 1)
		if err != nil {
			return err.Error(), true
		}
		return session.ForEditor(lines), false
	case "order":
		var names []string
		for _, f := range session.Order(r.files()) {
			names = append(names, f.Name)
		}
		return strings.Join(names, "/"), false
	case "translate":
		translation, errs := console.Translate(context.Background(), w.config(r).Options, r.files(), r.Text == "mexpr")
		if len(errs) > 0 {
			return session.Describe(errs[0]), true
		}
		return translation, false
	}
	return "", false
}
