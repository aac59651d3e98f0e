// What a teacher and a student see: the lessons, their own programs, and links to a step.

package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"lisp15/envtree"
	"lisp15/internal/console"
	"lisp15/internal/core/text"
	"lisp15/internal/session"
)

func TestPlaygroundInClass(t *testing.T) {
	if !*thorough {
		t.Skip("it is slow, and needs -thorough")
	}
	runAll(t, map[string]func(playground){
		"lessons": lessons, "students": students, "the film alone": theFilmAlone, "reading": reading,
		"a link to a step": aLinkToAStep, "old lessons": oldLessons, "a long line": aLongLine,
	})
}

// accessible fails if axe-core finds anything serious in the page as it stands.
func (p playground) accessible() {
	p.Helper()
	if p.Eval("typeof axe") == "undefined" {
		axe, err := os.ReadFile("node_modules/axe-core/axe.min.js")
		if err != nil {
			p.Fatal(err)
		}
		p.Eval("(() => {" + string(axe) + "\n})()")
	}
	if found := p.Eval(`axe.run({resultTypes: ["violations"]}).then(({violations}) => violations.filter(({impact}) => ["serious", "critical"].includes(impact))
		.flatMap(({id, nodes}) => nodes.map(node => id + " " + node.target + ": " + node.failureSummary)).join("\n"))`); found != "" {
		p.Error(found)
	}
}

// sourceAndTree is true if the marked form, the caption and the current environment are all on the screen, and nothing covers them.
const sourceAndTree = `[".film .source mark", ".caption b", "svg .here .id"].map(selector => document.querySelector(selector)).every(element => {
	const {left, top, height} = element.getClientRects()[0];
	return element.parentElement.contains(document.elementFromPoint(left + 3, top + height / 2));
})`

// everyWay checks and photographs the page on a desk and on a phone, in light and in dark.
func (p playground) everyWay(name string) {
	p.Helper()
	for _, scheme := range []string{"dark", "light"} {
		p.Prefer(scheme)
		p.Resize(375, 667)
		p.Until(`(document.querySelector(".film").scrollIntoView(), document.documentElement.scrollWidth <= 375 && ` + sourceAndTree + ")")
		p.accessible()
		p.photograph(name + "-phone-" + scheme)
		p.Resize(1280, 800)
		p.accessible()
		p.photograph(name + "-" + scheme)
	}
}

func lessons(p playground) {
	for i, lesson := range []struct{ title, output, caption string }{
		{"1. Dynamic binding", "((GREEN DOOR) (WHITE WALL) (GREEN FENCE))", "Look up COLOUR: it is WHITE, bound by INDOORS (WHITE)"},
		{"2. The FUNARG problem", "(OOPS ROSE)\n(RED ROSE)", "Look up X: it is RED, bound by CLOSED (RED)"},
		{"3. The upward FUNARG", "(11 12)", "Look up N: it is 10, bound by COUNTER (10)"},
		{"4. A reroot", "(3 2)\n(3 2)", "X = 1 goes into the value cell"},
		{"5. Thrashing, and auto", "(DONE DONE)", "Reroot: reverse"},
		{"6. A race", "(TOTAL 115)", "Set TOTAL"},
	} {
		p.Eval(`document.getElementById("shelf").focus()`)
		p.choose("shelf", lesson.title)
		p.Await("#title", lesson.title)
		p.Await("#output", lesson.output)
		p.Await(".caption", lesson.caption)
		if tables := strings.Split(p.Text(".assoc"), "\n"); tables[0] != tables[len(tables)-1] || (len(tables) == 2) != (i == 3 || i == 4) {
			p.Errorf("%s: %q", lesson.title, tables)
		}
		p.Until(fmt.Sprintf(`document.getElementById("costs").checkVisibility() === %v`, i == 4))
		p.everyWay(fmt.Sprint("lesson", i+1))
		step := p.Eval(`parseInt(document.querySelector(".counter").textContent) + 1`)
		p.Type(kb.ArrowRight)
		p.Await(".counter", step+" of")
		p.Await("#title", lesson.title)
	}
	p.Click("#explore")
	p.Await("#output", "3 outcomes in 100 runs")
	p.photograph("explore")
	p.Click("#output span:nth-last-child(2) button")
	p.Until(`/^DEPOSIT\nBANK\n\(TOTAL 1(05|10)\)/.test(document.getElementById("output").textContent)`)
	p.choose("shelf", "derivative.mx")
	p.Await("#output", "PLUS")
	p.photograph("example")
}

// studentPrograms each have a step whose caption tells what the program is about.
var studentPrograms = []struct{ name, text, caption string }{
	{"factorial", "(DE FACT (N)\n  (COND ((ZEROP N) 1)\n        (T (TIMES N (FACT (SUB1 N))))))\n\n(FACT 3)\n", "FACT (2) returns 2."},
	{"counters", "(DE MAKE-COUNTER (N)\n  (FUNCTION (LAMBDA () (SETQ N (ADD1 N)))))\n\n(SETQ A (MAKE-COUNTER 0))\n(SETQ B (MAKE-COUNTER 100))\n(LIST (A) (A) (B))\n",
		"Set N to 101. This is the N that was bound by MAKE-COUNTER (100)."},
	{"error", "(DE MEAN (NUMBERS)\n  (QUOTIENT (APPLY 'PLUS NUMBERS) (LENGTH NUMBRES)))\n\n(DE REPORT (NAME MARKS)\n  (LIST NAME (MEAN MARKS)))\n\n(REPORT 'ADA '(70 85 90 65 100 72 88 91 45 67 78))\n",
		"Error A8: unbound variable NUMBRES. Did you mean NUMBERS?"},
}

// stepTo presses → until a caption has some text.
func (p playground) stepTo(caption string) {
	p.Helper()
	for range 100 {
		if strings.Contains(p.Text(".caption"), caption) {
			return
		}
		p.Type(kb.ArrowRight)
	}
	p.Fatal("no caption says", caption)
}

func students(p playground) {
	for _, program := range studentPrograms {
		p.fresh()
		p.write(strings.ReplaceAll(strings.ReplaceAll(program.text, "  ", ""), "\n", "\r")) // the editor indents
		p.Click("#run")
		p.Await(".caption", "The program starts")
		p.stepTo(program.caption)
		p.everyWay(program.name)
	}
}

// theFilmAlone looks at the page of --film, which has axe-core to hand only here.
func theFilmAlone(p playground) {
	for _, program := range studentPrograms {
		config := console.Config{Film: true}
		config.Mode = envtree.Auto
		c := console.New(config, console.Host{Stdout: io.Discard, Stderr: io.Discard,
			Read: func(context.Context, string) ([]text.Line, error) { return nil, io.EOF }})
		c.Run(p.Context(), session.File{Name: program.name + ".lisp", Lines: text.Lines(program.text, 1)})
		var page bytes.Buffer
		path := filepath.Join(p.TempDir(), "film.html")
		if c.Film(program.name).WritePage(&page) != nil || os.WriteFile(path, page.Bytes(), 0o666) != nil {
			p.Fatal("cannot write", path)
		}
		p.Open("file://" + path)
		p.stepTo(program.caption)
		p.everyWay("film-" + program.name)
	}
}

func aLongLine(p playground) {
	const inSight = `[...document.querySelectorAll(".cm-line mark")].slice(0, 1).some(mark => {
		const {left, top, height} = mark.getClientRects()[0];
		return mark.contains(document.elementFromPoint(left + 3, top + height / 2));
	})`
	p.drop("long.lisp", "(DE G (X) (LIST '("+strings.Repeat("WIDE ", 30)+") X))\n(G 1)\n")
	p.Await(".caption", "The program starts")
	for _, caption := range []string{"Look up X", "returns"} {
		p.stepTo(caption)
		p.Until(inSight)
	}
}

func reading(p playground) {
	p.write("(PRINT (LIST 'HELLO (READ)))")
	p.Click("#run")
	p.Await("#prompt", "read> ")
	p.Await(".caption", "waiting for you to type")
	p.accessible()
	p.photograph("reading")
	p.Type("WORLD\r") // wherever the focus is
	p.Await("#output", "read> WORLD\n(HELLO WORLD)")
	p.idle()
	p.Click("#run")
	p.Await("#prompt", "read> ")
	p.Click("#stop")
	p.idle()
}

func aLinkToAStep(p playground) {
	share := func() string {
		p.Click("#share")
		p.Await("dialog pre", "#v1.")
		defer p.Click(`dialog [title="Cancel"]`)
		return p.Text("dialog p, dialog pre")
	}
	p.choose("shelf", "2. The FUNARG problem")
	p.Await(".caption", "it is RED")
	p.Type(kb.Home)
	p.stepTo("it is OOPS")
	counter := p.Text(".counter")
	message, link, _ := strings.Cut(share(), "\n")
	p.append(" ")
	if step := "opens at step " + strings.Fields(counter)[0]; !strings.Contains(message, step) || strings.Contains(share(), "opens at step") {
		p.Error("a link has a step only while the film is of its text:", message)
	}
	p.fresh()
	p.Open(link)
	p.Await("#notice", "press Run to see step")
	p.Click("#run")
	p.Await(".counter", counter)
	p.Await(".caption", "it is OOPS")
}

// The lessons had other numbers when this was stored.
func oldLessons(p playground) {
	p.Open(p.url + "licences.txt")
	p.Eval(`localStorage.clear(), sessionStorage.clear(), localStorage["lisp15.program"] =
		'{"version":1,"files":[{"name":"reroot.lisp","text":"(SHALLOW)"}],"mode":"casual","beside":"deep","seed":0,"lesson":"3. A reroot","edited":1}'`)
	p.Open(p.url)
	p.shows("(SHALLOW)")
	p.Await("#title", "4. A reroot")
}
