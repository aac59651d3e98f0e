// Printing forms as M-expressions that read back as the same forms.

package mexpr

import (
	"math"
	"slices"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/core/shapes"
	"lisp15/sexpr"
)

// Format returns form as an M-expression indented to fit width. Form must not be circular.
// isFunction must hold for every name that will be a function when the text is read.
func Format(form core.Value, width int, isFunction func(name string) bool) string {
	p := printer{names: newNames(isFunction)}
	d := p.definitions(form)
	if d == nil {
		// A bare name or an equation would be taken for something else at top level.
		d = p.form(form, operand)
		if !strings.HasPrefix(d.open, "[") && !Starts(d.flat(math.MaxInt)) {
			d = wrap("[", d, "]")
		}
	}
	var b strings.Builder
	d.write(&b, 0, width)
	return b.String()
}

type printer struct {
	names
	depth int
}

// shape returns the elements after head, if form is a proper list that starts with it and has at least n more.
func shape(form core.Value, head string, n int) ([]core.Value, bool) {
	if !form.IsCons() || !form.Car().Is(head) {
		return nil, false
	}
	parts, proper := core.Elements(form.Cdr())
	return parts, proper && len(parts) >= n
}

func only(form core.Value, head string) (core.Value, bool) {
	if parts, ok := shape(form, head, 1); ok && len(parts) == 1 {
		return parts[0], true
	}
	return core.Nil, false
}

func raw(v core.Value) *doc { return wrap("{", &doc{datum: &v}, "}") }

// plain reports whether v is a symbol that can be written as a word, in either case.
func plain(v core.Value) bool {
	if !v.IsSymbol() {
		return false
	}
	name := v.Symbol().Name
	lower := strings.ToLower(name)
	return hyphenatedAt(lower) == lower && isIdentifier(wordAt(lower)) && strings.ToUpper(lower) == name &&
		!isIdentifier(name) && name != "LAMBDA" && name != "LABEL"
}

// identifier returns the word that reads as v here, or "".
func (p *printer) identifier(v core.Value, function bool) string {
	if !v.IsSymbol() {
		return ""
	}
	name := v.Symbol().Name
	if stem := strings.TrimSuffix(name, renamed); stem != name && isConstant(stem) && p.bound(stem) {
		return strings.ToLower(stem)
	}
	first := wordAt(name)
	switch {
	case !plain(v), isConstant(name) && (!function || p.bound(name) || !p.isFunction(name)):
	case !p.bound(name) && first != name && (len(first) == 1 || p.bound(first)):
	case function || p.bound(name) || !p.isFunction(name):
		return strings.ToLower(name)
	}
	return ""
}

func (p *printer) definitions(form core.Value) *doc {
	quoted, _ := only(form, "DEFINE")
	list, _ := only(quoted, "QUOTE")
	pairs, proper := core.Elements(list)
	all := &doc{open: "define[", separator: ";", close: "]", indent: 2, broken: true}
	for _, pair := range pairs {
		parts, ok := core.Elements(pair)
		if !ok || len(parts) != 2 || !plain(parts[0]) || !isFunctionName(parts[0]) {
			return nil
		}
		d := p.definition(strings.ToLower(parts[0].Symbol().Name), parts[1])
		if d == nil {
			return nil
		}
		all.parts = append(all.parts, d)
	}
	switch {
	case !proper || len(pairs) == 0:
		return nil
	case len(pairs) == 1:
		return all.parts[0]
	}
	return all
}

// definition returns name[variables] = form. That has room for only one form, so a longer body keeps its λ.
func (p *printer) definition(name string, fn core.Value) *doc {
	lambda, ok := shape(fn, "LAMBDA", 2)
	if !ok {
		return nil
	}
	if len(lambda) > 2 {
		if d := p.function(fn); d != nil {
			return &doc{open: name + " = ", parts: []*doc{d}, indent: 2}
		}
		return nil
	}
	variables, leave := p.variableList(lambda[0])
	if variables == nil {
		return nil
	}
	defer leave()
	return &doc{open: name + variables.flat(math.MaxInt) + " = ", parts: []*doc{p.form(lambda[1], assignment)}, indent: 2}
}

// isFunctionName reports whether name[...] reads as a plain call.
func isFunctionName(name core.Value) bool {
	return !slices.ContainsFunc([]string{"PROG", "GO", "QUOTE", "FUNCTION", "SETQ", "CSETQ"}, name.Is)
}

func (p *printer) variableList(list core.Value) (d *doc, leave func()) {
	variables, proper := core.Elements(list)
	if !proper || slices.ContainsFunc(variables, func(v core.Value) bool { return !v.IsSymbol() || strings.Contains(v.Symbol().Name, "}") }) {
		return nil, nil
	}
	d = &doc{open: "[", separator: ";", close: "]"}
	var scope []string
	for _, v := range variables {
		name := v.Symbol().Name
		if stem := strings.TrimSuffix(name, renamed); isConstant(stem) && stem != name || plain(v) && !isConstant(name) {
			d.parts, scope = append(d.parts, word(strings.ToLower(stem))), append(scope, stem)
		} else {
			d.parts = append(d.parts, raw(v))
		}
	}
	return d, p.within(scope)
}

// form returns v for a place that takes operators of at least the given precedence.
func (p *printer) form(v core.Value, least int) *doc {
	if !v.IsCons() {
		return p.atom(v)
	}
	parts, proper := core.Elements(v)
	p.depth++
	if proper && p.depth < 100 {
		for _, try := range []func(core.Value, []core.Value, int) *doc{p.special, p.infix, p.call} {
			if d := try(v, parts[1:], least); d != nil {
				p.depth--
				return d
			}
		}
	}
	p.depth--
	return raw(v)
}

func (p *printer) atom(v core.Value) *doc {
	if name := p.identifier(v, false); name != "" {
		return word(name)
	}
	if v.IsNil() || v.IsNumber() || v.Is("T") || v.Is("F") {
		return word(sexpr.Spell(v))
	}
	return raw(v)
}

func (p *printer) forms(open string, forms []core.Value) *doc {
	d := &doc{open: open, separator: ";", close: "]"}
	for _, form := range forms {
		d.parts = append(d.parts, p.form(form, assignment))
	}
	return d
}

func (p *printer) call(v core.Value, args []core.Value, _ int) *doc {
	if name := p.identifier(v.Car(), true); name != "" && isFunctionName(v.Car()) {
		d := p.forms(name+"[", args)
		if v.Car().Is("DEFINE") && len(args) > 0 {
			d.parts[0] = p.form(args[0], operand) // lest it look like a definition
		}
		return d
	}
	fn := p.function(v.Car())
	if fn == nil {
		fn = raw(v.Car())
	}
	return &doc{parts: []*doc{fn, p.forms("[", args)}, glued: true}
}

func (p *printer) function(fn core.Value) *doc {
	if parts, ok := shape(fn, "LAMBDA", 2); ok {
		if variables, leave := p.variableList(parts[0]); variables != nil {
			defer leave()
			d := p.forms("λ["+variables.flat(math.MaxInt)+"; ", parts[1:])
			d.indent = 2
			return d
		}
	}
	if parts, ok := shape(fn, "LABEL", 2); ok && len(parts) == 2 && p.depth < 100 {
		p.depth++
		defer func() { p.depth-- }()
		if name, leave := p.variableList(core.List(parts[0])); name != nil {
			defer leave()
			if inner := p.function(parts[1]); inner != nil {
				return &doc{open: "label[" + name.parts[0].flat(math.MaxInt) + "; ", parts: []*doc{inner}, close: "]", indent: 2}
			}
		}
	}
	return nil
}

func (p *printer) special(v core.Value, args []core.Value, least int) *doc {
	switch head := v.Car(); {
	case head.Is("QUOTE") && len(args) == 1:
		return quotation(args[0])
	case head.Is("FUNCTION") && len(args) == 1:
		if name := p.identifier(args[0], true); name != "" && !isConstant(strings.ToUpper(name)) {
			return word("function[" + name + "]")
		}
		return p.function(args[0])
	case head.Is("COND") && len(args) > 0:
		return p.conditional(args)
	case head.Is("SELECT") && len(args) > 2:
		d := p.conditional(args[1 : len(args)-1])
		if d != nil {
			d.open, d.parts = "select[", slices.Concat(p.forms("", args[:1]).parts, d.parts, p.forms("", args[len(args)-1:]).parts)
		}
		return d
	case head.Is("PROG") && len(args) > 0:
		return p.prog(args[0], args[1:])
	case head.Is("GO") && len(args) == 1 && isLabel(args[0]):
		return word("go[" + args[0].Symbol().Name + "]")
	case head.Is("SETQ") && len(args) == 2 && args[0].IsSymbol():
		target := p.identifier(args[0], false)
		if target == "" {
			target = raw(args[0]).flat(math.MaxInt)
		}
		return grouped(wrap(target+" := ", p.form(args[1], assignment), ""), least > assignment)
	}
	return nil
}

func isLabel(v core.Value) bool { return plain(v) && !v.Is("T") && !v.Is("F") }

func quotation(v core.Value) *doc {
	text := sexpr.Pretty(v, 0, math.MaxInt32, sexpr.Spell, shapes.Standard())
	if isLabel(v) || v.IsCons() && text == strings.ToUpper(text) && !strings.ContainsAny(text, `+-*/<>=|&^\!~≠≤≥∧∨−–×·⋅∙•÷⩽⩾¬`) {
		return &doc{datum: &v}
	}
	return wrap("'", &doc{datum: &v}, "")
}

func grouped(d *doc, needed bool) *doc {
	if needed {
		return wrap("[", d, "]")
	}
	return d
}

func (p *printer) conditional(clauses []core.Value) *doc {
	d := &doc{open: "[", separator: ";", close: "]", broken: len(clauses) > 2}
	for _, clause := range clauses {
		parts, proper := core.Elements(clause)
		if !proper || len(parts) != 2 {
			return nil
		}
		d.parts = append(d.parts, &doc{parts: []*doc{p.form(parts[0], assignment), p.form(parts[1], assignment)}, separator: " →", hang: 2})
	}
	return d
}

func (p *printer) prog(variables core.Value, body []core.Value) *doc {
	list, leave := p.variableList(variables)
	if list == nil {
		return nil
	}
	defer leave()
	d := &doc{open: "prog[", parts: []*doc{list}, separator: ";", close: "]", broken: len(body) > 1}
	for _, statement := range body {
		s := p.form(statement, assignment)
		if isLabel(statement) {
			s = word(statement.Symbol().Name)
		} else if _, quoted := only(statement, "QUOTE"); quoted || !statement.IsCons() {
			s = raw(statement)
		}
		// A label stands in front of its statement.
		if last := d.parts[len(d.parts)-1]; last.label && statement.IsCons() {
			*last = *wrap(last.open+": ", s, "")
		} else {
			s.label = isLabel(statement)
			d.parts = append(d.parts, s)
		}
	}
	return d
}

func (p *printer) infix(v core.Value, args []core.Value, least int) *doc {
	negated := false
	if v.Car().Is("NOT") && len(args) == 1 {
		inner, proper := core.Elements(args[0])
		if !proper || len(inner) != 3 || !slices.ContainsFunc([]string{"EQUAL", "LESSP", "GREATERP"}, inner[0].Is) {
			return grouped(wrap("¬", p.form(args[0], operand), ""), least > negation)
		}
		v, args, negated = args[0], inner[1:], true
	}
	for _, op := range operators {
		if v.Car().Is(op.function) && op.negated == negated && (len(args) == 2 || len(args) > 2 && op.associative()) {
			d := &doc{separator: " " + strings.Fields(op.spellings)[0]}
			for _, arg := range args {
				d.parts = append(d.parts, p.form(arg, op.precedence+1))
			}
			return grouped(d, least > op.precedence)
		}
	}
	return nil
}
