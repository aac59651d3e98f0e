// The REPL's commands.

package console

import (
	"errors"
	"fmt"
	"strings"

	"lisp15/envtree"
	"lisp15/internal/core/text"
	"lisp15/internal/machine"
	"lisp15/internal/session"
	"lisp15/internal/watch/picture"
)

type command struct {
	name, argument, purpose string
	do                      func(c *Console, argument string) error
}

func commands() []command {
	return []command{
		{":help", "[WORD]", "this list; or explain a name, or search for a word", (*Console).help},
		{":load", "[-q] FILE", "run a file and keep its definitions; -q shows no values", (*Console).load},
		{":save", "FILE", "write all definitions as source that loads again", func(c *Console, file string) error { return c.save(file, false) }},
		{":save!", "FILE", "the same, even over a file of another kind", func(c *Console, file string) error { return c.save(file, true) }},
		{":show", "NAME [mexpr]", "show a definition as an S- or M-expression", (*Console).show},
		{":edit", "[NAME]", "edit a definition or the last item, and run it", (*Console).edit},
		{":check", "", "look for slips in all the definitions", (*Console).check},
		{":binding", "[MODE]", "show or set the mode: auto, casual, continuous, deep", (*Console).binding},
		{":dialect", "[NAME]", "show or set the dialect: " + strings.Join(session.Dialects(), ", "), (*Console).dialect},
		{":tree", "", "draw the environment tree", (*Console).tree},
		{":stats", "", "count look-ups, links and conses so far", func(c *Console, _ string) error {
			c.print(c.Stats())
			return nil
		}},
		{":time", "[ITEM]", "time an item; alone, start or stop timing every item", (*Console).time},
		{":debug", "", "stand where the last error happened", (*Console).debug},
		{":where", "", "show the calls in progress there, with their variables", (*Console).where},
		{":up", "[N]", "move to the caller", func(c *Console, n string) error { return c.move(n, 1) }},
		{":down", "[N]", "move back to what it called", func(c *Console, n string) error { return c.move(n, -1) }},
		{":top", "", "leave the debugger, and abandon a paused program", (*Console).top},
		{":break", "[NAME]", "pause on entry to a function; alone, list those", (*Console).setBreak},
		{":unbreak", "[NAME]", "stop doing so; alone, for all", (*Console).unbreak},
		{":step", "[ITEM]", "go on to the next form; or start stepping an item", (*Console).step},
		{":next", "", "go on until this form has its value", func(c *Console, _ string) error { return c.resume(machine.StepOver) }},
		{":finish", "", "go on until this call returns, and show its value", func(c *Console, _ string) error { return c.resume(machine.StepOut) }},
		{":continue", "", "let the paused program run", func(c *Console, _ string) error { return c.resume(machine.Continue) }},
		{":quit", "", "leave", func(c *Console, _ string) error {
			c.quit = true
			return nil
		}},
	}
}

// abbreviations are for what is typed over and over.
var abbreviations = map[string]string{":q": ":quit", ":s": ":step", ":n": ":next", ":f": ":finish", ":c": ":continue"}

func (c *Console) command(line string) {
	name := strings.Fields(line)[0]
	argument := strings.TrimSpace(line[len(name):])
	at := c.scanner.Position(text.Place{Line: c.scanner.Line})
	err := fmt.Errorf("there is no command %s: :help lists them", name)
	for _, command := range commands() {
		switch {
		case !strings.EqualFold(command.name, name) && abbreviations[name] != command.name:
		case argument == "" && command.argument != "" && !strings.HasSuffix(command.argument, "]") || argument == "" && command.name == ":show":
			err = fmt.Errorf("expected %s %s", command.name, command.argument)
		default:
			err = command.do(c, argument)
		}
	}
	if err != nil {
		c.newRun().Report(&machine.Error{Message: err.Error(), Pos: at})
	}
}

var errNoFiles = errors.New("there are no files here")

func (c *Console) load(argument string) error {
	if c.host.Load == nil {
		return errNoFiles
	}
	defer func(outer bool) { c.hushed = outer }(c.hushed)
	name, quiet := strings.CutPrefix(argument, "-q ")
	file, err := c.host.Load(unquoted(name))
	if err == nil {
		c.hushed = c.hushed || quiet
		c.runFiles(c.ctx, true, file)
		c.reader = c.session.Reader(c.scanner) // a dialect's cards have gone into the input
	}
	return err
}

func unquoted(name string) string { return strings.Trim(name, ` "'`) }

// ParseMode returns the mode with the given name.
func ParseMode(name string) (envtree.Mode, error) {
	return OneOf(envtree.Auto, envtree.Casual, envtree.Continuous, envtree.Deep)(name)
}

// OneOf returns a function that finds the choice that prints as the given name.
func OneOf[T any](choices ...T) func(string) (T, error) {
	return func(name string) (none T, _ error) {
		var names []string
		for _, choice := range choices {
			if strings.EqualFold(name, fmt.Sprint(choice)) {
				return choice, nil
			}
			names = append(names, fmt.Sprint(choice))
		}
		return none, errors.New("choose from " + strings.Join(names, ", "))
	}
}

// ParseDialect returns the dialect that name is a spelling of, or "" for auto.
func ParseDialect(name string) (string, error) {
	bare := strings.NewReplacer("/", "", " ", "", "-", "", ".", "")
	for _, d := range session.Dialects() {
		if strings.EqualFold(bare.Replace(name), bare.Replace(d)) {
			return d, nil
		}
	}
	_, err := OneOf(append([]string{"auto"}, session.Dialects()...)...)(name)
	return "", err
}

func (c *Console) binding(name string) error {
	if name != "" {
		mode, err := ParseMode(name)
		if err != nil {
			return err
		}
		c.machine.Tree().SetMode(mode)
	}
	c.printf("binding is %v\n", c.machine.Tree().Mode())
	return nil
}

func (c *Console) dialect(name string) error {
	if name != "" {
		chosen, err := ParseDialect(name)
		if err != nil {
			return err
		} else if c.machine.Running() {
			return errors.New("the dialect cannot change under a paused program: :top abandons it")
		}
		c.session.Speak(chosen)
	}
	c.printf("dialect is %s\n", c.session.Dialect().Name)
	return nil
}

func (c *Console) tree(string) error {
	var here []machine.Standing
	if l := c.level(); l != nil {
		here = append(here, machine.Standing{Who: "you are here", Env: l.call().Env})
	}
	view := picture.Of(c.machine, here...)
	c.print(view.Text())
	c.addGraph(view)
	return nil
}

func (c *Console) time(item string) error {
	if item == "" {
		c.timing = !c.timing
		c.printf("timing is %s\n", map[bool]string{true: "on", false: "off"}[c.timing])
	} else {
		c.timeNext = true
		c.unread(item)
	}
	return nil
}

// unread goes back to the item that ends a command, so that it is read as any other and may go on over further lines.
func (c *Console) unread(item string) {
	s := c.scanner
	before := s.Lines[s.Line].Text[:strings.LastIndex(s.Lines[s.Line].Text, item)]
	s.Place = text.Place{Line: s.Line}
	s.Accept(before)
}
