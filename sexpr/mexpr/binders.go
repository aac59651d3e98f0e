// Definitions, λ, label, prog, and the other forms whose arguments are not all expressions.

package mexpr

import (
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
)

// definition reads f[x;y] = e or f = fn, if that comes next, and returns (F fn).
func (r *Reader) definition() (core.Value, bool) {
	at := r.Place
	word := hyphenatedAt(r.Rest())
	if word == "" || word == "lambda" || word[0] <= '9' {
		return core.Nil, false
	}
	r.Accept(word)
	name, header := r.Heap.Intern(strings.ToUpper(word)), r.Place
	hasVariables := r.skip(false) == '['
	if hasVariables && !r.skipVariables() || !r.takeEquals() {
		r.Place = at
		return core.Nil, false
	}
	if body := r.Place; hasVariables {
		r.Place = header
		r.defined[strings.ToUpper(word)] = true
		variables, leave := r.variableList()
		defer leave()
		r.Place = body
		return r.list(at, name, r.call(at, "LAMBDA", variables, r.expression(assignment))), true
	}
	r.skip(true)
	if alias := hyphenatedAt(r.Rest()); r.startsFunction() {
		r.defined[strings.ToUpper(word)] = true
		return r.list(at, name, r.function()), true
	} else if rest := strings.TrimSpace(r.Rest()[len(alias):]); isIdentifier(word) && !r.variables[strings.ToUpper(word)] &&
		r.namesFunction(strings.ToUpper(alias)) && (rest == "" || rest == ";" || IsComment(rest)) && r.Accept(alias) {
		return r.list(at, name, r.Heap.Intern(strings.ToUpper(alias))), true
	}
	r.Place = at
	return core.Nil, false
}

// skipVariables skips a bracket, and reports whether it held only identifiers.
func (r *Reader) skipVariables() bool {
	for r.Next(); r.skip(true) != ']'; {
		if word := hyphenatedAt(r.Rest()); isIdentifier(word) {
			r.Accept(word)
		} else if r.Peek() == '{' && strings.Contains(r.Rest(), "}") {
			r.Accept(r.Rest()[:strings.Index(r.Rest(), "}")+1])
		} else if !r.take("; ,") {
			return false
		}
	}
	return r.Accept("]")
}

func (r *Reader) takeEquals() bool {
	r.continueLine()
	_, op := operatorAt(r.Rest())
	return op == "=" && r.Accept(op) || r.Accept("≡")
}

func (r *Reader) define(at text.Place, definitions ...core.Value) core.Value {
	return r.call(at, "DEFINE", r.call(at, "QUOTE", r.list(at, definitions...)))
}

// binder reads the name of a variable, and returns its atom and, unless it is in braces, its name for the scope.
func (r *Reader) binder() (atom core.Value, scope []string) {
	if r.skip(true) == '{' {
		return r.enclosed("}", r.datum), nil
	}
	if word := wordAt(r.Rest()); word == "" || word[0] <= '9' {
		r.unexpected("the name of a variable")
	}
	name := strings.ToUpper(r.word(true))
	r.variables[name] = true
	if isConstant(name) {
		return r.Heap.Intern(name + renamed), []string{name}
	}
	return r.Heap.Intern(name), []string{name}
}

// variableList reads [x;y], and puts the variables in scope until leave is called.
func (r *Reader) variableList() (list core.Value, leave func()) {
	at := r.Place
	var atoms []core.Value
	var scope []string
	r.bracketed(false, func() {
		atom, name := r.binder()
		atoms, scope = append(atoms, atom), append(scope, name...)
	})
	return r.list(at, atoms...), r.within(scope)
}

func (r *Reader) startsFunction() bool {
	word := hyphenatedAt(r.Rest())
	return r.Peek() == 'λ' || (word == "lambda" || word == "label") && strings.HasPrefix(strings.TrimSpace(r.Ahead(400)[len(word):]), "[")
}

// function reads λ[[x];e] or label[name;fn].
func (r *Reader) function() core.Value {
	at, head := r.Place, "LAMBDA"
	if !r.take("λ lambda") && r.Accept("label") {
		head = "LABEL"
	}
	var parts, clauses []core.Value
	leave := func() {}
	r.bracketed(head == "LAMBDA", func() {
		var part core.Value
		partAt := r.Place
		switch {
		case len(parts) > 0 && head == "LABEL":
			part = unwrap(r.expression(assignment), "FUNCTION")
		case len(parts) > 0:
			part = r.expression(assignment)
			if r.takeArrow() { // print often leaves out the brackets of a conditional that is the whole body
				clauses = append(clauses, r.list(partAt, part, r.expression(assignment)))
				return
			} else if clauses != nil {
				r.unexpected("→")
			}
		case head == "LABEL":
			var scope []string
			part, scope = r.binder()
			leave = r.within(scope)
		default:
			part, leave = r.variableList()
		}
		parts = append(parts, part)
	})
	leave()
	if clauses != nil {
		parts = append(parts, r.call(at, "COND", clauses...))
	}
	if len(parts) < 2 {
		r.fail(at, "this function has no body")
	}
	return r.call(at, head, parts...)
}

// unwrap returns x if form is (head x), and otherwise form.
func unwrap(form core.Value, head string) core.Value {
	if form.IsCons() && form.Car().Is(head) && form.Cdr().IsCons() {
		return form.Cdr().Car()
	}
	return form
}

// specialForm reads the arguments of name, if they are not translated like those of a call.
func (r *Reader) specialForm(at text.Place, name string) (core.Value, bool) {
	switch name {
	case "PROG":
		return r.prog(at), true
	case "DEFINE":
		return r.definitions(at)
	case "GO", "QUOTE", "FUNCTION", "SETQ", "CSETQ", "SET", "CSET":
		args, evaluated := r.arguments(), name == "SET" || name == "CSET"
		if args.IsCons() {
			first := unwrap(unwrap(args.Car(), "FUNCTION"), "QUOTE")
			if first.IsSymbol() && strings.Contains(name, "SET") && (!evaluated || first != args.Car()) {
				r.assigned[first.Symbol().Name] = true
			}
			if !evaluated {
				args.Cell().Car = first
			}
		}
		return r.Cons(r.Heap.Intern(name), args, at), true
	}
	return core.Nil, false
}

// selection reads select[e; key → e; ...; e].
func (r *Reader) selection(at text.Place) core.Value {
	var parts []core.Value
	r.bracketed(false, func() {
		part := r.expression(assignment)
		if r.takeArrow() {
			part = r.list(at, part, r.expression(assignment))
		}
		parts = append(parts, part)
	})
	return r.call(at, "SELECT", parts...)
}

// definitions reads define[f[x] = e; ...], which makes several definitions at once.
func (r *Reader) definitions(at text.Place) (core.Value, bool) {
	bracket := r.Place
	r.Next()
	r.skip(true)
	r.Accept(hyphenatedAt(r.Rest()))
	several := r.Peek() == '[' && r.skipVariables() && r.takeEquals()
	r.Place = bracket
	if !several {
		return core.Nil, false
	}
	var all []core.Value
	r.bracketed(false, func() {
		definition, ok := r.definition()
		if !ok {
			r.unexpected("a definition")
		}
		all = append(all, definition)
	})
	return r.define(at, all...), true
}

func (r *Reader) prog(at text.Place) core.Value {
	var parts []core.Value
	leave := func() {}
	r.bracketed(true, func() {
		if len(parts) == 0 {
			var variables core.Value
			variables, leave = r.variableList()
			parts = append(parts, variables)
			return
		}
		bare := inWord(r.Peek()) && !strings.HasPrefix(strings.TrimLeft(r.Rest()[len(hyphenatedAt(r.Rest())):], " "), "[")
		word := hyphenatedAt(r.Rest())
		statement := r.expression(assignment)
		// A name on its own is a label, whether it read as a constant or as a function.
		if label := unwrap(unwrap(statement, "FUNCTION"), "QUOTE"); !label.IsCons() && (bare || label.Is(strings.ToUpper(word))) {
			statement = label
			r.take(":")
		}
		parts = append(parts, statement)
	})
	leave()
	return r.call(at, "PROG", parts...)
}
