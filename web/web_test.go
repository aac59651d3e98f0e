package main

import (
	"encoding/base64"
	"flag"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/chromedp/chromedp/kb"

	"lisp15/internal/testing/browser"
)

var (
	photographs = flag.String("photographs", "", "with -thorough, write pictures of the lessons and of some programs in this folder")
	thorough    = flag.Bool("thorough", false, "run the slow tests of the page too")
)

// playground is the built site, served under a path by a plain file server, and open in a browser.
type playground struct {
	browser.Page
	url string
	dir string
}

func open(t testing.TB, page browser.Page) playground {
	if _, err := exec.LookPath("npm"); err != nil || !folder(".").installed() {
		browser.Lacking(t, "the playground needs Node, and its packages: npm ci --prefix web")
	}
	dir := filepath.Join(t.TempDir(), "a[1]") // no path may be taken for a pattern
	if err := os.Mkdir(dir, 0o777); err != nil {
		t.Fatal(err)
	}
	scratch := os.TempDir()
	t.Setenv("TMPDIR", dir)
	defer t.Setenv("TMPDIR", scratch)
	dir = filepath.Join(dir, "site")
	if err := run(dir, 0); err != nil {
		t.Fatal(err)
	}
	files, _ := readFolder(dir)
	for name, data := range files {
		if len(data) >= 3e6 {
			t.Error(name, "is not under 3 MB")
		}
	}
	p := playground{Page: page, dir: dir}
	p.serve()
	return p
}

func (p *playground) serve() *httptest.Server {
	server := httptest.NewServer(http.StripPrefix("/some/where", http.FileServer(http.Dir(p.dir))))
	p.Cleanup(server.Close)
	p.url = server.URL + "/some/where/"
	return server
}

func (p playground) on(page browser.Page) playground {
	p.Page = page
	return p
}

// fresh opens the page as for the first time.
func (p playground) fresh() {
	p.Open(p.url + "licences.txt")
	p.Eval("localStorage.clear(), sessionStorage.clear()")
	p.Open(p.url)
	p.Await("#output", "(WHITE WALL)")
	p.Prompts()
}

func (p playground) idle() { p.Until(`document.body.dataset.state === "idle"`) }

func (p playground) choose(id, value string) {
	p.Eval(fmt.Sprintf(`Object.assign(document.getElementById(%q), {value: %q}).dispatchEvent(new Event("change"))`, id, value))
}

// drop drops files, given as names and contents in turn.
func (p playground) drop(files ...string) {
	script := "(() => { const dataTransfer = new DataTransfer();"
	for i := 0; i < len(files); i += 2 {
		script += fmt.Sprintf("dataTransfer.items.add(new File([Uint8Array.from(atob(%q), c => c.charCodeAt(0))], %q));",
			base64.StdEncoding.EncodeToString([]byte(files[i+1])), files[i])
	}
	p.Eval(script + `document.querySelector(".cm-content").dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true})); })()`)
}

// write types a new program.
func (p playground) write(keys string) {
	p.choose("shelf", "A new program")
	p.Await("#tabs", "program.lisp")
	p.Click(".cm-content")
	p.Type(keys)
}

func (p playground) say(line, reply string) {
	p.Helper()
	p.Click("#line")
	p.Type(line + "\r")
	p.Await("#output", reply)
}

func (p playground) photograph(name string) {
	if *photographs != "" {
		time.Sleep(time.Second) // for what moves
		p.Photograph(filepath.Join(*photographs, name+".png"))
	}
}

func TestPlayground(t *testing.T) {
	tests := map[string]func(playground){
		"editing": editing, "an error": anError,
	}
	if *thorough { // each load of the page takes two seconds
		maps.Copy(tests, map[string]func(playground){
			"slips": slips, "dropped files": droppedFiles, "a loader": aLoader, "hostile names": hostileNames,
			"stop": stop, "a link": aLink, "two tabs": twoTabs,
			"a duplicated tab": aDuplicatedTab, "format 1": formatOne, "full storage": fullStorage, "no storage": noStorage,
			"the REPL's lines": replLines, "long links": longLinks, "copying": copying, "no server": noServer,
			"deep input": deepInput, "endless consing": endlessConsing,
		})
	}
	runAll(t, tests)
}

// runAll runs each test on a page that is opened as for the first time.
func runAll(t *testing.T, tests map[string]func(playground)) {
	site := open(t, browser.Start(t))
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			p := site.on(site.In(t))
			p.fresh()
			test(p)
		})
	}
}

// BenchmarkPlayground times some programs from being dropped to their last value.
func BenchmarkPlayground(b *testing.B) {
	site := open(b, browser.Start(b))
	for _, name := range []string{"tak", "fib", "nrev", "deriv", "wide/closures", "wide/sorting"} {
		program, err := os.ReadFile("../tests/testdata/bench/" + name + ".lisp")
		if err != nil {
			b.Fatal(err)
		}
		b.Run(name, func(b *testing.B) {
			for p := site.on(site.In(b)); b.Loop(); {
				b.StopTimer()
				p.fresh()
				b.StartTimer()
				p.drop(name, string(program)+"'FINISHED")
				p.Await("#output", "FINISHED")
			}
		})
	}
}

func editing(p playground) {
	p.write("(DE TWICE (X)\r(CONS X\rX))\r(TWICE 'A) (REVERSE")
	p.Await(".cm-line", "(DE TWICE (X)\n  (CONS X\n        X))\n(TWICE")
	p.Await("#help", "(REVERSE ")
	p.Type(" NIL)")
	p.Until(`document.querySelectorAll(".cm-matchingBracket").length === 2`)
	p.Click("#run")
	p.Await("#output", "(A . A)")
	p.Await(".caption b", "deep")
	p.Until(`!document.getElementById("costs").checkVisibility()`)
	p.Click("#comparison summary")
	p.Until(`document.getElementById("costs").checkVisibility()`)
	p.Await("#costs", "semi-shallow")
	p.say("twi\t", "twi")
	p.say("twice[B]", "(B . B)")
	p.say(kb.ArrowUp+kb.ArrowLeft+"C", "(BC . BC)")
	p.choose("mode", "auto")
	p.Await(".caption b", "auto")
	p.Click("#mexpr")
	p.Click(`dialog [title="Replace"]`)
	p.Await(".cm-line", "twice[x] = cons[x; x]")
	p.Open(p.url)
	p.Await(".cm-line", "cons[x; x]")
}

func anError(p playground) {
	p.write("(DE F1 (N) (PLUS N NOWHERE))\r(F1 41)")
	p.Click("#run")
	p.Await("#output .error", "program.lisp:1:20: error A8")
	p.Await(".cm-lintRange-error", "NOWHERE")
	p.Click(".to-error")
	p.Await(".caption.failed", "unbound variable NOWHERE")
	p.Await(".cm-line mark.failed", "NOWHERE")
	p.accessible()
	p.say(":debug", "N = 41")
	p.Await("#prompt", "debug F1> ")
	p.say("(ADD1 N)", "42")
	p.say(":top\r(DE DOWN () (ADD1 (DOWN))) (DOWN)", "error G2")
}

func slips(p playground) {
	const underlined = `[...document.querySelectorAll(".cm-lintRange-warning")].map(mark => mark.textContent).join()`
	p.write("(DE F1 (LIST1) (LIST '𝔸 (QOUTE A) L1ST1 (G2)))")
	p.Until(underlined + ` === "QOUTE,L1ST1,G2"`)
	p.Click(".cm-lint-marker-warning")
	p.Await(".cm-diagnostic", "QUOTE")
	p.Click("#run") // which forgets only the errors
	p.Await("#output", "F1")
	p.Until(underlined + ` === "QOUTE,L1ST1,G2"`)
	p.drop("more.lisp", "(DE G2 () NIL)")
	p.Click(`dialog [title="Add"]`)
	p.Until(underlined + ` === "QOUTE,L1ST1"`)
}

func stop(p playground) {
	p.write("(DE KEPT () 'STILL-HERE)\r(PROG () L (PRINT 'AGAIN) (GO L))")
	p.Click("#run")
	p.Await("#output", "AGAIN")
	p.Click("#stop")
	p.idle()
	p.say("(KEPT)", "STILL-HERE")
	// One long operation on a bignum cannot be interrupted, so its worker is ended.
	p.say("(PROG () L (EXPT 7 11000000) (GO L))", "EXPT")
	p.Type(kb.Escape)
	p.idle()
	p.say("(ADD1 98)", "99")
	p.Await(".cm-line", "STILL-HERE")
}

func aLink(p playground) {
	p.write("(PRINT 'THEIRS)")
	p.Click("#share")
	p.Await("dialog pre", "#v1.")
	link := p.Text("dialog pre")
	p.fresh()
	p.write("(PRINT 'MINE)")
	p.Open(link)
	p.Click(`dialog [title="Cancel"]`)
	p.Open(p.url)
	p.Await(".cm-line", "MINE")
	p.Open(link)
	p.Click(`dialog [title="Replace"]`)
	p.Await("#notice", "came from a link")
	p.choose("mode", "auto")
	p.say("'SETTLED", "SETTLED\nSETTLED")
	if strings.Contains(p.Text("#output"), "THEIRS") || p.Text(".cm-line") != "(PRINT 'THEIRS)" {
		p.Error("the link ran, or did not open")
	}
	for fragment, complaint := range map[string]string{link[len(p.url) : len(link)-9]: "damaged", "#v2.AAAA": "later version"} {
		p.Open(p.url + fragment)
		p.Await("#notice", complaint)
		p.Await(".cm-line", "THEIRS")
	}
}

func droppedFiles(p playground) {
	p.drop("a.bin", "\x01\x02\x00\x03")
	p.Await("#notice", "a.bin: this is not text")
	wide := "\xff\xfe"
	for _, unit := range utf16.Encode([]rune("       TEST ÉTÉ\r\nCONS (ÉTÉ B)\r\nSTOP)))\r\n")) {
		wide += string([]byte{byte(unit), byte(unit >> 8)})
	}
	p.drop("wide.job", wide)
	p.Await("#output", "(ÉTÉ . B)")
	// A system in LISP/360, whose second file goes on from the first, and which then reads what is typed.
	p.drop("a-start", "ECHO NIL\n", "b-system", "OPEN (COMPILE SYSFILE INPUT)\nDEFINE (((ECHO (LAMBDA () (PROG () L (PRINT (LIST (QUOTE HEARD) (READ))) (GO L))))))\n")
	p.Click(`dialog [title="Replace"]`)
	p.Await("#prompt", "read> ")
	p.say("HELLO", "(HEARD HELLO)")
}

func aLoader(p playground) {
	p.drop("a-notes", "These are (not Lisp.\n", "echo.1", "(old)", "echo.bin", "\x01\x02\x00\x03",
		"echo.2", "(declare (special x))\n; half\ra line end\n(defun echo () (do () (nil) (print (list 'heard (+ 1 (read))))))\n",
		"start.7", "(defun start fexpr (l) (load '(echo >)) (echo))\n")
	p.Await("#output", "Only start.7 is run")
	p.Await("#notice", "echo.bin: this is not text")
	p.idle()
	p.say("(start)", "(start)")
	p.Await("#prompt", "read> ")
	p.say("7", "(HEARD 10)")
}

func hostileNames(p playground) {
	const name = `<img src=x onerror="document.title='run'">`
	p.drop(name, fmt.Sprintf("((LAMBDA ($$|%s|) (SHALLOW) (CONS $$|%[1]s| $$|<b>|)) '$$|%[1]s|)\n(PRINT '$$|%[1]s|)", name))
	p.Await("#output", name+"\n")
	p.Await("#tabs", name)
	p.Click(`[title="Go to the next reroot"]`)
	p.Await(".cells", name)
	p.Await(".stack", "λ (<img src=x")
	p.Until(`document.querySelectorAll("img:not(.cm-widgetBuffer), #output b").length === 0 && document.title !== "run"`)
	p.Until(`performance.getEntriesByType("resource").every(({name}) => name.startsWith(location.href))`)
}
