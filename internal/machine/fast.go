// The inner loop.
//
// fast means nothing that step does not. It does an instruction itself only when all
// is ordinary (small numbers, real conses, room on the stacks, a variable near at hand),
// and otherwise leaves it to step. It is one function, whose usual paths call nothing
// that is not inlined, so that Go keeps its state in registers.

package machine

import (
	"unsafe"

	"lisp15/internal/core"
	"lisp15/internal/machine/compile"
)

// fast is compiled once for each of these, whose size is a constant that says where the root is.
// That keeps the calls of Nearby, and the registers that they spill, out of the usual loop.
type (
	atRoot       struct{ _ byte }
	awayFromRoot struct{}
)

// fast runs for as long as the machine may go on, and the root is where it was.
func fast[Where atRoot | awayFromRoot](m *Machine) {
	env, carrying := &m.env, unsafe.Sizeof(*new(Where)) > 0
	in, acc, sp := m.in, m.acc, m.sp
	for {
		var y Value // the second argument
		var callee *compile.Code
		var rest int
		y = in.Value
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
			if v := in.Var; in.Operand == compile.OnStack {
				sp--
				acc, y = m.stack[sp], acc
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
			if y.Cell().Marks != 0 {
				goto stop
			}
			y.Cell().Car = acc
		case compile.SetLocal:
			m.stack[sp-int(in.N)] = acc
		case compile.Setq:
			place, pair := &in.Var.Current, core.Nil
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
		case compile.Function: // the FUNARG is not needed, but the cons counter counts it
			if !m.heap.Count(3) {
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
			rest = sp - max(int(in.N), 1)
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
			t, n := m.thread, int(in.N)
			t.sp, t.pending.n, t.in, t.pending.builtin = sp+min(n, 1), n, in, in.Builtin.(*Builtin)
			if m.futures {
				m.resolveArguments()
			}
			t = m.thread // again, since whatever outlives a call is spilled at every instruction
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
			if acc.IsCons() || acc.IsSymbol() {
				m.in, m.sp = in, sp
				m.evalIn(acc, a)
				goto resume
			}
		case compile.Constant: // a variable that it reads has become one
			if in.Operand == compile.OnStack {
				sp++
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
			in, sp, m.frames = f.call, int(f.sp), m.frames[:n]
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
			i, isWord := acc.Word()
			j, ok := y.Word()
			if !isWord || !ok || !m.heap.NumberReady() {
				goto stop
			}
			switch in.Fast {
			case compile.Logor:
				i |= j
			case compile.Logand:
				i &= j
			case compile.Logxor:
				i ^= j
			default:
				if j&core.SignBit != 0 {
					goto stop
				}
				i <<= uint64(j)
			}
			acc = m.heap.TakeOctal(i)
		case compile.Eq:
			if acc != y && (!acc.Unique() || !y.Unique()) || m.futures && acc.IsFuture() {
				goto stop
			}
			if acc != y {
				in = in.Else
				continue
			}
		case compile.Equal:
			a, b := acc, y
			for n := 0; a != b && a.IsCons() && b.IsCons() && n < 8; n++ { // flat lists, as far as they agree
				if a.Car() == b.Car() {
					a, b = a.Cdr(), b.Cdr()
				} else if a, b = a.Car(), b.Car(); a.IsCons() && b.IsCons() {
					goto stop
				}
			}
			if _, _, ok := core.Fixnums(a, b); (!ok || !a.Unique()) && a != b && a.Kind() != core.KindSymbol && b.Kind() != core.KindSymbol ||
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
					total, small = product, small && fits
				}
				ok = ok && small && core.IsFixnum(total)
			}
			if !ok {
				goto stop
			}
			acc, sp = core.Fixnum(total), sp+1-int(in.N)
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

	call: // rest is where the caller's values end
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

	unlessFuture:
		if m.futures && acc.IsFuture() {
			goto stop
		}
		in = in.Else
		continue

	floats:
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
			default:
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

	stop:
		m.in, m.acc, m.sp = in, acc, sp
		m.perform(y)
		goto resume

	unreadSecond:
		if in.Load != nil {
			env.Peeked(-1)
		}
	unread:
		m.in, m.acc, m.sp = in, acc, sp
		m.step()

	resume:
		if !m.mayGoOn() || env.Carrying() != carrying {
			return
		}
		in, acc, sp = m.in, m.acc, m.sp
	}
}
