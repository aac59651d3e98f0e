// Where a browser or a server gives less than the command has.

package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

func noServer(p playground) {
	server := p.serve()
	p.fresh()
	server.Close()
	p.choose("shelf", "derivative.mx")
	p.Await("#output", "PLUS")
	p.Click("#sexpr")
	p.Await("dialog pre", "(DEFINE")
}

// noise returns a program of about size bytes that compresses badly.
func noise(size int) string {
	random := rand.New(rand.NewPCG(1, 2))
	var b strings.Builder
	for b.Len() < size {
		b.WriteString(";; ")
		for range 100 {
			b.WriteByte(byte('0' + random.IntN(75)))
		}
		b.WriteString("\n")
	}
	return b.String()
}

// showStored opens a text without running it.
func (p playground) showStored(text string) {
	p.Open(p.url + "licences.txt")
	p.Eval(fmt.Sprintf(`void (localStorage["lisp15.program"] = JSON.stringify({version: 1, files: [{name: "a", text: %q}]}))`, text))
	p.Open(p.url)
}

func longLinks(p playground) {
	p.showStored(noise(20_000))
	p.Click("#share")
	p.Await("dialog p", "may cut it short")
	p.photograph("long-link")
	p.showStored(noise(1_100_000))
	p.Click("#share")
	p.Await("#notice", "too large for a link")
}

func copying(p playground) {
	p.Await(".caption", "it is WHITE") // a link names the film's step, so the film must have opened
	// Over plain http a page has no navigator.clipboard.
	p.Eval(`delete Navigator.prototype.clipboard, addEventListener("copy", ({target}) => window.copied = target.value.slice(target.selectionStart, target.selectionEnd))`)
	p.Click("#share")
	p.Await("dialog pre", "#v1.")
	link := p.Text("dialog pre")
	p.Click(`dialog [title="Copy"]`)
	p.Until(fmt.Sprintf(`window.copied === %q && !document.querySelector("dialog")`, link))
	p.Eval(`document.execCommand = () => false`)
	p.Click("#share")
	p.Click(`dialog [title="Copy"]`)
	p.Await("dialog", "copy it yourself."+link)
}

func nested(depth int, before, middle, after string) string {
	return strings.Repeat(before, depth) + middle + strings.Repeat(after, depth)
}

func deepInput(p playground) {
	p.drop("deep", strings.Join([]string{
		nested(1999, "add1[", "0", "]"),
		"(DE G (X) " + nested(300, "(COND (X 1) (T (ADD1 ", "0", ")))") + ")",
		"(PROG (I) (SETQ I 0) L (G NIL) (COND ((LESSP (SETQ I (ADD1 I)) 20) (GO L))) (RETURN (LIST 'COMPILED (G NIL))))",
		nested(2000, "add1[", "0", "]"),
	}, "\n"))
	p.Await("#output", "(COMPILED 300)")
	p.Await("#output", "1999\n")
	p.Await("#output .error", "nested more than 2000 deep")
	p.showStored(nested(1500, "define[f[x] = ", "car[x]", "]") + "\n(" + nested(2000, "(LABEL G ", "(LAMBDA () 1)", ")") + ")")
	p.Click("#mexpr")
	p.Await("dialog pre", "(CAR X)")
	p.Click(`dialog [title="Cancel"]`)
	// One call makes a chain of environments as long as a film can have.
	p.drop("long", "((LAMBDA ("+strings.Repeat("X ", 3000)+") 'DONE) "+strings.Repeat("1 ", 3000)+")")
	p.Click(`dialog [title="Replace"]`)
	p.Await(".counter", "0 of 3000")
	p.Eval(`document.getElementById("film").dispatchEvent(new KeyboardEvent("keydown", {key: "End"}))`)
	p.Await(".counter", "3000 of 3000")
}

func endlessConsing(p playground) {
	p.drop("endless", "(DE KEPT () 'STILL-HERE)\n(PROG (X) L (SETQ X (CONS 'A X)) (GO L))")
	p.Await("#output .error", "error GC2")
	p.say("(KEPT)", "STILL-HERE")
}
