// What a built-in may ask of the machine. control.go has the rest, for the built-ins that call Lisp or wait.

package machine

import (
	"iter"
	"slices"
	"strings"

	"lisp15/envtree"
	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/machine/compile"
	"lisp15/sexpr"
	"lisp15/vcell"
)

// Call is a call of a built-in in progress. The built-in fails by panicking with an [*Error].
//
// Any method that meets a future with no value yet abandons the call, which is made again
// later. So a built-in must find all that it needs before it changes anything.
type Call Machine

func (m *Machine) call() *Call { return (*Call)(m) }

func (c *Call) m() *Machine { return (*Machine)(c) }

// Name returns the name of the built-in, for a message.
func (c *Call) Name() string {
	b := c.pending.builtin
	switch {
	case b == nil:
		return "EVAL"
	case b.Origin == Private && c.in.Code != nil && c.in.Code.Library:
		return nameOf(c.in.Code.Name)
	case b.Origin == Private: // such as *STORE, which the macro STORE calls
		return strings.TrimPrefix(b.Name, "*")
	default:
		return b.Name
	}
}

// Heap returns the storage in which to make cells, numbers, symbols and objects.
func (c *Call) Heap() *core.Heap { return c.heap }

// Tree returns the environment tree, which the built-in must not change.
func (c *Call) Tree() *envtree.Tree { return &c.env }

// Pedantic reports whether what is undefined, such as CAR of an atom, is to be an error.
func (c *Call) Pedantic() bool { return c.options.Pedantic }

// Rules returns the rules of the dialect.
func (c *Call) Rules() compile.Rules { return c.rules }

// Truth returns truth or NIL.
func (c *Call) Truth(b bool) Value { return c.m().Truth(b) }

// Force returns v, or the value that it is a future for. Arguments come forced, unless they are Lazy.
func (c *Call) Force(v Value) Value { return c.m().force(v) }

// HasFutures reports whether any value might be a future.
func (c *Call) HasFutures() bool { return c.futures }

// Settle replaces every future in v by its value.
func (c *Call) Settle(v Value) Value {
	v = c.Force(v)
	if c.futures {
		core.Walk(v, func(cell *core.Cell) {
			c.Spend(1)
			c.m().settleCell(cell)
		})
	}
	return v
}

// shortList is how many cells of a list are visited before any work is counted or any cycle is looked for.
const shortList = 256

// Cells yields the cells of a list, up to whatever atom ends it. A circular list is an error.
func (c *Call) Cells(list Value) iter.Seq[*core.Cell] {
	return func(yield func(*core.Cell) bool) {
		var loop core.LoopCheck
		rest := list
		for n := 0; ; n++ {
			if n >= shortList || !rest.IsCons() {
				if rest.IsNil() {
					return
				}
				rest = c.checkRest(list, rest, &loop)
				if !rest.IsCons() {
					return
				}
			}
			if !yield(rest.Cell()) {
				return
			}
			rest = rest.Cdr()
		}
	}
}

// checkRest is the slow path of Cells. It returns rest forced, counts the work, and fails if list is circular.
func (c *Call) checkRest(list, rest Value, loop *core.LoopCheck) Value {
	rest = c.Force(rest)
	if rest.IsCons() && loop.Again(rest) {
		panic(c.Circular(list))
	}
	c.Spend(1)
	return rest
}

// Circular returns the error for structure that has no end.
func (c *Call) Circular(v Value) *Error { return Errorf("", "%s: %s is circular", c.Name(), Brief(v)) }

// Elements returns the elements of a list that must end in NIL. The words in what name the list in the message if it
// does not.
func (c *Call) Elements(list Value, what string) []Value { return c.appendElements(nil, list, what) }

func (c *Call) appendElements(items []Value, list Value, what string) []Value {
	end := list
	for cell := range c.Cells(list) {
		if len(items) == shortList {
			items = c.roomFor(items, cell.Value())
		}
		items = append(items, cell.Car)
		end = cell.Cdr
	}
	if !c.Force(end).IsNil() {
		panic(Errorf("", "%s must be a list, not %s", what, Brief(list)))
	}
	return items
}

// roomFor grows items, once and within the limit on memory, to take all the elements of rest.
func (c *Call) roomFor(items []Value, rest Value) []Value {
	n := 0
	for range c.Cells(rest) {
		n++
	}
	c.Reserve(valueBytes * int64(n))
	return slices.Grow(items, n)
}

// Symbol returns v, which has to be an atomic symbol or NIL.
func (c *Call) Symbol(v Value) *core.Symbol {
	s := c.heap.SymbolOf(c.Force(v))
	if s == nil {
		panic(Errorf("", "%s: %s is not an atomic symbol", c.Name(), Brief(v)))
	}
	return s
}

// Rplaca is the only way to change the CAR of a cell that is not new.
func (c *Call) Rplaca(cell *core.Cell, v Value) { c.m().rplaca(cell, v) }

// Rplacd is the only way to change the CDR of a cell that is not new.
func (c *Call) Rplacd(cell *core.Cell, v Value) { c.m().rplacd(cell, v) }

// Meaning returns what the property list of s says to the evaluator.
func (c *Call) Meaning(s *core.Symbol) *core.Meaning { return c.m().meaning(s) }

// IsFunction reports whether v is a function as it stands, or the name of one.
func (c *Call) IsFunction(v Value) bool {
	_, isClosure := v.Host().(*closure)
	if isClosure || builtinOf(v) != nil || c.m().isFunctionList(v) {
		return true
	}
	return v.IsSymbol() && c.m().IsFunction(v.Symbol())
}

// Compile returns a SUBR or an FSUBR that does what definition does.
func (c *Call) Compile(name *core.Symbol, definition Value, special bool) Value {
	b := &Builtin{Name: name.Name, Definition: definition, Special: special}
	if c.rules.PrivateVariables && definition.IsCons() && definition.Car() == c.lambda {
		b.code = compile.Private(world{c.m()}, name, definition, false)
		c.cache.compiled++
	}
	if b.code != nil {
		c.heap.Allocated += codeBytes(b.code)
	}
	return c.heap.Object(b)
}

// Set is SET.
func (c *Call) Set(name, v Value) { c.m().set(c.m().nameable(name, "SET"), v, "A5", "SET") }

// Value returns the value of the variable s in the current environment, if it has one. No watcher is told.
func (c *Call) Value(s *core.Symbol) (Value, bool) {
	if apval := c.m().meaning(s).Apval; apval.IsCons() {
		return apval.Car(), true
	}
	v, links := c.env.Glance(vcell.Of(s.Value()))
	c.workLeft -= links
	return v, v != core.Unbound()
}

// Unset leaves the current binding of a variable without a value.
func (c *Call) Unset(name Value) {
	c.m().alist() // Capturing gives the binding a pair, and only a pair can hold UNBOUND.
	place, pair, _ := c.env.Assoc(c.m().nameable(name, c.Name()))
	c.heap.Changing(pair)
	*place = core.Unbound()
}

// Seed returns the seed that the user has chosen.
func (c *Call) Seed() uint64 { return c.options.Seed }

// SetTopLevel gives s a value in the empty a-list.
func (c *Call) SetTopLevel(s *core.Symbol, v Value) { c.m().SetTopLevel(s, v) }

// Shallow moves the root to the current environment, if the mode lets it.
func (c *Call) Shallow() {
	c.env.Shallow()
	c.m().tell(Shallowed)
}

// Standings returns where each process is in the tree, so that a built-in can draw it.
func (c *Call) Standings() []Standing { return c.m().Standings() }

// Spend accounts for work, in units of about a list cell. Any loop whose length a program controls must call it.
func (c *Call) Spend(work int) {
	c.budget -= int64(work)
	c.workLeft -= work
	if c.workLeft < 0 || c.budget < 0 {
		c.m().checkBudget()
		c.m().work(0)
	}
}

// smallRequest is how many bytes a built-in may take without a check of the limit on memory.
const smallRequest = 1 << 16

// Fits reports whether the limit on memory allows for so many more bytes, and if so counts them.
func (c *Call) Fits(bytes int64) bool {
	if bytes > smallRequest && !c.m().Fits(bytes) {
		return false
	}
	c.heap.Allocated += bytes
	return true
}

// Reserve fails with GC2 unless the limit on memory allows for so many more bytes. It does not count them.
// A built-in calls it before it makes a large result in one go, since Spend would notice only afterwards.
func (c *Call) Reserve(bytes int64) {
	if bytes > smallRequest {
		c.reserveMuch(bytes)
	}
}

// reserveMuch is the slow path of Reserve, kept apart so that Reserve is inlined.
func (c *Call) reserveMuch(bytes int64) {
	if !c.m().Fits(bytes) {
		err := Errorf("GC2", "not enough words collected: %s", c.MemoryLimit())
		err.noScene = true
		panic(err)
	}
}

// List returns a new list of items, which may be very many.
func (c *Call) List(items []Value) Value {
	c.Reserve(core.CellBytes * int64(len(items)))
	return c.heap.List(items...)
}

// MemoryLimit describes the limit on memory, for a message.
func (c *Call) MemoryLimit() string { return c.m().memoryLimit() }

// Reclaim lets go of all that the program cannot reach.
func (c *Call) Reclaim() {
	c.m().tidy()
	c.heap.DropSlabs()
}

// Output returns where to print.
func (c *Call) Output() *text.Output { return c.out }

// SetOutput changes where to print. Nil means the standard output.
func (c *Call) SetOutput(out *text.Output) {
	c.out.Flush()
	if out == nil {
		out = c.stdout
	}
	c.out = out
}

// Print prints v, and can be interrupted, since v may be vast.
func (c *Call) Print(v Value) { c.m().print(c.out, v) }

// Text returns an atom as PRINT shows it.
func (c *Call) Text(atom Value) string {
	if spell := c.builtins.library.Spell; spell != nil {
		return spell(atom)
	}
	if atom.Kind() == core.KindBignum && atom.Big().BitLen() > SlowBits {
		return Patiently(c, atom.Big().String)
	}
	return sexpr.Text(atom)
}

// Input returns where to read.
func (c *Call) Input() *text.Scanner { return c.input }

// Reading calls read, which reads from s and may wait for input. Reading fails if that wait was interrupted.
func (c *Call) Reading(s *text.Scanner, read func()) {
	if s.Line >= len(s.Lines) { // The read will wait, so any prompt must be seen first.
		c.stdout.Flush()
	}
	defer func(outer func(int)) { s.Spend = outer }(s.Spend)
	s.Spend = c.m().work
	c.LastRead = s
	read()
	if s.Line >= len(s.Lines) {
		c.m().poll()
	}
}
