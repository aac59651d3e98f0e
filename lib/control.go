// Continuations, winding and exceptions, and the primitives that control.lisp builds them from.

package lib

import (
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/internal/machine/compile"
	"lisp15/sexpr"
)

func control() chapter {
	specialForms := lispFunctions("LET-FLUID", "FLUID", "DOMAIN", "EXIT-ONLY-DOMAIN", "UNWIND-PROTECT", "WIND-UNWIND", "DYNAMIC-WIND", "HANDLE", "MONITOR")
	for _, b := range specialForms {
		b.Special, b.Folding = true, compile.Evaluating
	}
	specialForms = append(specialForms, syntax("CATCH", compile.SyntaxCatch))
	return chapter{name: "control",
		additions: append(specialForms, lispFunctions("CALLCC", "CALLCC-ONE-SHOT", "CALLCC-STACK-BASED", "THROW", "RAISE", "SIGNAL")...),
		private: []*builtin{
			// (CAPTURE fn) calls fn on the stack as it is, and (REINSTATE stack v) returns v from that call.
			{Name: "CAPTURE", Min: 1, Max: 1, Control: func(c *call, args []value) { c.Capture(args[0]) }},
			{Name: "REINSTATE", Min: 2, Max: 2, Lazy: 2, Control: func(c *call, args []value) { c.Reinstate(stack(args[0]), args[1]) }},
			machine.Unary("CHECK-OWNER", checkOwner),
			// (CATCHER tag) is the stack that the innermost CATCH of that tag returns to.
			machine.Unary("CATCHER", catcher),
			// (PROTECT thunk postlude) calls thunk, and postlude if an error, GO or RETURN leaves it.
			{Name: "PROTECT", Min: 2, Max: 2, Control: func(c *call, args []value) { c.Protect(args[0], args[1]) }},

			// The fluid state has a short a-list, and follows control. (UNDER state thunk) calls thunk in another.
			machine.Nullary("STATE", (*call).Fluids),
			{Name: "UNDER", Min: 2, Max: 2, Control: func(c *call, args []value) { c.Under(args[0], args[1]) }},
			{Name: "DYNAMIC", Min: 1, Max: 2, Fn: dynamic},
			{Name: "AMEND", Min: 3, Max: 3, Lazy: 4, Fn: amend},

			{Name: "FAIL", Min: 1, Max: 2, Fn: fail},
		},
	}
}

func stack(v value) *machine.Continuation { return v.Host().(*machine.Continuation) }

func checkOwner(c *call, k value) value {
	if !c.Owns(stack(k)) {
		panic(machine.Errorf("", "a continuation can be called only by the process that made it"))
	}
	return k
}

func catcher(c *call, tag value) value {
	for k := c.Fluids().Car(); !k.IsNil(); k = stack(k).Fluids.Car() {
		if eq(c, stack(k).Tag, tag) {
			return checkOwner(c, k)
		}
		c.Spend(1)
	}
	panic(machine.Errorf("", "THROW: no CATCH is in progress for the tag %s", machine.Brief(tag)))
}

// dynamic is (DYNAMIC key), the value of key in the fluid state, or (DYNAMIC key stack), in that of a stack.
func dynamic(c *call, args []value) value {
	state := c.Fluids()
	if len(args) > 1 {
		state = stack(args[1]).Fluids
	}
	for rest := state.Cdr(); rest.IsCons(); rest = rest.Cdr() {
		if rest.Car().Car() == args[0] {
			return rest.Car().Cdr()
		}
	}
	return core.Nil
}

// amend is (AMEND state key value).
func amend(c *call, args []value) value {
	cons := c.Heap().Uncounted
	pairs := cons(cons(args[1], args[2]), core.Nil)
	for rest := args[0].Cdr(); rest.IsCons(); rest = rest.Cdr() {
		if rest.Car().Car() != args[1] {
			pairs = cons(rest.Car(), pairs)
		}
	}
	return cons(args[0].Car(), pairs)
}

// fail is (FAIL words x), an error whose message ends in x, if that is given.
func fail(c *call, args []value) value {
	message := []string{sexpr.Text(args[0])}
	for _, v := range args[1:] {
		message = append(message, machine.Brief(c.Settle(v)).String())
	}
	panic(machine.Errorf("", "%s", strings.Join(message, " ")))
}
