package film_test

import (
	"bytes"
	"context"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"lisp15/envtree"
	"lisp15/internal/console"
	"lisp15/internal/core/text"
	"lisp15/internal/session"
	"lisp15/internal/testing/browser"
	"lisp15/internal/watch/film"
)

// record returns the address of a film of a program.
func record(t *testing.T, mode envtree.Mode, program string) string {
	config := console.Config{Film: true}
	config.Mode = mode
	c := console.New(config, console.Host{Stdout: io.Discard, Stderr: io.Discard,
		Read: func(context.Context, string) ([]text.Line, error) { return nil, io.EOF }})
	c.Run(t.Context(), session.File{Name: "program", Lines: text.Lines(program, 1)})
	var page bytes.Buffer
	if err := c.Film("program").WritePage(&page); err != nil || !film.IsPage(page.Bytes()) {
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
  for (let i = 1, before = ""; i < steps.length; i++, before = text(".assoc")) {
    document.body.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowRight"}));
    const step = steps[i];
    seen.add(step.kind);
    if (["reverse", "exchange"].includes(step.kind) && text(".assoc") !== before) faults.push("table changed at " + i);
    if (step.kind === "lookup" && all("td.found")[0].title !== step.value) faults.push("wrong binding at " + i);
    if (all("svg .root").length !== 1) faults.push("roots at " + i);
    if (/undefined/.test(text(".caption"))) faults.push("caption at " + i);
    if (text(".cells").includes("<img src=x>")) seen.add("markup-as-text");
    if (all("img").length) faults.push("markup at " + i);
    if (all(".flying").length) seen.add("flight");
  }
  return "faults: [" + faults + "] seen: " + [...seen].sort().join(" ");
})()`

// inspector says what is wrong with the picture as it stands.
const inspector = `(() => {
  const all = selector => [...document.querySelectorAll(selector)], pane = all(".stage")[0].getBoundingClientRect(), faults = new Set();
  const things = all(".stage .link text, .stage .note, .stage circle:not(.ring)").map(e => e.getBoundingClientRect()).filter(r => r.width);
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

func TestFilmInChromium(t *testing.T) {
	p := browser.Start(t)
	closures, err := os.ReadFile("../../../examples/closures.lisp")
	if err != nil {
		t.Fatal(err)
	}
	const hostile = `((LAMBDA ($$/<img src=x>/) (JOIN (FORK ((LAMBDA (Y) (SHALLOW) (EVAL 'Z '((Z . $$%</script>%)))) 1)))) 2)`
	for _, mode := range []envtree.Mode{envtree.Auto, envtree.Casual} {
		p.Open(record(t, mode, string(closures)+hostile))
		const want = "faults: [] seen: adopt bind call capture enter exchange flight home lookup markup-as-text release return reverse set shallow switch"
		if got := p.Eval(viewer); got != want {
			t.Errorf("%v:\n got %s\nwant %s", mode, got, want)
		}
		p.Await(".printed pre", "(1 2 101 3)")
		p.Type(kb.Home + "r")
		p.Await(".caption", "Reroot: reverse")
		p.Type(" ")
		p.Await(".controls", "Pause")
	}

	p.Open(record(t, envtree.Casual, string(closures)) + "#43")
	if got := p.Eval(inspector); got != " 5" {
		t.Errorf("closures: %s", got)
	}
	p.Type("+++++")
	if got := p.Eval(inspector); got != "outside 5" {
		t.Errorf("zoomed: %s", got)
	}

	// Forty closures, and then a recursion sixty deep.
	p.Open(record(t, envtree.Deep, `(DE KEEP (N) (FUNCTION (LAMBDA () N))) (DE DIVE (D) (COND ((ZEROP D) (SHALLOW)) (T (DIVE (SUB1 D)))))
		(PROG (I) (SETQ I 40) L (KEEP I) (COND ((ZEROP (SETQ I (SUB1 I))) (RETURN (DIVE 60)))) (GO L))`))
	p.Eval(`location.hash = JSON.parse(document.getElementById("film").textContent).steps.findIndex(step => step.kind === "shallow")`)
	p.Await(".caption", "SHALLOW")
	if got := p.Eval(inspector); !regexp.MustCompile(`^ \d\d?$`).MatchString(got) {
		t.Errorf("folded: %s", got)
	}
	p.Click(".zoom button:last-child")
	if got := p.Eval(inspector); !strings.HasSuffix(got, "tiny 103") || strings.Contains(got, "outside") {
		t.Errorf("unfolded: %s", got)
	}
}
