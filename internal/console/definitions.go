// The commands that show and save definitions.

package console

import (
	"errors"
	"fmt"
	"strings"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect/source"
	"lisp15/internal/session/saving"
	"lisp15/sexpr"
	"lisp15/sexpr/mexpr"
)

// definitions returns the forms that define name.
func (c *Console) definitions(name string) ([]core.Value, error) {
	var forms []core.Value
	if s := c.machine.Heap().Find(name); s != nil {
		forms = c.session.Definitions(s)
	}
	switch _, builtin := c.session.Help(name); {
	case len(forms) > 0:
		return forms, nil
	case builtin:
		return nil, fmt.Errorf("%s is built in: try :help %[1]s", name)
	}
	return nil, fmt.Errorf("%s has no definition that can be shown", name)
}

func (c *Console) show(argument string) error {
	name, notation, _ := strings.Cut(strings.ToUpper(argument), " ")
	notation = strings.TrimSpace(notation)
	if notation != "" && notation != "MEXPR" && notation != "SEXPR" {
		return errors.New("the notation is sexpr or mexpr")
	} else if notation == "MEXPR" && !c.session.Dialect().HasMexprs {
		return errors.New("the dialect " + c.session.Dialect().Name + " has no M-expressions")
	}
	forms, err := c.definitions(name)
	for _, form := range forms {
		switch {
		case isVast(form):
			c.print(c.machine.Abridged(form, 2000) + "\n")
		case notation == "MEXPR":
			c.print(mexpr.Format(form, c.width(), source.FunctionNames(c.machine.Heap(), c.machine)) + "\n")
		default:
			c.print(c.write([]core.Value{form}, c.width()).Texts[0] + "\n")
		}
	}
	return err
}

// write lays out forms, and warns of whatever will not read back.
func (c *Console) write(forms []core.Value, width int) source.Writing {
	writing := c.session.Write(forms, width)
	for _, remark := range writing.Remarks {
		c.note(remark)
	}
	return writing
}

// vastText is the length at which a form is too long to lay out, as it may be where it shares structure.
const vastText = 1 << 22

// isVast is true of a circular form too.
func isVast(form core.Value) bool {
	return len(sexpr.String(form, vastText)) > vastText || core.Walk(form, func(*core.Cell) {})
}

func (c *Console) save(file string, force bool) error {
	if c.host.Save == nil {
		return errNoFiles
	} else if !c.session.Dialect().CanSave {
		return errors.New("the dialect " + c.session.Dialect().Name + " cannot be saved, and nothing was written: keep the program in a file, and :show NAME prints a definition to put there")
	}
	saved, file := saving.All(c.machine), unquoted(file)
	if err := c.host.Save(file, source.Saved(saved.Forms), force); err != nil {
		return err
	}
	c.printf("saved %s in %s\n", text.Plural(saved.Count, "definition"), file)
	if note := c.session.Dialect().SavingNote; note != "" {
		c.note(note)
	}
	var losses []string
	for _, loss := range []struct {
		names []string
		what  string
	}{
		{saved.Structures, "arrays, processes and circular lists cannot be written, so these were left out: "},
		{saved.Objects, "continuations, semaphores, functional arrays and other objects cannot be written, so these were left out: "},
		{saved.Sharing, "these were saved, but will no longer share cells with a property list: "},
	} {
		if len(loss.names) > 0 {
			losses = append(losses, loss.what+strings.Join(loss.names, " "))
		}
	}
	if losses != nil {
		return errors.New(strings.Join(losses, "; "))
	}
	return nil
}
