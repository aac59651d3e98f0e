// :edit, in the file that a function came from if it can be, or else in a scratch file.

package console

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
	"lisp15/internal/session"
	"lisp15/sexpr"
)

// edited is the name, in diagnostics, of what comes back from a scratch file.
const edited = "edited"

type editing struct {
	lastItem draft // as it was typed or edited
	written  map[*core.Symbol]written
	draft    draft // an edited definition that did not run
}

// draft is a text for the editor.
type draft struct {
	name, text string
	reading
}

// reading is how a text is to be read. A program may have changed that since the text was written.
type reading struct {
	dialect     string
	conventions source.Conventions // nil if no program can change them
}

func (c *Console) presentReading() reading {
	return reading{c.session.Dialect().Name, c.session.Conventions()}
}

// resume makes files be read so, until end is called.
func (r reading) resume() (end func()) {
	if r.conventions == nil {
		return func() {}
	}
	return r.conventions.Resume()
}

// written is how a function was defined. The text of its item has its comments, and is in its own notation.
type written struct {
	source.Definition
	reading
	spelling string // of the function at the time
}

// noteDefinitions remembers the functions that the item in hand has defined.
func (c *Console) noteDefinitions() {
	if !c.machine.KeepScenes {
		return
	}
	if c.written == nil {
		c.written = map[*core.Symbol]written{}
	}
	for _, d := range c.item.Definitions(c.session.Shapes()) {
		c.written[d.Name] = written{d, c.presentReading(), spelling(c.machine.Written(d.Name))}
	}
}

// spelling returns a text that changes when v does, as by RPLACA.
func spelling(v core.Value) string {
	var b strings.Builder
	sexpr.Printer{Atom: sexpr.Spell, Emit: func(s string) bool {
		b.WriteString(s)
		return b.Len() <= vastText
	}}.Print(v)
	return b.String()
}

func (c *Console) edit(name string) error {
	if c.host.Edit == nil {
		return errors.New("there is no editor here")
	}
	name = strings.ToUpper(name)
	s := c.machine.Heap().Find(name)
	w, known := c.written[s]
	asWritten := known && w.dialect == c.session.Dialect().Name && w.spelling == spelling(c.machine.Written(w.Name))
	hasDraft := name == c.draft.name && c.draft.text != ""
	if !asWritten && s != nil && c.machine.Written(s).IsCons() {
		w.At = c.machine.Written(s).Cell().Pos
	}
	file := c.machine.Heap().Unpack(w.At).File
	if asWritten && !hasDraft && c.host.EditFile != nil {
		if err := c.editInFile(w, file); !errors.Is(err, errors.ErrUnsupported) {
			return err
		}
	}
	before := draft{name: name, reading: c.presentReading()}
	switch {
	case hasDraft:
		before.text, before.reading = c.draft.text, c.draft.reading
	case name == "":
		before.text, before.reading = c.lastItem.text, c.lastItem.reading
	case asWritten && w.Text() != "":
		before.text, before.reading = w.Text(), w.reading
	default:
		if err := c.fillWithForms(&before); err != nil {
			return err
		}
	}
	before.text = strings.TrimSpace(before.text) + "\n"
	ran, err := c.editText(before, name == "" || hasDraft)
	if ran && !slices.Contains([]string{"", c.scanner.File, edited, "-e", "stdin"}, file) {
		c.note(name + " came from " + file + ", and that file is unchanged")
	}
	return err
}

// fillWithForms gives d the text of forms that define its name as it is now.
func (c *Console) fillWithForms(d *draft) error {
	forms, err := c.definitions(d.name)
	switch {
	case err != nil:
		return err
	case slices.ContainsFunc(forms, isVast):
		return errors.New(d.name + " is too large to edit")
	case c.session.Dialect().CanSave:
		// Its other properties would be added a second time.
		d.text = source.Saved(slices.DeleteFunc(forms, func(form core.Value) bool { return len(forms) > 1 && form.Car().Is("ATTRIB") }))
		return nil
	}
	writing := c.write(forms, source.Width)
	d.conventions = writing.Conventions
	for i, text := range writing.Texts {
		if !writing.Unreadable[i] { // or else it stays as it is
			d.text += text + "\n\n"
		}
	}
	if d.text == "" {
		return errors.New(d.name + " has nothing that can be edited as text")
	}
	return nil
}

// editText runs what the editor makes of before, if that is something else or if always is set.
func (c *Console) editText(before draft, always bool) (ran bool, err error) {
	resume := c.Profile.Idle()
	after, err := c.host.Edit(before.text)
	resume()
	if after == before.text && !always && err == nil {
		c.note("no definition has changed")
		return false, nil
	}
	if strings.TrimSpace(after) != "" && (after != before.text || always) {
		c.draft = draft{before.name, after, before.reading}
		c.lastItem = c.draft
	}
	if err != nil {
		return false, err
	}
	lines, errorsBefore := text.Lines(after, 1), c.session.Errors()
	c.remember(lines)
	defer before.resume()()
	c.runFiles(c.ctx, true, session.File{Name: edited, Lines: lines})
	if c.session.Errors() == errorsBefore {
		c.draft.text = ""
	} else {
		c.note("the text is not lost, and :edit opens it again")
	}
	return true, nil
}

// editInFile opens file at w, and then runs those of its definitions that are not as they were when it was loaded.
func (c *Console) editInFile(w written, file string) error {
	resume := c.Profile.Idle()
	err := c.host.EditFile(file, c.machine.Heap().Unpack(w.At).Line)
	resume()
	if err != nil {
		return err
	}
	after, err := c.host.Load(file)
	if err != nil {
		return err
	}
	loaded, tolerated := c.definitionsIn(session.File{Name: file, Lines: text.Lines(strings.Join(c.sources[file], "\n")+"\n", 1)}, w.reading)
	definitions, errs := c.definitionsIn(after, w.reading)
	run := c.newRun()
	if len(errs) > len(tolerated) { // a file may have data in it that is no program
		for _, err := range errs {
			run.Report(err)
		}
		c.note("nothing was taken from " + file + ", and :edit " + w.Name.Name + " opens it again")
		return nil
	}
	c.sources[file] = nil
	c.sources.add(file, after.Lines)
	outcome := "no function in " + file + " has changed: :load runs all of it"
	for _, name := range slices.Sorted(maps.Keys(definitions)) {
		if d := definitions[name]; spelling(d.Form) == spelling(loaded[name].Form) {
			c.moveTo(d, file)
		} else if !run.Halted {
			c.redefine(run, d, after, w.reading)
			outcome = "only the functions that have changed were taken from " + file + ": :load runs all of it"
		}
	}
	c.note(outcome)
	return nil
}

// redefine runs d, which was taken from f by the given reading. If its old text was read otherwise, it is read again in that way.
func (c *Console) redefine(run *session.Run, d source.Definition, f session.File, how reading) {
	if old, known := c.written[d.Name]; known && old.dialect == how.dialect && old.reading != how {
		how = old.reading
		all, _ := c.definitionsIn(f, how)
		d = all[d.Name.Name]
	}
	if d.Name != nil {
		defer how.resume()()
		run.Item(c.ctx, d.Item)
	}
}

// definitionsIn returns the last definition that f has for each name, and its syntax errors.
func (c *Console) definitionsIn(f session.File, how reading) (all map[string]source.Definition, errs []*machine.Error) {
	defer how.resume()()
	all = map[string]source.Definition{}
	for item, err := range c.session.Parse(c.ctx, f) {
		if err != nil {
			errs = append(errs, err)
		}
		for _, d := range item.Definitions(c.session.Shapes()) {
			all[d.Name.Name] = d
		}
	}
	return all, errs
}

// moveTo gives a function that is as it was the place that it now has in file, for diagnostics and for the next :edit.
func (c *Console) moveTo(d source.Definition, file string) {
	w := c.written[d.Name]
	if c.machine.Heap().Unpack(w.At).File != file || spelling(w.Form) != spelling(d.Form) {
		return
	}
	var places []core.Pos
	core.Walk(d.Form, func(cell *core.Cell) { places = append(places, cell.Pos) })
	core.Walk(w.Form, func(cell *core.Cell) {
		if len(places) > 0 {
			cell.Pos, places = places[0], places[1:]
		}
	})
	w.At = d.At
	c.written[d.Name] = w
}
