// The built-ins that are on no property list: the additions of lisp15, and the functions of MACLISP that are left out.

package maclisp

import (
	"strings"

	"lisp15/internal/dialect"
	"lisp15/internal/machine"
)

// onlyText is the reason for leaving out binary files, appending and random access.
const onlyText = "a file is text, and is read or written from its start"

// absent lists the functions that are left out. Calling one is an error that gives the reason.
var absent = []struct{ reason, names string }{
	{"there is no compiler or assembler", "COMPILE LAP LAP-A-LIST GETDDTSYM PUTDDTSYM GETMIDASOP PAGEBPORG PURIFY GETSP SUBR EXAMINE DEPOSIT FSC"},
	{"there is no interrupt system", "ALARMCLOCK EVALHOOK"},
	{"a program cannot look at the stack, but the debugger's :where can", "BAKTRACE BAKLIST ERRFRAME ERRPRINT EVALFRAME FRETURN"},
	//nolint:misspell // the manual's names
	{"there is no display", "DISINI DISCREATE DISPLAY DISFLUSH DISLOCATE DISBLINK DISCOPY DISMARK DISCRIBE DISCHANGE DISLINK DISLIST DISET DISALINE " +
		"DISAPOINT DISCUSS DISMOTION DISGORGE DISGOBBLE"},
	{"there is no operating system to call", "VALRET SYSCALL MACDMP SFA-CREATE SFA-CALL"},
	{onlyText, "OPENA UAPPEND FILEPOS LENGTHF IN OUT LOADARRAYS DUMPARRAYS"},
	{"a program may not list, rename or delete files", "DELETEF RENAME RENAMEF UKILL ALLFILES DIRECTORY"},
	{"there are no hunks", "HUNK MAKHUNK HUNKSIZE CXR RPLACX"},
	{"there are only the common libraries, but a program may load others from their source", "LOOP DEFSTRUCT DEFVST DEFSETF DEFSHARP EDIT STEP"},
	{"there are no multiple values or catch barriers", "CATCH-BARRIER VALUES VALUES-LIST MULTIPLE-VALUE MULTIPLE-VALUE-BIND MULTIPLE-VALUE-LIST"},
}

// commonWords are the absent names that an older program may well use for a variable whose value is a function.
// The other absent names are never called by way of a variable, because in MACLISP a built-in function comes first.
const commonWords = "COMPILE SUBR EXAMINE DEPOSIT DISPLAY IN OUT RENAME DIRECTORY HUNK LOOP EDIT STEP VALUES"

func leftOut(what, why string) *machine.Error {
	return machine.Errorf("", "%s is left out of this MACLISP: %s", what, why)
}

// additions returns the built-ins that give way to a program's own use of their names.
func (s *system) additions() (all []*builtin) {
	for name := range strings.FieldsSeq("LABEL SHALLOW DISTANCE SHOWTREE FORK FUTURE JOIN TOUCH YIELD SEMAPHORE P V") {
		all = append(all, s.borrow(name))
	}
	for _, row := range absent {
		for name := range strings.FieldsSeq(row.names) {
			b := fsubr(name, func(*call, []value) value { panic(leftOut(name, row.reason)) })
			b.Firm = !isOneOf(name, commonWords)
			all = append(all, b)
		}
	}
	for _, b := range all {
		b.Origin = machine.Addition
	}
	return all
}

func absentHelp() (entries dialect.Help) {
	for _, row := range absent {
		first := strings.Fields(row.names)[0]
		entries = append(entries, dialect.Entry{Section: "MACLISP: what is left out", Name: first, Call: row.names, Whose: title,
			Text: "These give an error, since " + row.reason + ".", Example: "(errset (" + strings.ToLower(first) + ") nil)", Result: "NIL"})
	}
	return entries
}
