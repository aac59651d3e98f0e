// Translating a benchmark to PicoLisp. It covers only what the benchmarks use.

package main

import (
	"slices"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/sexpr"
)

var picoNames = map[string]string{
	"PLUS": "+", "DIFFERENCE": "-", "TIMES": "*", "QUOTIENT": "/", "REMAINDER": "%", "ADD1": "inc", "SUB1": "dec",
	"LESSP": "<", "ZEROP": "=0", "EQ": "==", "EQUAL": "=", "NULL": "not", "T": "T", "NIL": "NIL",
	"CAR": "car", "CDR": "cdr", "CADR": "cadr", "CADDR": "caddr", "CONS": "cons", "LIST": "list", "ATOM": "atom",
	"COND": "cond", "SETQ": "setq", "LENGTH": "length",
}

func parts(list core.Value) []core.Value {
	items, _ := core.Elements(list)
	return items
}

// picoLisp translates one DEFINE and one call.
func picoLisp(source string) string {
	r := sexpr.Reader{Scanner: text.NewScanner("", text.Lines(source, 1)), Heap: core.NewHeap()}
	define, _ := r.Read()
	call, _ := r.Read()
	var program strings.Builder
	for _, definition := range parts(parts(parts(define)[1])[1]) {
		lambda := parts(parts(definition)[1])
		program.WriteString("(de " + pico(definition.Car(), lambda[1], lambda[2]) + ")\n")
	}
	return program.String() + "(println " + pico(call) + ") (bye)\n"
}

func pico(forms ...core.Value) string {
	var texts []string
	for _, form := range forms {
		switch items := parts(form); {
		case form.IsNumber():
			texts = append(texts, sexpr.Text(form))
		case !form.IsCons() && picoNames[sexpr.Text(form)] != "":
			texts = append(texts, picoNames[sexpr.Text(form)])
		case !form.IsCons():
			texts = append(texts, "My"+sexpr.Text(form))
		case items[0].Is("QUOTE"):
			texts = append(texts, "'"+pico(items[1]))
		case items[0].Is("PROG"):
			texts = append(texts, picoLoop(items))
		default:
			texts = append(texts, "("+pico(items...)+")")
		}
	}
	return strings.Join(texts, " ")
}

// picoLoop translates (PROG variables set-up ... L (COND (done (RETURN value))) body ... (GO L)).
func picoLoop(prog []core.Value) string {
	label := slices.IndexFunc(prog, func(v core.Value) bool { return v.Is("L") })
	exit := parts(parts(prog[label+1])[1])
	return "(use " + pico(prog[1]) + " (off " + pico(parts(prog[1])...) + ") " + pico(prog[2:label]...) +
		" (until " + pico(exit[0]) + " " + pico(prog[label+2:len(prog)-1]...) + ") " + pico(parts(exit[1])[1]) + ")"
}
