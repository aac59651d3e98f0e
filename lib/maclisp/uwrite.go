// The older output: UWRITE begins a file that has no name, and UFILE names and closes it.

package maclisp

import (
	"slices"

	"lisp15/internal/core"
	"lisp15/internal/core/text"
	"lisp15/internal/dialect"
	"lisp15/internal/machine"
)

// draft is the text of a file that has no name yet. It is in pieces, so that it grows without being copied.
type draft struct {
	heap   *core.Heap
	pieces [][]byte
	size   int64
	start  dialect.Start // the state of the program at UWRITE, from which the session tells whether the work has finished
}

func (d *draft) Write(data []byte) (int, error) {
	d.pieces = append(d.pieces, slices.Clone(data))
	d.size += int64(len(data))
	d.heap.Allocated += int64(len(data))
	return len(data), nil
}

// drafted returns the file that UWRITE has begun, or nil.
func (s *system) drafted() *file {
	if f := s.fileIn(s.valueOf(s.symbol("UWRITE"))); f != nil && f.draft != nil {
		return f
	}
	return nil
}

// warnOfLostDraft tells the user if there is text in a draft. It is called when the run ends, and when a new draft replaces the old.
func (s *system) warnOfLostDraft() {
	if f := s.drafted(); f != nil && f.output.Prints() > 0 {
		s.host.Note("what was written since UWRITE is in no file, since UFILE has not given it a name")
	}
}

func (s *system) oldOutput() []*builtin {
	return []*builtin{fsubr("UWRITE", s.uwrite), fsubr("UFILE", s.ufile)}
}

func (s *system) uwrite(c *call, args []value) value {
	n := s.nameIn(s.heap.List(s.heap.List(args...)))
	s.folder(n) // fails now, and not at UFILE, if no folder has been granted
	s.warnOfLostDraft()
	if f := s.fileIn(s.valueOf(s.symbol("UWRITE"))); f != nil {
		s.close(f)
	}
	d := &draft{heap: s.heap, start: s.host.Writers.Start(c)}
	f := s.newFile(&file{name: n, output: text.NewOutput(d), draft: d})
	s.set(s.symbol("UWRITE"), f.object)
	s.set(s.outfiles, s.heap.Cons(f.object, s.valueOf(s.outfiles)))
	return s.unit(n)
}

func (s *system) ufile(_ *call, args []value) value {
	from := s.drafted()
	if from == nil {
		panic(machine.Errorf("", "UFILE: no UWRITE is in progress"))
	}
	to := s.openOutput(s.defaulted(s.heap.List(args...)))
	if to.writer != nil {
		to.writer.Start = from.draft.start
	}
	from.output.Flush()
	for _, piece := range from.draft.pieces {
		to.output.Print(string(piece))
	}
	s.close(to)
	s.close(from)
	s.set(s.symbol("UWRITE"), core.Nil)
	s.set(s.ctrlR, core.Nil)
	return s.unit(to.name)
}
