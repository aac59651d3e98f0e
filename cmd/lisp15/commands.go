// The REPL's commands.

package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/help"
	"lisp15/internal/machine"
	"lisp15/internal/text"
	"lisp15/sexpr"
	"lisp15/sexpr/mexpr"
)

type replCommand struct {
	name, argument, purpose string
	do                      func(r *repl, ctx context.Context, argument string) error
}

func commands() []replCommand {
	return []replCommand{
		{":help", "[NAME]", "this list, or what a built-in does", (*repl).help},
		{":load", "FILE", "run a file, and keep its definitions", (*repl).load},
		{":save", "FILE", "write all definitions as source that loads again", (*repl).save},
		{":show", "NAME [mexpr]", "show a definition as an S- or M-expression", (*repl).show},
		{":binding", "[MODE]", "show or set the mode: auto, casual, continuous, deep", (*repl).binding},
		{":tree", "", "draw the environment tree", func(r *repl, _ context.Context, _ string) error {
			r.DrawTree()
			return nil
		}},
		{":stats", "", "count look-ups, links and conses so far", func(r *repl, _ context.Context, _ string) error {
			r.printStats(r.stdout)
			return nil
		}},
		{":time", "[ITEM]", "time an item; alone, start or stop timing every item", (*repl).time},
		{":quit", "", "leave", func(r *repl, _ context.Context, _ string) error {
			r.quit = true
			return nil
		}},
	}
}

func (r *repl) command(ctx context.Context, line string) {
	name, argument, _ := strings.Cut(strings.TrimSpace(line), " ")
	argument = strings.TrimSpace(argument)
	at := r.scanner.Position(text.Place{Line: r.scanner.Line})
	err := fmt.Errorf("there is no command %s: :help lists them", name)
	r.EndLine()
	r.Flush()
	for _, c := range commands() {
		if !strings.EqualFold(c.name, name) && (name != ":q" || c.name != ":quit") {
			continue
		}
		if err = fmt.Errorf("expected %s %s", c.name, c.argument); argument != "" || c.argument == "" || c.argument[0] == '[' {
			err = c.do(r, ctx, argument)
		}
	}
	if err != nil {
		r.Report(&machine.Error{Message: err.Error(), Pos: at})
	}
}

func (r *repl) help(_ context.Context, name string) error {
	if name == "" {
		fmt.Fprint(r.stdout, "Type a doublet, CONS (A B); a form, (CONS 'A 'B); or an M-expression, cons[A;B].\n\n")
		for _, c := range commands() {
			fmt.Fprintf(r.stdout, "  %-20s%s\n", c.name+" "+c.argument, c.purpose)
		}
		fmt.Fprint(r.stdout, "\nTab completes, Ctrl-R searches the history, Ctrl-C stops, Ctrl-D leaves.\n")
		return nil
	}
	entry, ok := help.Find(strings.ToUpper(name))
	if !ok {
		return fmt.Errorf("%s is not built in: :show displays a definition of your own", strings.ToUpper(name))
	}
	fmt.Fprint(r.stdout, entry.Format(r.width()))
	return nil
}

func (r *repl) load(ctx context.Context, file string) error {
	p, err := input{name: strings.Trim(file, `"'`)}.read()
	if err == nil {
		r.watcher.addSource(p.name, p.lines)
		r.KeepLast = true
		r.RunLines(ctx, p.name, p.lines)
	}
	return err
}

func (r *repl) save(_ context.Context, file string) error {
	var source strings.Builder
	var lost []string
	saved := 0
	for _, s := range r.Symbols() {
		forms, whole := r.Definitions(s)
		for _, form := range forms {
			source.WriteString(sexpr.Pretty(form, 0, translatedWidth, sexpr.Spell) + "\n\n")
		}
		if saved += len(forms); !whole {
			lost = append(lost, s.Name)
		}
	}
	file = strings.Trim(file, `"'`)
	if err := writeText(file, source.String()); err != nil {
		return err
	}
	if fmt.Fprintf(r.stdout, "saved %s in %s\n", text.Plural(saved, "definition"), file); len(lost) > 0 {
		return errors.New("arrays, processes and circular lists cannot be written, so these were left out: " + strings.Join(lost, " "))
	}
	return nil
}

func (r *repl) show(_ context.Context, argument string) error {
	name, notation, _ := strings.Cut(strings.ToUpper(argument), " ")
	if notation = strings.TrimSpace(notation); notation != "" && notation != "MEXPR" && notation != "SEXPR" {
		return errors.New("the notation is sexpr or mexpr")
	}
	var forms []core.Value
	if s := r.Heap().Find(name); s != nil {
		forms, _ = r.Definitions(s)
	}
	if _, builtin := help.Find(name); len(forms) == 0 && builtin {
		return fmt.Errorf("%s is built in: try :help %[1]s", name)
	} else if len(forms) == 0 {
		return fmt.Errorf("%s has no definition that can be shown", name)
	}
	for _, form := range forms {
		if notation != "MEXPR" {
			fmt.Fprintln(r.stdout, sexpr.Pretty(form, 0, r.width(), sexpr.Spell))
			continue
		}
		fmt.Fprintln(r.stdout, mexpr.Format(form, r.width(), func(name string) bool {
			return r.Heap().Find(name) != nil && r.IsFunction(r.Heap().Find(name))
		}))
	}
	return nil
}

func (r *repl) binding(_ context.Context, name string) error {
	if name != "" {
		mode, err := parseMode(name)
		if err != nil {
			return err
		}
		r.Tree().SetMode(mode)
	}
	fmt.Fprintln(r.stdout, "binding is", r.Tree().Mode())
	return nil
}

func (r *repl) time(_ context.Context, item string) error {
	if item == "" {
		r.timing = !r.timing
		fmt.Fprintln(r.stdout, "timing is", map[bool]string{true: "on", false: "off"}[r.timing])
		return nil
	}
	// The item is read as any other, so it may go on over further lines.
	s := r.scanner
	before := s.Lines[s.Line].Text[:strings.LastIndex(s.Lines[s.Line].Text, item)]
	s.Place = text.Place{Line: s.Line}
	s.Accept(before)
	r.timeNext = true
	return nil
}
