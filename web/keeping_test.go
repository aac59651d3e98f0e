// Nothing that was typed or opened may vanish unless the user was told first.

package main

import (
	"fmt"
	"strings"

	"github.com/chromedp/chromedp/kb"
)

// reopen reloads the page, and checks how often the browser asked first.
func (p playground) reopen(prompts int) {
	p.Helper()
	p.Open(p.url)
	if got := p.Prompts(); got != prompts {
		p.Errorf("%d prompts before leaving, want %d", got, prompts)
	}
}

func (p playground) shows(text string) {
	p.Helper()
	p.Until(fmt.Sprintf(`document.querySelector(".cm-content").textContent === %q`, text))
}

// keptButton presses a button in the row of Kept that has some text.
func (p playground) keptButton(text, button string) {
	p.Helper()
	p.Click("#kept")
	p.Await("dialog li", text)
	p.photograph("kept")
	p.Eval(fmt.Sprintf(`[...document.querySelectorAll("dialog li")].find(row => row.textContent.includes(%q)).querySelector("[title=%s]").click()`, text, button))
}

func (p playground) append(keys string) {
	p.Click(".cm-content")
	p.Type(kb.End + keys)
}

func twoTabs(first playground) {
	first.write("'FIRST")
	second := first.on(first.NewTab())
	second.Open(second.url)
	second.shows("'FIRST")
	second.Await("#shelf", "A new program")
	second.choose("shelf", "8. A race")
	second.Click(`dialog [title="Replace"]`)
	second.Await("#title", "A race")
	first.reopen(0)
	first.shows("'FIRST")
	first.append("-AGAIN")
	second.reopen(0)
	second.Await("#title", "A race")
	second.Await("#shelf", "A new program")
	second.write("'SECOND")
	second.Close()
	first.reopen(0)
	first.shows("'FIRST-AGAIN")
	first.keptButton("'SECOND", "Open")
	first.Click(`dialog [title="Add"]`)
	first.Click(`[title="Edit program.lisp+"]`)
	first.shows("'SECOND")
}

// A duplicate starts with a copy of the session's storage, so two tabs think that one entry is theirs.
func aDuplicatedTab(p playground) {
	p.write("'BOTH")
	twin := p.on(p.NewTab())
	twin.Open(p.url + "licences.txt")
	twin.Eval(fmt.Sprintf("Object.assign(sessionStorage, %s)", p.Eval("JSON.stringify(sessionStorage)")))
	twin.Open(p.url)
	twin.append("-TWIN")
	p.Until("localStorage.length === 2")
	p.reopen(0)
	p.shows("'BOTH")
	// The text of an open tab outlives even Delete.
	p.keptButton("-TWIN", "Delete")
	p.Click(`dialog + dialog [title="Delete"]`)
	p.Until(`!document.querySelector("dialog li") && localStorage.length === 2`)
	twin.reopen(0)
	twin.shows("'BOTH-TWIN")
}

// Format 1 must open for good, and what cannot be opened must not be lost.
func formatOne(p playground) {
	const stored, later = `{"version":1,"files":[{"name":"a","text":"STORED"}],"mode":"deep","seed":3}`, `{"version":2}`
	for _, c := range []struct{ json, selector, part string }{{stored, ".cm-line", "STORED"}, {later, "#notice", "later version"}} {
		p.Open(p.url + "licences.txt")
		p.Eval(fmt.Sprintf(`localStorage.clear(), sessionStorage.clear(), localStorage["lisp15.program"] = %q`, c.json))
		p.Open(p.url)
		p.Await(c.selector, c.part)
		p.append("X")
		p.Until(fmt.Sprintf(`localStorage.length === 2 && localStorage["lisp15.program"] === %q`, c.json))
	}
	p.Click("#kept")
	p.Await("dialog li", later)
	p.Open(p.url + "#v1.eJyrVipLLSrOzM9TsjLUUUrLzEktVrKKrlbKS8xNVbJSSlLSUSpJrSgBMn08_bxdXZRqY3WUcvNTQJIpqakFQPni1NQUJSvjWgCAbxb5")
	p.Click(`dialog [title="Replace"]`)
	p.shows("LINKED")
	// A program may have more files than a link may.
	var files []string
	for i := range 101 {
		files = append(files, fmt.Sprint(i), fmt.Sprint(i))
	}
	p.drop(files...)
	p.Click(`dialog [title="Replace"]`)
	p.Await("#tabs", "100")
	p.reopen(0)
	p.Await("#tabs", "100")
}

func fullStorage(p playground) {
	p.Eval(`(() => {
		localStorage["lisp15.program.old"] = "x".repeat(1000);
		for (let size = 1 << 22; size >= 1; size /= 2) {
			try { localStorage[size] = "y".repeat(size); } catch {}
		}
	})()`)
	p.write("'HOMELESS")
	p.Click("#run")
	p.Await("#output", "HOMELESS")
	p.Until(`document.getElementById("unkept").checkVisibility()`)
	p.photograph("full")
	p.reopen(1)
	p.Await("#shelf", "A new program")
	p.write("'HOUSED")
	p.keptButton("xxx", "Delete")
	p.Click(`dialog + dialog [title="Delete"]`)
	p.Until(`!document.querySelector("dialog li")`)
	p.Click(`dialog [title="Close"]`)
	p.Until(`!document.getElementById("unkept").checkVisibility()`)
	p.reopen(0)
	p.shows("'HOUSED")
}

func noStorage(p playground) {
	p = p.on(p.NewTab())
	p.Inject(`for (const name of ["localStorage", "sessionStorage"]) {
		Object.defineProperty(window, name, {get() { throw new DOMException("denied", "SecurityError"); }});
	}`)
	p.Open(p.url)
	p.Await("#output", "(WHITE WALL)")
	p.Until(`document.getElementById("unkept").checkVisibility()`)
	p.Click("#run")
	p.reopen(0) // a lesson is no loss
	p.append("X")
	p.reopen(1)
	p.Await("#output", "(WHITE WALL)")
	p.say("(ADD1 98)", "99")
	p.reopen(1)
}

func replLines(p playground) {
	p.say("(LIST 1\r2)", "(1 2)")
	p.Type("'ABANDONED" + kb.ArrowUp + kb.ArrowDown + kb.ArrowUp + "\r(PROG () L (GO L))\r'WAITING\r")
	p.Click("#stop")
	p.idle()
	p.reopen(0)
	p.Click("#line")
	var recalled []string
	for range 4 {
		p.Type(kb.ArrowUp)
		recalled = append(recalled, p.Eval(`document.getElementById("line").value`))
		p.Eval(`document.getElementById("line").setSelectionRange(0, 0)`)
	}
	if got, want := strings.Join(recalled, ";"), "'WAITING;(PROG () L (GO L));(LIST 1\n2);'ABANDONED"; got != want {
		p.Errorf("recalled %q, want %q", got, want)
	}
	p.Type("'UNSENT")
	p.reopen(1)
}
