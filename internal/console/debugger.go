// The debugger. Every environment is a node of the tree, so to stand in one is only to evaluate items there.

package console

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/sexpr"
)

type debugger struct {
	lastError *machine.Error
	levels    []*level // an item that is run at one may pause at another
	leaving   bool     // Ctrl-D was typed at one
}

// level is a scene that the user stands in.
type level struct {
	*machine.Scene
	at      int  // which call
	paused  bool // the program can go on
	resumed bool
	how     machine.Resumption
}

func (l *level) call() machine.Activation { return l.Calls[l.at] }

// level returns the innermost, or nil at top level.
func (c *Console) level() *level {
	if len(c.levels) == 0 {
		return nil
	}
	return c.levels[len(c.levels)-1]
}

// stand makes items be evaluated where the innermost level says.
func (c *Console) stand() {
	if l := c.level(); l != nil {
		c.machine.StandIn(l.call().Env)
	} else {
		c.machine.StandIn(nil)
	}
}

func (c *Console) prompt() string {
	l := c.level()
	if l == nil {
		return firstPrompt
	}
	prompt := "debug"
	if l.paused {
		prompt = "break"
	}
	if name := l.call().Function; name != "" {
		prompt += " " + strings.Map(printable, sexpr.String(c.machine.Heap().Intern(name), 20))
	}
	if l.at > 0 {
		prompt += " #" + strconv.Itoa(l.at)
	}
	return prompt + firstPrompt
}

func printable(c rune) rune {
	if !strconv.IsPrint(c) {
		return '?'
	}
	return c
}

// pause is the machine's Pause. It converses until the user says how to go on.
func (c *Console) pause(scene *machine.Scene) machine.Resumption {
	if c.ended && !c.reader.More() {
		return machine.Continue
	}
	defer c.machine.SetInput(c.machine.SetInput(c.scanner))
	defer func(item conversation) { c.item, c.hushed, c.ctx = item.item, item.hushed, item.ctx }(c.conversation)
	if !c.conversed {
		c.ctx = c.machine.RunContext()
	}
	defer func(conversed bool) { c.conversed = conversed }(c.conversed)
	c.conversed = true
	c.hushed = false
	c.machine.KeepScenes = true
	c.attend(true)

	l, below := &level{Scene: scene, paused: true}, slices.Clone(c.levels)
	c.levels = append(c.levels, l)
	c.announce(l)
	c.stand()
	c.converseUntil(func() bool { return l.resumed })
	c.levels = below
	if c.quit || l.how == machine.Abandon {
		c.leaveDebugger()
		return machine.Abandon
	}
	return l.how
}

func (c *Console) announce(l *level) {
	if l.Stepped.IsCons() {
		c.printf("value: %s\n", c.caption(l.Stepped.Car()))
	}
	who := ""
	if !l.IsMain {
		who = " " + l.Process
	}
	c.printf("paused%s %s", who, c.describe(l.call()))
	if !l.Form.IsNil() {
		c.printf("next: %s\n", c.machine.Abridged(l.Form, max(c.width()-10, 20)))
	}
}

// describe returns where a call is, its variables, and its line of the source.
func (c *Console) describe(call machine.Activation) string {
	text := "in " + cmp.Or(call.Function, "a form")
	if call.Pos.Line > 0 {
		text += " at " + call.Pos.String()
	}
	text += "\n"
	for _, name := range call.Variables {
		for rest := call.Env.Alist(); rest.IsCons(); rest = rest.Cdr() {
			if pair := rest.Car(); pair.IsCons() && pair.Car() == name {
				text += fmt.Sprintf("    %s = %s\n", sexpr.Text(name), c.caption(pair.Cdr()))
				break
			}
		}
	}
	for _, pair := range call.Private {
		text += fmt.Sprintf("    %s = %s (private)\n", sexpr.Text(pair.Car()), c.caption(pair.Cdr()))
	}
	if lines := c.sources[call.Pos.File]; call.Pos.Line > 0 && call.Pos.Line <= len(lines) {
		line := []rune(strings.Map(blankForControl, lines[call.Pos.Line-1]))
		col := min(call.Pos.Col-1, len(line))
		from := max(col-50, 0)
		shown := strings.TrimRight(string(line[from:min(from+72, len(line))]), " ")
		text += fmt.Sprintf("    | %s\n    | %s^\n", shown, strings.Repeat(" ", col-from))
	}
	return text
}

func blankForControl(c rune) rune { return max(c, ' ') }

func (c *Console) caption(v core.Value) string { return c.machine.Abridged(v, max(c.width()-20, 20)) }

var errNotDebugging = errors.New("you are at top level: :debug stands where the last error happened, and (BREAK) or :break pauses a program")

func (c *Console) debug(string) error {
	switch {
	case c.lastError == nil:
		return errors.New("no program has had an error")
	case c.lastError.Scene == nil:
		return errors.New("the last error was caught, or its stack was too large to keep; for an endless recursion, lower the limit on depth")
	case c.level() != nil && !c.level().paused:
		c.levels = c.levels[:len(c.levels)-1]
	}
	c.levels = append(c.levels, &level{Scene: c.lastError.Scene})
	c.stand()
	c.print(c.describe(c.level().call()))
	return nil
}

// shownCalls is how many calls :where shows on each side of the one that the user stands in.
const shownCalls = 10

func (c *Console) where(string) error {
	l := c.level()
	if l == nil {
		return errNotDebugging
	}
	from, to := max(l.at-shownCalls, 0), min(l.at+shownCalls+1, len(l.Calls))
	if from > 0 {
		c.printf("  ... %d more, which :down leads to\n", from)
	}
	for i := from; i < to; i++ {
		c.printf("%s #%d %s", map[bool]string{true: "*", false: " "}[i == l.at], i, c.describe(l.Calls[i]))
	}
	if to < len(l.Calls) {
		c.printf("  ... %s%d more, which :up leads to\n", map[bool]string{true: "over "}[l.Omitted], len(l.Calls)-to)
	}
	return nil
}

func (c *Console) move(count string, direction int) error {
	l := c.level()
	n, err := strconv.Atoi(cmp.Or(count, "1"))
	switch {
	case l == nil:
		return errNotDebugging
	case err != nil || n < 1:
		return errors.New("give a number of calls")
	case direction > 0 && l.at == len(l.Calls)-1:
		return errors.New("this is the outermost call")
	case direction < 0 && l.at == 0:
		return errors.New("this is the innermost call")
	}
	l.at = max(min(l.at+direction*min(n, len(l.Calls)), len(l.Calls)-1), 0)
	c.stand()
	c.printf("#%d %s", l.at, c.describe(l.call()))
	return nil
}

func (c *Console) top(string) error {
	c.leaveDebugger()
	return nil
}

// leaveDebugger abandons every paused program.
func (c *Console) leaveDebugger() {
	for _, l := range c.levels {
		l.resumed, l.how = true, machine.Abandon
	}
	c.levels = nil
	c.stand()
}

func (c *Console) resume(how machine.Resumption) error {
	for _, l := range slices.Backward(c.levels) {
		if l.paused {
			l.resumed, l.how, l.Leaving = true, how, l.at
			return nil
		}
	}
	if c.level() != nil {
		return errors.New("a program cannot go on after an error: mend it, leave with :top, and run it again")
	}
	return errors.New("no program is paused: (BREAK) or :break pauses one, and :step ITEM starts one")
}

func (c *Console) step(item string) error {
	switch {
	case item == "":
		return c.resume(machine.StepInto)
	case c.machine.Running():
		return errors.New("a program is paused already: :step alone goes on with it")
	}
	c.stepNext = true
	c.unread(item)
	return nil
}

func (c *Console) setBreak(names string) error {
	for name := range strings.FieldsSeq(strings.ToUpper(names)) {
		s := c.machine.Heap().Find(name)
		if s == nil || !c.machine.IsFunction(s) {
			return fmt.Errorf("%s is not a function", name)
		}
		c.machine.SetBreak(s, true)
	}
	return c.listBreaks()
}

func (c *Console) unbreak(names string) error {
	for s := range c.machine.Heap().Symbols() {
		if s.Meaning.Break && (names == "" || slices.Contains(strings.Fields(strings.ToUpper(names)), s.Name)) {
			c.machine.SetBreak(s, false)
		}
	}
	return c.listBreaks()
}

func (c *Console) listBreaks() error {
	var names []string
	for _, s := range c.machine.Heap().SortedSymbols() {
		if s.Meaning.Break {
			names = append(names, s.Name)
		}
	}
	c.printf("pausing on entry to %s\n", cmp.Or(strings.Join(names, " "), "nothing"))
	return nil
}
