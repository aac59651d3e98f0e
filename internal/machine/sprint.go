// The inner loop.
//
// sprint means nothing that step does not. It does an instruction only when all
// is ordinary (small integers, real conses, room on the stacks, a variable near
// at hand), and otherwise stops before it, having changed nothing. Its usual
// paths call no function that is not inlined, so that Go keeps its state in registers.

package machine

import (
	"unsafe"

	"lisp15/internal/compile"
	"lisp15/internal/core"
)

// sprint is compiled once for each of these, whose size is a constant that says where the root is.
// That keeps the calls of Nearby, and the registers that they spill, out of the usual loop.
type (
	atRoot       struct{ _ byte }
	awayFromRoot struct{}
)

// sprint runs until it cannot do an instruction, or one stride is left.
// It reports whether it has read that instruction's variables, and if so its second operand.
func sprint[Where atRoot | awayFromRoot](m *Machine) (operand Value, loaded bool) {
	t, env := m.thread, &m.env
	in, acc, sp, stack := t.in, t.acc, t.sp, t.stack
	lookups, carrying := 0, unsafe.Sizeof(*new(Where)) > 0
	for {
		lookups += int(in.Lookups)
		if v := in.Load; v != nil {
			if acc = v.Current; !carrying {
				place := env.Nearby(v)
				if place == nil || *place == core.Unbound() {
					break
				}
				acc = *place
			} else if acc == core.Indirect() {
				if acc = v.Pair.Cdr(); acc == core.Unbound() {
					break
				}
			}
		}
		// x and y are the arguments of a binary operation, and rest is sp without them.
		x, y, rest := acc, in.Value, sp
		if in.Operand >= compile.OnStack {
			if v := in.Var; in.Operand == compile.OnStack {
				rest--
				x, y = stack[rest], acc
			} else if y = v.Current; !carrying {
				place := env.Nearby(v)
				if place == nil || *place == core.Unbound() {
					break
				}
				y = *place
			} else if y == core.Indirect() {
				if y = v.Pair.Cdr(); y == core.Unbound() {
					break
				}
			}
		}
		switch in.Fast {
		case compile.Move:
		case compile.Quote:
			acc = in.Value
		case compile.Constant:
			acc = in.Name.Meaning.Apval.Car()
		case compile.Local:
			acc = stack[sp-int(in.N)]
		case compile.SetLocal:
			stack[sp-int(in.N)] = acc
		case compile.Setq:
			place := in.Var.Place()
			if !carrying {
				place = env.Nearby(in.Var)
			}
			if place == nil || *place == core.Unbound() {
				goto stop
			}
			*place = acc
		case compile.Head:
			if !y.IsCons() || y.Car() != m.funarg && y.Car() != m.lambda {
				goto stop
			}
			acc = y
		case compile.Test:
			if acc.IsNil() {
				in = in.Else
				continue
			}
		case compile.Jump:
			if m.strides == 1 {
				goto stop
			}
			m.strides--
			sp -= int(in.N)

		case compile.Call:
			code, n := in.Body, int(in.N)
			if code == nil || m.strides == 1 || len(t.frames) >= t.room || sp+code.Stack >= len(stack) || !env.HasRoom(n) {
				goto stop
			}
			m.strides--
			base := sp
			if n > 0 {
				base -= n - 1
			}
			t.frames = t.frames[:len(t.frames)+1]
			t.frames[len(t.frames)-1] = frame{in, int32(base), env.Mark()}
			if in = code.Entry; n == 0 {
				continue
			}
			if code.Private {
				stack[sp] = acc
				sp++
				continue
			}
			env.Bind(code.Params[n-1], acc)
			for sp > base {
				sp--
				env.Bind(code.Params[sp-base], stack[sp])
			}
			env.Bound(n)
			continue
		case compile.Prog:
			vars := in.Body.Params
			if len(t.frames) >= t.room || !env.HasRoom(len(vars)) {
				goto stop
			}
			t.frames = t.frames[:len(t.frames)+1]
			t.frames[len(t.frames)-1] = frame{in, int32(sp), env.Mark()}
			for i := len(vars) - 1; i >= 0; i-- {
				env.Bind(vars[i], core.Nil)
			}
			env.Bound(len(vars))
			in = in.Else
			continue
		case compile.Return:
			n := len(t.frames) - 1
			if n < 0 || !env.Uncaptured(t.frames[n].mark) {
				goto stop
			}
			f := t.frames[n]
			in, sp, t.frames = f.call, int(f.sp), t.frames[:n]
			env.Drop(f.mark)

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
			if !m.heap.Ready(uint(in.N)) {
				goto stop
			}
			acc = m.heap.Take(acc, core.Nil)
			for range in.N - 1 {
				sp--
				acc = m.heap.Take(stack[sp], acc)
			}
		case compile.Add1:
			x, ok := acc.Fixnum()
			if !ok || !core.IsFixnum(x+1) {
				goto stop
			}
			acc = core.Fixnum(x + 1)
		case compile.Sub1:
			x, ok := acc.Fixnum()
			if !ok || !core.IsFixnum(x-1) {
				goto stop
			}
			acc = core.Fixnum(x - 1)
		case compile.Atom:
			if acc.IsCons() {
				in = in.Else
				continue
			}
		case compile.Null:
			if !acc.IsNil() {
				in = in.Else
				continue
			}
		case compile.Zerop:
			if x, ok := acc.Fixnum(); !ok {
				goto stop
			} else if x != 0 {
				in = in.Else
				continue
			}
		case compile.Minusp:
			if x, ok := acc.Fixnum(); !ok {
				goto stop
			} else if x >= 0 {
				in = in.Else
				continue
			}
		case compile.Numberp:
			if !acc.IsNumber() {
				in = in.Else
				continue
			}

		case compile.Cons:
			if !m.heap.Ready(1) {
				goto stop
			}
			acc, sp = m.heap.Take(x, y), rest
		case compile.Rplaca:
			if !x.IsCons() || x.Cell().Marks != 0 {
				goto stop
			}
			x.Cell().Car, acc, sp = y, x, rest
		case compile.Rplacd:
			if !x.IsCons() || x.Cell().Marks != 0 {
				goto stop
			}
			x.Cell().Cdr, acc, sp = y, x, rest
		case compile.Plus:
			i, j, ok := core.Fixnums(x, y)
			if !ok || !core.IsFixnum(i+j) {
				goto stop
			}
			acc, sp = core.Fixnum(i+j), rest
		case compile.Difference:
			i, j, ok := core.Fixnums(x, y)
			if !ok || !core.IsFixnum(i-j) {
				goto stop
			}
			acc, sp = core.Fixnum(i-j), rest
		case compile.Times:
			i, j, ok := core.Fixnums(x, y)
			product, fits := multiply(i, j)
			if !ok || !fits || !core.IsFixnum(product) {
				goto stop
			}
			acc, sp = core.Fixnum(product), rest
		case compile.Quotient:
			i, j, ok := core.Fixnums(x, y)
			if !ok || j <= 0 {
				goto stop
			}
			acc, sp = core.Fixnum(i/j), rest
		case compile.Remainder:
			i, j, ok := core.Fixnums(x, y)
			if !ok || j <= 0 {
				goto stop
			}
			acc, sp = core.Fixnum(i%j), rest
		case compile.Eq:
			if x != y && (!x.Unique() || !y.Unique()) {
				goto stop
			} else if sp = rest; x != y {
				in = in.Else
				continue
			}
		case compile.Equal:
			a, b := x, y
			for n := 0; a != b && a.IsCons() && b.IsCons() && n < 8; n++ { // flat lists, as far as they agree
				if a.Car() == b.Car() {
					a, b = a.Cdr(), b.Cdr()
				} else if a, b = a.Car(), b.Car(); a.IsCons() && b.IsCons() {
					goto stop
				}
			}
			if _, _, ok := core.Fixnums(a, b); (!ok || !a.Unique()) && a != b && a.Kind() != core.KindSymbol && b.Kind() != core.KindSymbol {
				goto stop
			} else if sp = rest; a != b {
				in = in.Else
				continue
			}
		case compile.Max, compile.Min:
			i, j, ok := core.Fixnums(x, y)
			if !ok {
				goto stop
			} else if acc, sp = x, rest; (j > i) == (in.Fast == compile.Max) {
				acc = y
			}
		case compile.Sum, compile.Product:
			total, ok := acc.Fixnum()
			for _, v := range stack[sp+1-int(in.N) : sp] {
				n, small := v.Fixnum()
				product, fits := multiply(total, n)
				if total += n; in.Fast == compile.Product {
					total, small = product, small && fits
				}
				ok = ok && small && core.IsFixnum(total)
			}
			if !ok {
				goto stop
			}
			acc, sp = core.Fixnum(total), sp+1-int(in.N)
		case compile.Lessp:
			i, j, ok := core.Fixnums(x, y)
			if !ok {
				goto stop
			} else if sp = rest; i >= j {
				in = in.Else
				continue
			}
		case compile.Greaterp:
			i, j, ok := core.Fixnums(x, y)
			if !ok {
				goto stop
			} else if sp = rest; i <= j {
				in = in.Else
				continue
			}
		default:
			goto stop
		}
		if in.Push {
			stack[sp] = acc
			sp++
		}
		in = in.Next
		continue
	stop:
		t.in, t.acc, t.sp = in, acc, sp
		env.Peeked(lookups - int(in.Lookups))
		return y, true
	}
	t.in, t.acc, t.sp = in, acc, sp
	env.Peeked(lookups - int(in.Lookups))
	return core.Nil, false
}
