// Reading and printing, on the stream of cards or in the files that the user has granted.

package lisp360

import (
	"strings"
	"unicode"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect"
	"lisp15/internal/machine"
	"lisp15/lib"
)

const (
	lineLength = 120
	// maxOpen bounds the files that are open at once.
	maxOpen = 64
)

// channel is a file that is open: for input if it has a scanner, and else for output.
type channel struct {
	scanner *text.Scanner
	writer  *dialect.Writer
}

type ports struct {
	host dialect.Host
	open map[string]*channel
	// refused has the names that could not be opened for output. Programs go on to write there, even their complaints.
	refused map[string]bool
	input   *text.Scanner // nil for the stream of cards
	ends    int           // how often in a row READCH has met the end of that
}

func channels(host dialect.Host) ([]*builtin, *ports) {
	p := &ports{host: host, open: map[string]*channel{}, refused: map[string]bool{}}
	return []*builtin{
		machine.Nullary("READCH", p.readch),
		machine.Nullary("READ", p.read),
		{Name: "OPEN", Min: 3, Max: 3, Fn: p.openChannel},
		machine.Unary("CLOSE", p.close),
		machine.Unary("RDS", p.rds),
		machine.Unary("WRS", p.wrs),
		machine.Nullary("BATCH", func(c *call) value { return c.Truth(!host.AtTerminal()) }),
		machine.Nullary("OTLLNG", func(*call) value { return core.Integer(lineLength) }),
		machine.Unary("XTAB", func(c *call, n value) value { return blanks(c, lib.Clamped(c, n)) }),
		machine.Unary("TTAB", func(c *call, col value) value { return blanks(c, lib.Clamped(c, col)-1-int64(c.Output().Column())) }),
	}, p
}

func blanks(c *call, n int64) value {
	for ; n > 0; n -= lineLength {
		c.Output().Print(strings.Repeat(" ", int(min(n, lineLength))))
		c.Spend(lineLength / 8)
	}
	return core.Nil
}

func (p *ports) scanner(c *call) *text.Scanner {
	if p.input != nil {
		return p.input
	}
	return c.Input()
}

func (p *ports) readch(c *call) value {
	s, char := p.scanner(c), rune(text.EOF)
	c.Reading(s, func() { char = s.Peek() })
	switch char {
	case text.EOF:
		p.atEnd(c)
		return c.Heap().Intern("EOF")
	case '\n', '\t':
		char = ' '
	}
	s.Next()
	if p.input == nil {
		p.ends = 0
	}
	return character(c, unicode.ToUpper(char))
}

func (p *ports) read(c *call) value {
	s, ended := p.scanner(c), false
	c.Reading(s, func() { ended = s.Peek() == text.EOF })
	if ended {
		p.atEnd(c)
	}
	return lib.Read(c, s)
}

// atEnd goes back to the cards at the end of a file. A program that reads on after being told that those have ended is stopped.
func (p *ports) atEnd(c *call) {
	if p.input != nil {
		p.input = nil
	} else if p.ends++; p.ends > 1 {
		c.End(machine.ErrEnded)
	}
}

// isStandard reports whether a channel is always open, and stands for the stream of cards or the printer.
func isStandard(name string) bool {
	return name == "LISPIN" || name == "LISPOUT" || name == "GUSER" || name == "SERCOM"
}

// openChannel is (OPEN name options direction).
func (p *ports) openChannel(c *call, args []value) value {
	name, input := c.Symbol(args[0]).Name, args[2].Is("INPUT")
	switch ch := p.open[name]; {
	case !input && !args[2].Is("OUTPUT"):
		panic(machine.Errorf("", "OPEN: the direction is INPUT or OUTPUT, not %s", machine.Brief(args[2])))
	case isStandard(name) || args[1].Is("SYSFILE") || ch != nil && (ch.scanner != nil) == input:
		return args[0]
	}
	p.refused[name] = !input
	switch {
	case p.host.Files == nil:
		panic(machine.Errorf("", "OPEN: %s is out of reach, since no folder has been granted", name).Hint(p.host.HowToGrant))
	case len(p.open) == maxOpen:
		panic(machine.Errorf("", "OPEN: %d files are open already", maxOpen))
	}
	p.close(c, args[0])
	open := p.create
	if input {
		open = p.load
	}
	ch, err := open(c, name)
	check(c, err)
	p.open[name] = ch
	delete(p.refused, name)
	return args[0]
}

func check(c *call, err error) {
	if err != nil {
		panic(&machine.Error{Message: c.Name() + ": " + err.Error(), Cause: err})
	}
}

func (p *ports) load(c *call, name string) (*channel, error) {
	lines, err := p.host.ReadFile(c, name)
	return &channel{scanner: text.NewScanner(name, cards(lines))}, err
}

func (p *ports) create(c *call, name string) (*channel, error) {
	writer, err := p.host.Create(c, name, false)
	return &channel{writer: writer}, err
}

func (p *ports) close(c *call, x value) value {
	name := c.Symbol(x).Name
	ch := p.open[name]
	if ch == nil {
		return x
	}
	if ch.scanner == p.input {
		p.input = nil
	}
	delete(p.open, name)
	if ch.writer == nil {
		return x
	}
	if ch.writer.Output == c.Output() {
		c.SetOutput(nil)
	}
	ch.writer.EndLine()
	check(c, ch.writer.Close(c))
	return x
}

// endRun forgets the files that the program has left open, which the session is about to close.
func (p *ports) endRun() {
	for _, ch := range p.open {
		if ch.writer != nil {
			ch.writer.EndLine()
		}
	}
	clear(p.open)
	p.input = nil
}

// channel returns the one that x names, which is empty if it is standard.
func (p *ports) channel(c *call, x value, direction string) channel {
	name := c.Symbol(x).Name
	if x.IsNil() || isStandard(name) || p.refused[name] && direction == "OUTPUT" {
		return channel{}
	}
	if ch := p.open[name]; ch != nil && (ch.scanner != nil) == (direction == "INPUT") {
		return *ch
	}
	panic(machine.Errorf("", "%s: %s is not open for %s", c.Name(), name, direction))
}

func (p *ports) rds(c *call, x value) value {
	p.input = p.channel(c, x, "INPUT").scanner
	return x
}

func (p *ports) wrs(c *call, x value) value {
	left := c.Output()
	if writer := p.channel(c, x, "OUTPUT").writer; writer != nil {
		writer.Choose()
		c.SetOutput(writer.Output)
	} else {
		c.SetOutput(nil)
	}
	check(c, left.Err())
	return x
}
