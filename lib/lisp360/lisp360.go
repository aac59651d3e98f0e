// Package lisp360 is Stanford's LISP/360, the dialect of REDUCE 2. Its rules are inferred from the decks that survive.
package lisp360

import (
	_ "embed"
	"regexp"
	"slices"
	"strings"
	"sync"

	"lisp15/internal/core"
	"lisp15/internal/core/shapes"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect"
	"lisp15/internal/dialect/source"
	"lisp15/internal/machine"
	"lisp15/internal/machine/compile"
	"lisp15/lib"
	"lisp15/sexpr/deck"
)

type (
	value   = core.Value
	call    = machine.Call
	builtin = machine.Builtin
)

//go:embed lisp360.help
var reference string

const shapeRows = `
COM1:  +defines
ALIST: +constant
`

var shapeTable = sync.OnceValue(func() shapes.Table { return shapes.With(shapeRows) })

// Dialect returns the dialect, which is LISP 1.5 but for what is set here.
func Dialect() dialect.Dialect {
	d := lib.Dialect()
	d.Name = "lisp360"
	d.Install = install
	d.Shapes = shapeTable
	d.Help = func() dialect.Help { return dialect.ParseHelp(reference, "LISP/360") }
	d.Tells = tells
	d.Input = dialect.Input{Cards: cards, RunsOn: true, IsOneStream: true}
	d.SavingNote = "load it with the dialect lisp360, and COMPILE again what was compiled"
	return d
}

func install(m *machine.Machine, host dialect.Host) source.Notation {
	inputOutput, ports := channels(host)
	m.SetDialect(machine.Dialect{
		Builtins: slices.Concat(system(host), characters(), inputOutput),
		EndOfRun: ports.endRun,
		Rules: compile.Rules{
			TruthIsT: true, CondMayRunOut: true, PrivateVariables: true, UncheckedCalls: true, InterruptsAreErrors: true, Margin: 5,
		},
	})
	return nil
}

// opensSysfile matches the doublet by which a deck asks for the compiler, or for a saved system.
var opensSysfile = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^([^;]*\))?\s*OPEN\s*\(\s*[^\s()]+[\s,]+SYSFILE[\s,]+INPUT\s*\)`)
})

// firstCards is how many cards with something on them are looked at for that.
const firstCards = 20

func tells(sample dialect.Sample) bool {
	lines, seen := sample.Lines, 0
	for i := 0; i < len(lines) && seen < firstCards; i++ {
		line := lines[i].Text[:min(len(lines[i].Text), 72)]
		if strings.Contains(strings.ToUpper(line), "SYSFILE") && opensSysfile().MatchString(line) {
			return true
		}
		if strings.TrimSpace(line) != "" {
			seen++
		}
	}
	return false
}

// cards drops sequence numbers, and the cards that were for the operating system.
func cards(lines []text.Line) []text.Line {
	lines = deck.Trim(lines, true)
	for i, line := range lines {
		if strings.HasPrefix(strings.ToUpper(line.Text), "$RUN ") {
			lines[i].Text, lines[i].Joined = "", false
		}
	}
	return lines
}
