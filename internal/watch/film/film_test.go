package film_test

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/google/go-cmp/cmp"

	"lisp15/envtree"
	"lisp15/internal/console"
	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/machine"
	"lisp15/internal/session"
	"lisp15/internal/testing/browser"
	"lisp15/internal/testing/transcript"
	"lisp15/internal/watch/film"
	"lisp15/sexpr"
)

// shoot returns the film of a program.
func shoot(t *testing.T, o machine.Options, program string) *film.Film {
	config := console.Config{Film: true}
	config.Mode, config.Tier, config.MaxDepth = o.Mode, o.Tier, 2000
	c := console.New(config, console.Host{Stdout: io.Discard, Stderr: io.Discard,
		Read: func(context.Context, string) ([]text.Line, error) { return nil, io.EOF }})
	c.Run(t.Context(), session.File{Name: "program", Lines: text.Lines(program, 1)})
	return c.Film("program")
}

// pageOf returns the address of a film of a program.
func pageOf(t *testing.T, mode envtree.Mode, program string) string {
	var page bytes.Buffer
	if err := shoot(t, machine.Options{Mode: mode}, program).WritePage(&page); err != nil || !film.IsPage(page.Bytes()) {
		t.Fatal("no film", err)
	}
	if regexp.MustCompile(`(src|href)=["']|url\(|@import "`).Match(page.Bytes()) {
		t.Error("the page needs another file")
	}
	path := filepath.Join(t.TempDir(), "film.html")
	if err := os.WriteFile(path, page.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}
	return "file://" + path
}

// viewer steps through a whole film, and gives its faults and what it saw.
const viewer = `(() => {
  const all = selector => [...document.querySelectorAll(selector)], text = selector => all(selector)[0]?.textContent;
  const steps = JSON.parse(text("#film")).steps, faults = [], seen = new Set();
  for (let i = 1, before = ""; i < steps.length; i++) {
    all(".film")[0].dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowRight"}));
    const step = steps[i];
    seen.add(step.kind);
    const underWay = step.kind === "turn" || step.link < step.links;
    if (step.links && (text(".assoc") !== before) !== all(".wrong").length > 0) faults.push("table changed at " + i);
    if (!underWay && all(".wrong, .turned, .cut, .cursor").length) faults.push("unfinished at " + i);
    if (underWay && all(".cursor").length !== 1) faults.push("cursor at " + i);
    if (!step.links) before = text(".assoc");
    if (step.kind === "lookup" && all("td.found")[0].title !== step.value) faults.push("wrong binding at " + i);
    if (all("svg .root").length !== 1) faults.push("roots at " + i);
    if (all(".stack .here").length !== 1 || all("svg .here").length !== 1) faults.push("here at " + i);
    if (/undefined|NaN/.test(text(".side"))) faults.push("caption at " + i);
    if (text(".cells").includes("<img src=x>")) seen.add("markup-as-text");
    if (all("img").length) faults.push("markup at " + i);
    if (all(".flying").length) seen.add("flight");
  }
  return "faults: [" + faults + "] seen: " + [...seen].sort().join(" ");
})()`

// inspector says what is wrong with the picture as it stands.
const inspector = `(() => {
  const all = selector => [...document.querySelectorAll(selector)], pane = all(".stage")[0].getBoundingClientRect(), faults = new Set();
  const things = all(".stage .link text, .stage .name, .stage .note, .stage circle:not(.ring)").map(e => e.getBoundingClientRect()).filter(r => r.width)
    .map(r => ({left: r.left, right: r.right, top: r.top + 1, bottom: r.bottom - 1, height: r.height}));
  const within = (x, y, r) => r.left < x && x < r.right && r.top < y && y < r.bottom;
  for (const a of things) {
    if (!within(a.left, a.top, pane) || !within(a.right, a.bottom, pane)) faults.add("outside");
    if (a.height < 10) faults.add("tiny");
    if (things.some(b => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)) faults.add("overlap");
  }
  const labels = all(".stage .link text").map(e => e.getBoundingClientRect());
  for (const line of all(".stage .line")) {
    for (let at = 0; at < line.getTotalLength(); at += 3) {
      const {x, y} = line.getPointAtLength(at).matrixTransform(line.getScreenCTM());
      if (labels.some(r => within(x, y, r))) faults.add("crossed");
    }
  }
  return [...faults].sort() + " " + all(".stage .node").length;
})()`

var thorough = flag.Bool("thorough", false, "step through whole films too")

func TestWholeFilmsInChromium(t *testing.T) {
	if !*thorough {
		t.Skip("it is slow, and needs -thorough")
	}
	p := browser.Start(t)
	closures, err := os.ReadFile("../../../examples/closures.lisp")
	if err != nil {
		t.Fatal(err)
	}
	const hostile = `((LAMBDA ($$/<img src=x>/) (JOIN (FORK ((LAMBDA (Y) (SHALLOW) (EVAL 'Z '((Z . $$%</script>%)))) 1)))) 2)`
	for _, mode := range []envtree.Mode{envtree.Auto, envtree.Casual} {
		p.Open(pageOf(t, mode, string(closures)+hostile))
		const want = "faults: [] seen: adopt bind call carry close enter exchange exit flight home leave lookup markup-as-text return set shallow switch turn"
		if got := p.Eval(viewer); got != want {
			t.Errorf("%v:\n got %s\nwant %s", mode, got, want)
		}
		p.Await(".printed pre", "(1 2 101 3)")
		p.Type(kb.Home + "r")
		p.Await(".caption", "Reroot")
		p.Type(" ")
		p.Await(".controls", "Pause")
	}

	p.Open(pageOf(t, envtree.Casual, string(closures)) + "#24")
	p.Await(".counter", "24 of")
	if got := p.Eval(inspector); got != " 5" {
		t.Errorf("closures: %s", got)
	}
	p.Type("+++++")
	if got := p.Eval(inspector); got != "outside 5" {
		t.Errorf("zoomed: %s", got)
	}

	// Forty closures, and then a recursion sixty deep.
	p.Open(pageOf(t, envtree.Deep, `(DE KEEP (N) (FUNCTION (LAMBDA () N))) (DE DIVE (D) (COND ((ZEROP D) (SHALLOW)) (T (DIVE (SUB1 D)))))
		(PROG (I ALL) (SETQ I 40) L (SETQ ALL (CONS (KEEP I) ALL)) (COND ((ZEROP (SETQ I (SUB1 I))) (DIVE 60) (RETURN (MAPCAR ALL '(LAMBDA (G) (G)))))) (GO L))`))
	p.Eval(`location.hash = JSON.parse(document.getElementById("film").textContent).steps.findIndex(step => step.kind === "shallow")`)
	p.Await(".caption", "SHALLOW")
	if got := p.Eval(inspector); !regexp.MustCompile(`^ \d\d?$`).MatchString(got) {
		t.Errorf("folded: %s", got)
	}
	p.Click(".zoom button:last-child")
	if got := p.Eval(inspector); !strings.HasSuffix(got, "tiny 104") || strings.Contains(got, "outside") {
		t.Errorf("unfolded: %s", got)
	}
}

// TestTheStoryInChromium looks at what a student is shown at the moments that matter.
func TestTheStoryInChromium(t *testing.T) {
	p := browser.Start(t)
	p.Open(pageOf(t, envtree.Deep, `(DE FACT (N) (COND ((ZEROP N) 1) (T (TIMES N (FACT (SUB1 N))))))
		(FACT 2)
		(DE COUNTER (N) (FUNCTION (LAMBDA () (SETQ N (ADD1 N)))))
		(SETQ A (COUNTER 0)) (CSETQ B (COUNTER 100))
		(DE USE (FN) (FN))
		(USE A)
		(DE FAIL (A-LONG-NAME L1 L2 L3 L4 L5) (MAPCAR L1 (FUNCTION (LAMBDA (E) (PLUS E NOWHERE)))))
		(FAIL '(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30) '(1) 2 3 4 OBLIST)`))
	stepTo := func(caption string) {
		t.Helper()
		p.Until(fmt.Sprintf(`(document.querySelector(".film").dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowRight"})),
			document.querySelector(".caption").textContent.includes(%q))`, caption))
	}
	sees := func(selector string, want ...string) {
		t.Helper()
		if diff := cmp.Diff(strings.Join(want, "\n"), p.Text(selector)); diff != "" {
			t.Error(p.Text(".caption"), selector, diff)
		}
	}
	stepTo("FACT (1) returns 1.")
	sees(".stage .name", "top level", "FACT (2)", "FACT (1)")
	sees(".stack li", "top levelin e0", "FACT (2)in e1", "FACT (1)in e2returns 1")

	stepTo("e4 outlives its call, because λ1 keeps it.")
	stepTo("λ1 runs in e4, which it kept, and not in its caller's e6.")
	sees(".stack code", "top level", "USE (λ1→e4)", "λ1 ()")
	sees(".stack .hidden code", "USE (λ1→e4)")
	sees(".stage .kept .name, .stage .kept .note", "COUNTER (0)", "here, returned, kept by λ1", "COUNTER (100)", "returned, kept by λ2")
	sees(".cells .cell", "A = λ1→e4", "constant B = λ2→e5")

	p.Click(".to-error")
	sees(".caption.failed span[role]", "Error A8: unbound variable NOWHERE. ")
	sees(".stack .failed code, mark.failed", "NOWHERE", "λ3 (1)")
	for _, width := range []int64{1280, 375} {
		p.Resize(width, 667)
		p.Until(`[...document.querySelectorAll(".assoc, .stack li")].every(e => e.getBoundingClientRect().right <= document.documentElement.clientWidth)`)
	}
	stepTo("The error ends 3 calls.")
	sees(".stage .name", "top level", "COUNTER (0)", "COUNTER (100)")

	p.Open(pageOf(t, envtree.Auto, "((LAMBDA (N) ((LAMBDA (N) N) 2)) 3)"))
	stepTo("Look up N: it is 2")
	sees(".caption small", "A reversed link holds the old value: the one above e2 has N = 3, and the new N = 2 is in the value cell.")
	p.Await(".stage .link", "old N = 3")

	p.Open(pageOf(t, envtree.Deep, "(DE WRAP (F FN) (FUNCTION FN)) (CSETQ K (PROG (V) (RETURN (FUNCTION CAR)))) ((WRAP 1 K) '(A)) (CSETQ K 1)"))
	stepTo("e1 outlives its PROG, because λ1 keeps it.")
	stepTo("Bind F to 1. But F is a constant, so it still evaluates to NIL.")
	sees(".cells .constant", "constant K = λ1→e1")
	stepTo("That is λ1, so the call runs in e1, which λ1 kept.")
	stepTo("The end.")
	sees(".cells .constant")

	p.Open(pageOf(t, envtree.Deep, "(DE DOWN (N) (ADD1 (DOWN N))) (DOWN 0)"))
	p.Type("e")
	p.Await(".caption.failed", "Later in the run: Error G2")
	p.Await(".stack", "more calls")
}

// The tree between the passes is model-written, from Fig. 4 of Baker's paper. The last one is the machine's.
func TestARerootInChromium(t *testing.T) {
	const program = "((LAMBDA (X) ((LAMBDA (Y) ((LAMBDA (X) (SHALLOW) (PRINT X)) 3)) 2)) 1)"
	var machines []string
	var s *transcript.Session
	names := map[*envtree.Node]int{}
	s = transcript.New(machine.Options{Mode: envtree.Casual, Watch: func(e machine.Event) {
		if e.Kind == machine.Bound {
			names[e.Env] = len(names) + 1
		}
		for node := s.Machine.Tree().Top(); e.Kind == machine.LookedUp && node != e.Env; {
			toward, binding := node.Toward()
			value := "UNBOUND"
			if binding.Cdr() != core.Unbound() {
				value = sexpr.Text(binding.Cdr())
			}
			machines = append(machines, fmt.Sprintf("e%d → e%d: %s = %s", names[node], names[toward], sexpr.Text(binding.Car()), value))
			node = toward
		}
	}})
	s.Run(program)

	p := browser.Start(t)
	p.Open(pageOf(t, envtree.Casual, program))
	sees := func(keys, caption, links, wrong string) {
		t.Helper()
		p.Type(keys)
		p.Await(".caption", caption)
		if diff := cmp.Diff([]string{links, wrong}, []string{p.Text(".link title"), p.Text(".wrong")}); diff != "" {
			t.Error(caption, diff)
		}
	}
	right, left := kb.ArrowRight, kb.ArrowLeft
	sees("r", "pass 1, link 1 of 3: climb to e2", "e1 → e0: X = 1\ne2 → e3: Y = 2", "· ≠ 3\n· ≠ 2\n· ≠ 1")
	sees(right+right, "That ends pass 1", "e0 → e1: no binding\ne1 → e2: X = 1\ne2 → e3: Y = 2", "· ≠ 3\n· ≠ 2\n· ≠ 1\n2 ≠ ·\n1 ≠ ·\n2 ≠ ·")
	sees(right+right+right, "Every answer is right again", strings.Join(machines, "\n"), "")
	sees("p"+left, "SHALLOW asks", "e1 → e0: X = 1\ne2 → e1: Y = 2\ne3 → e2: X = 3", "")
	sees(right, "the root moves from e0 to e3, across 3 links", strings.Join(machines, "\n"), "")
}
