package tests

import (
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// driver presses keys through a whole film, and leaves its findings in the title.
const driver = `<script>
const press = key => document.dispatchEvent(new KeyboardEvent("keydown", {key}));
const text = id => document.getElementById(id).textContent;
const places = new Map(), faults = [], seen = new Set();
for (let i = 1, before = ""; i < film.steps.length; i++, before = text("assoc")) {
  press("ArrowRight");
  const step = film.steps[i], state = stateAt(i);
  seen.add(step.kind);
  if (["reverse", "exchange"].includes(step.kind) && text("assoc") !== before) faults.push("table changed at " + i);
  if (step.kind === "lookup" && assoc(state, step.name, state.nodes.get(step.env)).binding.value !== step.value) faults.push("wrong binding at " + i);
  if (document.querySelectorAll("#tree .root").length !== 1) faults.push("roots at " + i);
  if (/undefined/.test(text("caption"))) faults.push("caption at " + i);
  for (const node of document.querySelectorAll("[data-node]")) {
    const place = node.getAttribute("transform");
    if ((places.get(node.dataset.node) ?? place) !== place) faults.push("node moved at " + i);
    places.set(node.dataset.node, place);
  }
  if (text("cells").includes("<img src=x>")) seen.add("markup-as-text");
  if (document.querySelector("img")) faults.push("markup at " + i);
}
press("Home"); press("r");
if (!text("caption").startsWith("Reroot: reverse")) faults.push("R key");
const slider = document.getElementById("slider");
slider.value = 3; slider.dispatchEvent(new Event("input"));
if (!text("counter").startsWith("step 3 ")) faults.push("slider");
press(" ");
if (text("play") !== "Pause") faults.push("play");
press(" ");
document.title = "faults: [" + faults + "] seen: " + [...seen].sort().join(" ");
</script>`

func TestFilmInChromium(t *testing.T) {
	browser := ""
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			browser = path
		}
	}
	if browser == "" {
		t.Skip("there is no Chromium on PATH, so the film was not played")
	}
	const program = `((LAMBDA ($$/<img src=x>/) (JOIN (FORK ((LAMBDA (Y) (SHALLOW) (EVAL 'Z '((Z . $$%</script>%)))) 1)))) 2)`
	for _, mode := range []string{"auto", "casual"} {
		dir := t.TempDir()
		page := filepath.Join(dir, "film.html")
		lisp15(t, "--binding", mode, "--film", page, "../examples/closures.lisp", "-e", program)
		if written := contents(t, page); regexp.MustCompile(`https?:|<link|<script[^>]* src`).MatchString(written) {
			t.Error("the page needs a network")
		} else if err := os.WriteFile(page, []byte(written+driver), 0o644); err != nil {
			t.Fatal(err)
		}
		args := []string{"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
			"--disable-component-update", "--disable-sync", "--user-data-dir=" + filepath.Join(dir, "profile"), "--dump-dom", "file://" + page}
		if os.Geteuid() == 0 {
			args = append(args, "--no-sandbox")
		}
		dom, err := exec.CommandContext(t.Context(), browser, args...).Output()
		_, title, _ := strings.Cut(string(dom), "<title>")
		title, _, _ = strings.Cut(html.UnescapeString(title), "</title>")
		const want = "faults: [] seen: adopt bind call capture enter exchange home lookup markup-as-text release return reverse set shallow switch"
		if err != nil || title != want {
			t.Errorf("%s: %v\n got %s\nwant %s", mode, err, title, want)
		}
	}
}
