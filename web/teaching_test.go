// What a teacher and a student see: the lessons, their own programs, and links to a step.

package main

import (
	"bytes"
	"compress/zlib"
	"context"
	"encoding/base64"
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
		"an old link to a step": anOldLinkToAStep, "thrashing": thrashing, "the list by keys": theListByKeys, "panes": panes,
		"another mode": anotherMode,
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
		p.Resize(1366, 768)
		p.accessible()
		p.photograph(name + "-" + scheme)
	}
}

func lessons(p playground) {
	for i, lesson := range []struct{ title, output, caption string }{
		{"1. Dynamic binding", "((GREEN DOOR) (WHITE WALL) (GREEN FENCE))", "Look up COLOUR: it is WHITE, bound by INDOORS (WHITE)"},
		{"2. The FUNARG problem", "(OOPS ROSE)\n(RED ROSE)", "Look up X: it is RED, bound by CLOSED (RED)"},
		{"3. The upward FUNARG", "(11 12)", "Look up N: it is 10, bound by COUNTER (10)"},
		{"4. Shallow and deep binding", "25", "there is no search.\nLook up BASE: it is 5, bound by RAISE (5). The search follows 3 links."},
		{"5. A reroot", "(3 2)\n(3 2)", "SHALLOW asks for the root to come to e3."},
		{"6. Why a reroot is atomic", "(RED DOOR)", "If process 1 ran now, its HUE would be BLUE, and not RED."},
		{"7. Thrashing, and auto", "(DONE DONE)", "across 8 links"},
		{"8. A race", "(TOTAL 105)", "process 2 read 100 before process 1 wrote 110"},
	} {
		p.Eval(`document.getElementById("shelf").focus()`)
		p.choose("shelf", lesson.title)
		p.Await("#title", lesson.title)
		p.Await("#output", lesson.output)
		p.Until(fmt.Sprintf(`[...document.querySelectorAll(".caption [role]")].map(e => e.textContent.trim()).join("\n").includes(%q)`, lesson.caption))
		if tables := strings.Split(p.Text(".assoc"), "\n"); tables[0] != tables[len(tables)-1] || (len(tables) == 2) != (i == 3 || i == 4 || i == 6) {
			p.Errorf("%s: %q", lesson.title, tables)
		}
		p.Until(fmt.Sprintf(`document.getElementById("costs").checkVisibility() === %v`, i == 6))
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
	p.Await("#notice", "press Run to see the step")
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
	p.Await("#title", "5. A reroot")
}

// Such a link counts two steps for each link that the root is carried along. The captions are those that it opened at when it was made.
func anOldLinkToAStep(p playground) {
	for _, link := range []struct {
		mode    string
		step    int
		caption string
	}{
		{"continuous", 7, "Bind X to 1"}, {"continuous", 9, "X = 1 goes into the value cell"}, {"continuous", 11, "Look up X: it is 1"},
		{"casual", 8, "Y = 2 goes into the value cell"}, {"casual", 11, "Look up X: it is 1"},
	} {
		var deflated bytes.Buffer
		w := zlib.NewWriter(&deflated)
		fmt.Fprintf(w, `{"version":1,"files":[{"name":"a.lisp","text":"(DE G (X Y) (SHALLOW) X) 0 (G 1 2)"}],"mode":%q,"beside":"deep","seed":0,"step":%d}`, link.mode, link.step)
		w.Close()
		p.fresh()
		p.Open(p.url + "#v1." + base64.RawURLEncoding.EncodeToString(deflated.Bytes()))
		p.Await("#notice", "press Run to see the step")
		p.Click("#run")
		p.Await(".side:first-child .caption", link.caption)
	}
}

// A screen that is 768 high leaves a page about 650 of that.
func thrashing(p playground) {
	const wholeTrees = `[...document.querySelectorAll(".stage")].every(stage => {
		const pane = stage.getBoundingClientRect(), parts = [...stage.querySelectorAll(".node, .link")].map(e => e.getBoundingClientRect());
		return stage.querySelectorAll(".node").length === 9 && /process 1/.test(stage.textContent) && /process 2/.test(stage.textContent) && pane.bottom <= innerHeight
			&& parts.every(r => r.left >= pane.left && r.right <= pane.right && r.top >= pane.top && r.bottom <= pane.bottom);
	})`
	p.Prefer("light")
	p.choose("shelf", "7. Thrashing, and auto")
	p.Await(".caption", "across 8 links")
	p.Type("p")
	for _, height := range []int64{768, 650} {
		p.Resize(1366, height)
		for range 45 {
			p.Type(kb.ArrowRight)
			p.Until(wholeTrees)
		}
	}
	p.photograph("thrashing-passes")
	p.Type(">>> ")
	p.Until(`document.querySelector(".controls select").value === "8"`)
	p.Await(".controls", "Pause")
}

func theListByKeys(p playground) {
	p.Eval(`document.getElementById("shelf").focus()`)
	p.Type(kb.ArrowDown)
	p.Until(`document.getElementById("shelf").matches(":open:focus") && document.getElementById("shelf").value === ""`)
	p.Type(kb.ArrowDown + kb.ArrowDown)
	p.Await("#title", "1. Dynamic binding")
	p.Type(kb.Enter)
	p.Await("#title", "2. The FUNARG problem")
}

func panes(p playground) {
	const (
		width = `Math.round(100 * document.getElementById("program").offsetWidth / innerWidth)`
		lines = `document.getElementById("output").clientHeight / 18.2`
	)
	p.Resize(1366, 768)
	p.Eval(`document.getElementById("across").focus()`)
	p.Type(kb.ArrowRight + kb.ArrowRight)
	p.Until(width + " === 53")
	p.Eval(`document.getElementById("down").focus()`)
	p.Type(kb.Home)
	p.Until(lines + " > 20")
	p.Drag("#across", 400, 300)
	p.Until(width + " === 29")

	p.Eval(`document.getElementById("show-film").focus()`)
	p.Type(" ")
	p.write("(PRINT (READ))")
	p.Open(p.url)
	p.Until(width + " === 29 && " + lines + ` > 35 && !document.getElementById("film").checkVisibility()`)
	p.Click("#run")
	p.Await("#prompt", "read> ")
	p.Type("HELLO\r")
	p.Await("#output", "HELLO\nHELLO")
	p.accessible()
	p.photograph("filmless")
	p.choose("shelf", "5. A reroot")
	p.Click(`dialog [title="Replace"]`)
	p.Until(`document.getElementById("film").checkVisibility() && document.getElementById("down").ariaValueNow === "10"`)

	for _, damaged := range []string{`null`, `{"program":"wide","editor":1e9}`, `[`} {
		p.Eval(fmt.Sprintf(`localStorage["lisp15.panes"] = %q`, damaged))
		p.Open(p.url)
		p.Await(".caption", "SHALLOW")
		p.Until(width + " === 43")
	}
}

func anotherMode(p playground) {
	p.say(":binding continuous\r(HOUSE 'RED)", "(RED DOOR)")
	p.idle()
	p.Await(".caption b", "deep")
	p.Until(`(document.querySelector(".film").dispatchEvent(new KeyboardEvent("keydown", {key: "End"})), document.querySelector(".caption b").textContent === "continuous")`)
}
