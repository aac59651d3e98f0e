// The inner loop.
//
// fast is an optimisation of step, and must give the same results. It does an instruction itself only when
// everything is ordinary: small numbers, real conses, room on the stacks, and variables that are quick to find.
// It leaves any other case to step, or to perform, which is the second half of step. It is one function, and its usual paths
// call nothing that is not inlined, so that Go keeps its state in registers. These rules hold it together:
//
//   - The variables in, acc and sp are copies of the thread's fields. Those that a call needs are stored
//     before it, and all three are loaded again after any call that may change them.
//   - A case that gives up must do so before it has changed anything, because the instruction is then done again.
//     It goes to stop if the variables have been read, and to unread if they have not.
//   - A push needs no test for room. Room for Code.Stack values is checked when the code is entered.
//   - The last step of a turn is left to step, so that the loop need not test for the end of the turn elsewhere.
//   - A case that ends normally pushes the result if asked to, and goes to Next. A predicate that is false goes to Else.

package machine

import (
	"unsafe"

	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
)

// Go compiles fast once for each of these types. The size of the type is a constant that says whether the root is at
// the current environment. That keeps the calls of Nearby, and the registers that they spill, out of the usual loop.
type (
	atRoot       struct{ _ byte }
	awayFromRoot struct{}
)

// equalCells is how many cells of two lists the inner loop compares, before it leaves EQUAL to the built-in.
const equalCells = 8

// fast does instructions until the machine may not go on, or until the other version of fast is needed.
func fast[Where atRoot | awayFromRoot](m *Machine) {
	env := &m.env
	carrying := unsafe.Sizeof(*new(Where)) > 0
	in, acc, sp := m.in, m.acc, m.sp
	for {
		// These two variables are the arguments of the label call.
		var callee *compile.Code
		var rest int // where the caller's values end on the stack

		// Read the variables into acc and y. If there is no second argument, y is the instruction's Value.
		y := in.Value
		if v := in.Load; v != nil {
			acc = v.Current
			if !carrying {
				place, _ := env.Nearby(v)
				if place == nil || *place == core.Unbound() {
					goto unread
				}
				acc = *place
			} else if acc == core.Indirect() {
				acc = v.Pair.Cdr()
				if acc == core.Unbound() {
					goto unread
				}
			}
			env.Peeked(1)
		}
		if in.Elaborate {
			if in.Slot != 0 {
				acc = m.stack[sp-int(in.Slot)]
			}
			v := in.Var
			if in.Operand == compile.OnStack {
				sp--
				y = acc
				acc = m.stack[sp]
			} else if in.Operand == compile.InSlot {
				y = m.stack[sp-int(in.VarSlot)]
			} else if in.Operand == compile.InVar {
				y = v.Current
				if !carrying {
					place, _ := env.Nearby(v)
					if place == nil || *place == core.Unbound() {
						goto unreadSecond
					}
					y = *place
				} else if y == core.Indirect() {
					y = v.Pair.Cdr()
					if y == core.Unbound() {
						goto unreadSecond
					}
				}
				env.Peeked(1)
			}
		}

		switch in.Fast {
		case compile.Move:
		case compile.Quote:
			acc = y
		case compile.Fetch:
			acc = y.Car()
		case compile.Store:
			if y.Cell().Marks != 0 { // a change to a marked cell has to be noted
				goto stop
			}
			y.Cell().Car = acc
		case compile.SetLocal:
			m.stack[sp-int(in.N)] = acc
		case compile.Setq:
			pair := core.Nil // the pair that place is in, if any
			place := &in.Var.Current
			if !carrying {
				place, pair = env.Nearby(in.Var)
			} else if *place == core.Indirect() {
				pair = in.Var.Pair
				place = &pair.Cell().Cdr
			}
			if place == nil || !pair.IsNil() && (*place == core.Unbound() || pair.Cell().Marks&core.Saved != 0) {
				goto stop
			}
			*place = acc
			env.Peeked(1)
		case compile.Head:
			place := in.Var.Place()
			if !carrying {
				place, _ = env.Nearby(in.Var)
			}
			if place == nil || !place.IsCons() || place.Car() != m.lambda && place.Car() != m.funarg {
				goto stop
			}
			acc = *place
			env.Peeked(1)
		case compile.Function: // link has seen that no FUNARG is needed, but the cons counter still counts one
			if !m.heap.Count(compile.FunargConses) {
				goto stop
			}
			acc = y
		case compile.Tally:
			if !m.heap.Count(int(in.N)) {
				goto stop
			}
		case compile.Test:
			if acc.IsNil() {
				in = in.Else
				continue
			} else if m.futures && acc.IsFuture() {
				goto stop
			}
		case compile.Drop:
			sp -= int(in.N)
		case compile.Jump:
			if m.turn.steps == 1 {
				goto stop
			}
			m.turn.steps--

		case compile.Apply:
			rest = sp - max(int(in.N), 1) // the last argument, if there is one, is in acc
			fn := m.stack[rest]
			var name *core.Symbol
			if fn.IsSymbol() {
				name = fn.Symbol()
				if meaning := &name.Meaning; meaning.Epoch == m.epoch && !meaning.Special && !meaning.Traced && !meaning.Break {
					fn = meaning.Definition
				}
			}
			if !fn.IsCons() {
				goto stop
			} else if fn.Car() == m.funarg {
				m.in, m.acc, m.sp = in, acc, sp
				m.callFunarg(fn)
				goto resume
			}
			callee = m.ready(fn, name)
			if callee == nil || callee.Arity != int(in.N) {
				goto stop
			}
			goto call
		case compile.Call:
			callee = in.Body
			if callee == nil {
				goto stop
			}
			rest = sp - max(int(in.N), 1) + 1
			goto call
		case compile.Subr:
			if m.turn.steps == 1 {
				goto stop
			}
			m.turn.steps--
			m.stack[sp] = acc
			t := m.thread
			n := int(in.N)
			sp += min(n, 1) // acc is an argument unless there are none
			builtin := in.Builtin.(*Builtin)
			t.sp = sp
			t.pending.n = n
			t.in = in
			t.pending.builtin = builtin
			if m.futures {
				m.resolveArguments()
			}
			t = m.thread // t is loaded again, because Go would spill a variable that outlives a call at every instruction
			acc = t.pending.builtin.Fn(m.call(), t.top(t.pending.n))
			m.accept()
			if !m.mayGoOn() || env.Carrying() != carrying {
				m.give(acc)
				return
			}
			in, sp = m.in, m.sp
		case compile.Eval:
			m.in, m.sp = in, sp
			m.evalFexpr(in.Value)
			goto resume
		case compile.Evaluate:
			a := env.NodeOf(y)
			if a == nil || m.futures || m.turn.steps == 1 {
				goto stop
			}
			m.turn.steps--
			if acc.IsCons() || acc.IsSymbol() { // any other form is its own value
				m.in, m.sp = in, sp
				m.evalIn(acc, a)
				goto resume
			}
		case compile.Constant: // link puts this here when a variable that the instruction reads has become a constant
			if in.Operand == compile.OnStack {
				sp++ // put back the first argument
			}
			goto unread
		case compile.Prog:
			vars := in.Body.Params
			if len(m.frames) >= m.room || !env.HasRoom(len(vars)) {
				goto stop
			}
			m.frames = m.frames[:len(m.frames)+1]
			m.frames[len(m.frames)-1] = frame{in, int32(sp), env.Mark()}
			for i := len(vars) - 1; i >= 0; i-- {
				env.Bind(vars[i], core.Nil)
			}
			env.Bound(len(vars))
			in = in.Else
			continue
		case compile.Return:
			n := len(m.frames) - 1
			if n < 0 {
				goto stop
			}
			f := m.frames[n]
			in = f.call // so it is the call that pushes the value, and goes to its Next
			sp = int(f.sp)
			m.frames = m.frames[:n]
			if env.Uncaptured(f.mark) {
				env.Drop(f.mark)
				break
			}
			m.in, m.acc, m.sp = in, acc, sp
			env.Unbind(f.mark)
			if env.Carrying() != carrying {
				m.deliver(m.acc)
				return
			}
			in, acc, sp = m.in, m.acc, m.sp

		case compile.Car:
			if !acc.IsCons() {
				goto stop
			}
			acc = acc.Car()
		case compile.Cdr:
			if !acc.IsCons() {
				goto stop
			}
			acc = acc.Cdr()
		case compile.Path:
			v := acc
			for bits := in.Bits; bits > 1; bits >>= 1 {
				if !v.IsCons() {
					goto stop
				} else if bits&1 == 0 {
					v = v.Car()
				} else {
					v = v.Cdr()
				}
			}
			acc = v
		case compile.List:
			if !m.heap.Ready(int(in.N)) {
				goto stop
			}
			acc = m.heap.Take(acc, core.Nil)
			for range in.N - 1 {
				sp--
				acc = m.heap.Take(m.stack[sp], acc)
			}
		case compile.Add1:
			i, ok := acc.Fixnum()
			if !ok || !core.IsFixnum(i+1) {
				goto stop
			}
			acc = core.Fixnum(i + 1)
		case compile.Sub1:
			i, ok := acc.Fixnum()
			if !ok || !core.IsFixnum(i-1) {
				goto stop
			}
			acc = core.Fixnum(i - 1)
		case compile.Atom:
			if acc.IsCons() {
				in = in.Else
				continue
			} else if m.futures && acc.IsFuture() {
				goto stop
			}
		case compile.Null:
			if !acc.IsNil() {
				goto unlessFuture
			}
		case compile.Numberp:
			if !acc.IsNumber() {
				goto unlessFuture
			}
		case compile.Zerop:
			if i, ok := acc.Fixnum(); !ok {
				goto stop
			} else if i != 0 {
				in = in.Else
				continue
			}
		case compile.Minusp:
			if i, ok := acc.Fixnum(); !ok {
				goto stop
			} else if i >= 0 {
				in = in.Else
				continue
			}

		case compile.Cons:
			if !m.heap.Ready(1) {
				goto stop
			}
			acc = m.heap.Take(acc, y)
		case compile.Rplaca:
			if !acc.IsCons() || acc.Cell().Marks != 0 {
				goto stop
			}
			acc.Cell().Car = y
		case compile.Rplacd:
			if !acc.IsCons() || acc.Cell().Marks != 0 {
				goto stop
			}
			acc.Cell().Cdr = y
		case compile.Plus:
			i, j, ok := core.Fixnums(acc, y)
			if !ok || !core.IsFixnum(i+j) {
				goto floats
			}
			acc = core.Fixnum(i + j)
		case compile.Difference:
			i, j, ok := core.Fixnums(acc, y)
			if !ok || !core.IsFixnum(i-j) {
				goto floats
			}
			acc = core.Fixnum(i - j)
		case compile.Times:
			i, j, ok := core.Fixnums(acc, y)
			product, fits := core.Multiply(i, j)
			if !ok || !fits || !core.IsFixnum(product) {
				goto floats
			}
			acc = core.Fixnum(product)
		case compile.Quotient:
			i, j, ok := core.Fixnums(acc, y)
			if !ok || j <= 0 {
				goto floats
			}
			acc = core.Fixnum(i / j)
		case compile.Remainder:
			i, j, ok := core.Fixnums(acc, y)
			if !ok || j <= 0 {
				goto stop
			}
			acc = core.Fixnum(i % j)
		case compile.Logor, compile.Logand, compile.Logxor, compile.Leftshift:
			i, firstIsWord := acc.Word()
			j, secondIsWord := y.Word()
			if !firstIsWord || !secondIsWord || !m.heap.NumberReady() {
				goto stop
			}
			switch in.Fast {
			case compile.Logor:
				i |= j
			case compile.Logand:
				i &= j
			case compile.Logxor:
				i ^= j
			default: // Leftshift
				if j&core.SignBit != 0 {
					goto stop
				}
				i <<= uint64(j)
			}
			acc = m.heap.TakeOctal(i)
		case compile.Eq:
			// Two different words can still be EQ, if either is a number that is not unique or is a future.
			if acc != y && (!acc.Unique() || !y.Unique()) || m.futures && acc.IsFuture() {
				goto stop
			}
			if acc != y {
				in = in.Else
				continue
			}
		case compile.Equal:
			// Go along two flat lists for as long as they agree. The answer is then whether a is EQUAL to b.
			a, b := acc, y
			for n := 0; a != b && a.IsCons() && b.IsCons() && n < equalCells; n++ {
				if a.Car() == b.Car() {
					a, b = a.Cdr(), b.Cdr()
					continue
				}
				a, b = a.Car(), b.Car()
				if a.IsCons() && b.IsCons() {
					goto stop
				}
			}
			// Comparing the words gives the answer only if both are small integers, or they are the same, or one is
			// a symbol, and only if neither is a future. This is one condition because Go then makes shorter code.
			_, _, small := core.Fixnums(a, b)
			if (!small || !a.Unique()) && a != b && a.Kind() != core.KindSymbol && b.Kind() != core.KindSymbol ||
				m.futures && (a.IsFuture() || b.IsFuture()) {
				goto stop
			}
			if a != b {
				in = in.Else
				continue
			}
		case compile.Max, compile.Min:
			i, j, ok := core.Fixnums(acc, y)
			if !ok {
				goto stop
			}
			if (j > i) == (in.Fast == compile.Max) {
				acc = y
			}
		case compile.Sum, compile.Product:
			total, ok := acc.Fixnum()
			for _, v := range m.stack[sp+1-int(in.N) : sp] {
				n, small := v.Fixnum()
				product, fits := core.Multiply(total, n)
				total += n
				if in.Fast == compile.Product {
					total = product
					small = small && fits
				}
				ok = ok && small && core.IsFixnum(total)
			}
			if !ok {
				goto stop
			}
			acc = core.Fixnum(total)
			sp = sp + 1 - int(in.N)
		case compile.Lessp:
			i, j, ok := core.Fixnums(acc, y)
			if !ok {
				goto floats
			}
			if i >= j {
				in = in.Else
				continue
			}
		case compile.Greaterp:
			i, j, ok := core.Fixnums(acc, y)
			if !ok {
				goto floats
			}
			if i <= j {
				in = in.Else
				continue
			}
		default:
			goto stop
		}
	next:
		if in.Push {
			m.stack[sp] = acc
			sp++
		}
		in = in.Next
		continue

	call: // Enter callee, whose arguments are on the stack and in acc.
		if m.turn.steps == 1 || len(m.frames) >= m.room || sp+callee.Stack >= len(m.stack) || !env.HasRoom(len(callee.Params)) {
			goto stop
		}
		m.turn.steps--
		m.frames = m.frames[:len(m.frames)+1]
		m.frames[len(m.frames)-1] = frame{in, int32(rest), env.Mark()}
		if params := callee.Params; len(params) > 0 {
			env.Bind(params[len(params)-1], acc)
			for i := len(params) - 2; i >= 0; i-- {
				sp--
				env.Bind(params[i], m.stack[sp])
			}
			env.Bound(len(params))
			sp = rest
		} else if in.N > 0 { // private variables stay where they are
			m.stack[sp] = acc
			sp++
		}
		in = callee.Entry
		continue

	unlessFuture: // The predicate is false, unless acc is a future.
		if m.futures && acc.IsFuture() {
			goto stop
		}
		in = in.Else
		continue

	floats: // The arithmetic could not be done on small integers, so try floats.
		if a, b, ok := core.Floats(acc, y); ok && m.heap.NumberReady() {
			switch in.Fast {
			case compile.Plus:
				a += b
			case compile.Difference:
				a -= b
			case compile.Times:
				a *= b
			case compile.Quotient:
				a /= b
			default: // Lessp or Greaterp
				if in.Fast == compile.Lessp && a < b || in.Fast == compile.Greaterp && a > b {
					goto next
				}
				in = in.Else
				continue
			}
			if core.IsFinite(a) {
				acc = m.heap.TakeFloat(a)
				goto next
			}
		}

	stop: // Leave the operation to perform.
		m.in, m.acc, m.sp = in, acc, sp
		m.perform(y)
		goto resume

	unreadSecond: // step will read the first variable again, so take back the count of that look-up.
		if in.Load != nil {
			env.Peeked(-1)
		}
	unread: // Leave the whole instruction to step.
		m.in, m.acc, m.sp = in, acc, sp
		m.step()

	resume: // Other code has run, and may have changed anything.
		if !m.mayGoOn() || env.Carrying() != carrying {
			return
		}
		in, acc, sp = m.in, m.acc, m.sp
	}
}
