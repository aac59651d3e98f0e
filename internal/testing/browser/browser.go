// Package browser drives headless Chromium, for the tests of the film and the playground.
package browser

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// Lacking skips a test for want of a tool. Where NEED_BROWSER is set, as in .ci/run, it fails instead.
func Lacking(t testing.TB, message string) {
	t.Helper()
	if os.Getenv("NEED_BROWSER") != "" {
		t.Fatal(message)
	}
	t.Skip(message)
}

// Page is a tab. Its methods fail the test if they cannot be done.
type Page struct {
	testing.TB
	ctx     context.Context
	close   func()
	prompts *atomic.Int32
}

// Start starts a browser that ends with the test.
func Start(t testing.TB) Page {
	t.Helper()
	if testing.Short() {
		t.Skip("-short leaves out the browser")
	}
	path := ""
	for _, name := range []string{"google-chrome", "chromium-browser", "chromium"} {
		if found, err := exec.LookPath(name); err == nil {
			path = found
		}
	}
	if path == "" {
		Lacking(t, "there is no Chromium on PATH")
	}
	options := []chromedp.ExecAllocatorOption{chromedp.ExecPath(path), chromedp.Flag("no-sandbox", os.Geteuid() == 0)}
	for flag := range strings.FieldsSeq("headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update disable-sync") {
		options = append(options, chromedp.Flag(flag, true))
	}
	ctx, giveUp := context.WithTimeout(context.Background(), 5*time.Minute)
	t.Cleanup(giveUp)
	ctx, end := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(end)
	return Page{TB: t, ctx: ctx}.NewTab()
}

// NewTab opens another tab of the same browser, which is closed when the test ends.
func (p Page) NewTab() Page {
	p.ctx, p.close = chromedp.NewContext(p.ctx)
	p.Cleanup(p.close)
	p.prompts = new(atomic.Int32)
	p.Resize(1280, 800)
	dialogs := chromedp.Events(p.ctx, page.JavascriptDialogOpening)
	go func() {
		for _, err := range dialogs {
			if err == nil {
				p.prompts.Add(1)
				_, _ = chromedp.Call(p.ctx, page.HandleJavaScriptDialog, page.HandleJavaScriptDialogParams{Accept: true}) // fails only if the tab has gone
			}
		}
	}()
	return p
}

// Close closes the tab.
func (p Page) Close() { p.close() }

// Prompts returns how often the browser has asked whether to leave the page, since the last call. The answer is always yes.
func (p Page) Prompts() int { return int(p.prompts.Swap(0)) }

// Inject runs a script before those of each page that the tab loads from now on.
func (p Page) Inject(script string) {
	if _, err := chromedp.Call(p.ctx, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: script}); err != nil {
		p.Fatal(err)
	}
}

// In returns the same tab, for a subtest.
func (p Page) In(t testing.TB) Page {
	p.TB = t
	return p
}

func run[T any](p Page, action chromedp.Action[T]) T {
	p.Helper()
	result, err := chromedp.Run(p.ctx, action)
	if err != nil {
		p.Fatal(err)
	}
	return result
}

// Open loads an address afresh.
func (p Page) Open(url string) {
	p.Helper()
	run(p, chromedp.Navigate("about:blank"))
	run(p, chromedp.Navigate(url))
}

// Eval returns the value of a script, as a string, once any promise has been kept.
func (p Page) Eval(script string) string {
	p.Helper()
	return run(p, chromedp.Evaluate[string]("Promise.resolve("+script+").then(String)", chromedp.EvalAwaitPromise))
}

func textOf(selector string) string {
	return fmt.Sprintf(`[...document.querySelectorAll(%q)].map(e => e.textContent).join("\n")`, selector)
}

// Text returns the text of all that a selector matches, a line each.
func (p Page) Text(selector string) string { return p.Eval(textOf(selector)) }

// Until waits for a script to give true.
func (p Page) Until(script string) {
	p.Helper()
	for deadline := time.Now().Add(20 * time.Second); p.Eval(script) != "true"; time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			p.Fatalf("never true: %s\n%.3000s", script, p.Eval("(document.querySelector('main') ?? document.body).innerText"))
		}
	}
}

// Await waits until the Text of a selector has a part.
func (p Page) Await(selector, part string) {
	p.Helper()
	p.Until(fmt.Sprintf("%s.includes(%q)", textOf(selector), part))
}

// Click clicks with the mouse, once there is something to click.
func (p Page) Click(selector string) {
	p.Helper()
	p.Until(fmt.Sprintf("!!document.querySelector(%q)", selector))
	run(p, chromedp.Click(chromedp.CSS(selector)))
}

// Drag drags an element by its middle to a point of the window.
func (p Page) Drag(selector string, x, y float64) {
	p.Helper()
	middle := run(p, chromedp.Evaluate[[2]float64](fmt.Sprintf(`(r => [r.x + r.width / 2, r.y + r.height / 2])(document.querySelector(%q).getBoundingClientRect())`, selector)))
	for _, event := range []input.DispatchMouseEventParams{
		{Type: "mousePressed", X: middle[0], Y: middle[1]}, {Type: "mouseMoved", X: x, Y: y}, {Type: "mouseReleased", X: x, Y: y},
	} {
		event.Button = "left"
		if _, err := chromedp.Call(p.ctx, input.DispatchMouseEvent, event); err != nil {
			p.Fatal(err)
		}
	}
}

// Type presses keys. As with a real keyboard, one that the page has taken does not also type its letter.
func (p Page) Type(keys string) {
	for _, key := range keys {
		events := kb.Encode(key)
		if len(events) == 3 {
			events[0].Text = events[1].Text
			events = slices.Delete(events, 1, 2)
		}
		for _, event := range events {
			if _, err := chromedp.Call(p.ctx, input.DispatchKeyEvent, *event); err != nil {
				p.Fatal(err)
			}
		}
	}
}

// Resize sets the size of the window.
func (p Page) Resize(width, height int64) { run(p, chromedp.EmulateViewport(width, height)) }

// Prefer makes the system's colours "light" or "dark".
func (p Page) Prefer(scheme string) {
	features := []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}
	if _, err := chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: features}); err != nil {
		p.Fatal(err)
	}
}

// Photograph writes a PNG of the window.
func (p Page) Photograph(path string) {
	if err := os.WriteFile(path, run(p, chromedp.CaptureScreenshot()), 0o666); err != nil {
		p.Fatal(err)
	}
}
