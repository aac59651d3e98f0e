// The inner loop.
//
// sprint means nothing that step does not. It does an instruction only when all
// is ordinary (small integers, real conses, room on the stacks, a variable near
// at hand), and otherwise stops before it, having changed nothing. It calls no
// function that is not inlined, so that Go keeps its state in registers.

package machine

import (
	"lisp15/internal/compile"
	"lisp15/internal/core"
)

// sprint runs until an instruction needs step, or the strides are used up.
func (m *Machine) sprint() {
	t, env := m.thread, &m.env
	in, acc, sp, stack := t.in, t.acc, t.sp, t.stack
	lookups := 0
run:
	for {
		lookups += int(in.Lookups)
		if v := in.Load; v != nil {
			var ok bool
			if acc, ok = env.Peek(v); !ok {
				place := env.Nearby(v)
				if place == nil {
					break
				}
				acc = *place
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
			if !env.Carrying() {
				place = env.Nearby(in.Var)
			} else if *place == core.Unbound() {
				place = nil
			}
			if place == nil {
				break run
			}
			*place = acc
		case compile.Test:
			if acc.IsNil() {
				in = in.Else
				continue
			}
		case compile.Jump:
			if m.strides == 1 {
				break run
			}
			m.strides--
			sp -= int(in.N)

		case compile.Call:
			code, n := in.Body, int(in.N)
			if code == nil || m.strides == 1 || len(t.frames) >= t.room || sp+code.Stack >= len(stack) || !env.HasRoom(n) {
				break run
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
				break run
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
				break run
			}
			f := t.frames[n]
			in, sp, t.frames = f.call, int(f.sp), t.frames[:n]
			env.Drop(f.mark)

		case compile.Car:
			if !acc.IsCons() {
				break run
			}
			acc = acc.Car()
		case compile.Cdr:
			if !acc.IsCons() {
				break run
			}
			acc = acc.Cdr()
		case compile.Path:
			v := acc
			for bits := in.Bits; bits > 1; bits >>= 1 {
				if !v.IsCons() {
					break run
				} else if bits&1 == 0 {
					v = v.Car()
				} else {
					v = v.Cdr()
				}
			}
			acc = v
		case compile.List:
			if !m.heap.Ready(uint(in.N)) {
				break run
			}
			acc = m.heap.Take(acc, core.Nil)
			for range in.N - 1 {
				sp--
				acc = m.heap.Take(stack[sp], acc)
			}
		case compile.Add1:
			x, ok := acc.Fixnum()
			if !ok || !core.IsFixnum(x+1) {
				break run
			}
			acc = core.Fixnum(x + 1)
		case compile.Sub1:
			x, ok := acc.Fixnum()
			if !ok || !core.IsFixnum(x-1) {
				break run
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
				break run
			} else if x != 0 {
				in = in.Else
				continue
			}
		case compile.Minusp:
			if x, ok := acc.Fixnum(); !ok {
				break run
			} else if x >= 0 {
				in = in.Else
				continue
			}
		case compile.Numberp:
			if !acc.IsNumber() {
				in = in.Else
				continue
			}

		case compile.Slow:
			break run
		default:
			x, y, rest := acc, in.Value, sp
			if in.Operand == compile.Stacked {
				rest--
				x, y = stack[rest], acc
			} else if in.Operand == compile.InVar {
				var ok bool
				if y, ok = env.Peek(in.Var); !ok {
					place := env.Nearby(in.Var)
					if place == nil {
						break run
					}
					y = *place
				}
			}
			i, small := x.Fixnum()
			j, alsoSmall := y.Fixnum()
			var holds bool
			switch in.Fast {
			case compile.Cons:
				if !m.heap.Ready(1) {
					break run
				}
				acc, sp = m.heap.Take(x, y), rest
				goto done
			case compile.Rplaca, compile.Rplacd:
				if !x.IsCons() || x.Cell().Marks != 0 {
					break run
				} else if in.Fast == compile.Rplaca {
					x.Cell().Car = y
				} else {
					x.Cell().Cdr = y
				}
				acc, sp = x, rest
				goto done
			case compile.Plus:
				i += j
			case compile.Difference:
				i -= j
			case compile.Times:
				var fits bool
				if i, fits = multiply(i, j); !fits {
					break run
				}
			case compile.Quotient:
				if j == 0 {
					break run
				}
				i /= j
			case compile.Remainder:
				if j == 0 {
					break run
				}
				i %= j
			case compile.Eq:
				if holds = x == y; !holds && (!x.Unique() || !y.Unique()) {
					break run
				}
				goto branch
			case compile.Equal:
				if holds = x == y; !holds && (!small || !alsoSmall) && !x.IsSymbol() && !y.IsSymbol() {
					break run
				}
				goto branch
			case compile.Lessp:
				if holds = i < j; !small || !alsoSmall {
					break run
				}
				goto branch
			case compile.Greaterp:
				if holds = i > j; !small || !alsoSmall {
					break run
				}
				goto branch
			}
			if !small || !alsoSmall || !core.IsFixnum(i) {
				break run
			}
			acc, sp = core.Fixnum(i), rest
			goto done
		branch:
			if sp = rest; !holds {
				in = in.Else
				continue
			}
		}
	done:
		if in.Push {
			stack[sp] = acc
			sp++
		}
		in = in.Next
	}
	t.in, t.acc, t.sp = in, acc, sp
	env.Peeked(lookups - int(in.Lookups))
}
