package maclisp_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"lisp15/internal/core"
	"lisp15/internal/core/shapes"
	"lisp15/internal/core/text"
	"lisp15/internal/machine"
	"lisp15/internal/session"
	"lisp15/internal/testing/seeded"
	"lisp15/internal/testing/transcript"
	"lisp15/sexpr"
)

func start(o machine.Options) *transcript.Session {
	o.MaxDepth, o.MaxMemory = 2000, 64<<20
	return transcript.NewWith(session.Options{Dialect: "maclisp", Options: o})
}

func TestRecognition(t *testing.T) {
	for want, programs := range map[bool][]string{
		true: {
			"(declare (special x))", ";;; title\n(setq a 1)\n(DEFUN F FEXPR (L) L)", "(defun f macro (l) l)", "(eval-when (eval) 1)", "(sstatus + t)",
			"(SETQ V (CADR (STATUS UREAD)))", "(defun f (x)\n (declare (fixnum x)) x) (f 1)", "(defun f (x) (declare (fixnum x)) (1+ x))", "(prog2 (setsyntax 39. 'macro nil) 1)",
			"(comment /( |a;b|)\n(declare (muzzled t))", "\f\n(setq a 1) 'done (declare (special a))", "(setq a 1)\nfoo\n(print a) (declare (special a))",
			"(setq kinds '(let when)) (let () (defun h fexpr (l) l))", "(setq kinds '(let)) (defprop q (lambda (l) l) fexpr) (let () (declare (special x)))",
		},
		false: {
			"(defun f (x) 'x) (defprop a b c)", "; (declare (special x))", "# (status feature x)\nf[x] = x", "'((declare (special x)) (status feature))",
			"(QUOTE ((STATUS FEATURE)))", "(de f (status feature) (cond (status feature)))", "(de status (x) x) (status 1)",
			"(define '((status (lambda (x) x)))) (status 'a)", "CAR ((STATUS FEATURE))", "CONS (A B)\nCAR\n(DECLARE (SPECIAL X))", "DEFINE (((F (LAMBDA (X) (DECLARE (SPECIAL X))))))",
			"status[x] = x\n(status 1)", "(de f (x) (prog (status) (setq status x) (return (list (status x)))))", "f[x] = cons[x; (STATUS FEATURE)]",
			"(df defun (l a) l) (defun f fexpr (l) l)", "(df note (l a) l) (note (declare (special x)))", "(setq status 'car) (status '(a))",
			"(print '$$\"(declare (special x))\")", "(defprop a (declare (special x)) note)",
			"(defun f (x) (declare (special x)) x) 1", "(defun u (x) (cond (x) (t (status feature)))) (u 5)", "(plus 5 5) # (status ok)", "#(status of the work)",
			"(plus 5 5) (lambda (x y) x) (status ok)", "(define '((status car))) (status '(8))", "(plus 5 5)\nSTOP)))\n(status is good)", "(print '$$/(status ok)/)",
			"(setq f '((x = a/(b + c))\n(y = a/(b - c))\n(status = done)))", "(setq f '((a |b)\n(c| d) (e \"f)\n(g\" h)\n(status = done)))",
			"(and nil (status feature x)) (cond (nil (declare (special x))) (t 1))", "(car '(a)))\n#| \n(declare (special x)) |#",
			"(defun mk (n) (putprop n '(lambda (l a) 1) 'fexpr)) (mapcar '(note block) 'mk) (note (declare (special x)))",
			"(select 1 (status feature) 2)", "(putprop 'note '(lambda (l a) l) 'fexpr) (note (declare (special x)))",
			"(defun f (x y) x)\nf\n(status ok)", "       TEST    REPORT\n(car '(a))\nSTOP)))\n(status ok)",
		},
	} {
		for _, program := range programs {
			if got, _ := session.Survey([]session.File{{Lines: text.Lines(program, 1)}}); (got == "maclisp") != want {
				t.Errorf("%q is taken for %s", program, got)
			}
		}
	}
	for earlier, later := range map[string]string{
		"(DF DECLARE (L A) 10)":               "(DECLARE (SPECIAL X))",
		"(DF NOTE (L A) 10)":                  "(NOTE (DECLARE (SPECIAL X)))",
		"MACRO (((NOTE (LAMBDA (L) 10))))":    "(PLUS (NOTE (STATUS FEATURE X)) 0)",
		"(DF N (L A) 10) (SETQ NOTE 'N)":      "(NOTE (STATUS FEATURE X))",
		"(DF NOTE (L A) 10) COMPILE ((NOTE))": "(NOTE (DEFUN F FEXPR (L) L))",
	} {
		s := transcript.New(machine.Options{})
		s.Run(earlier)
		if got := s.Run(later); got != "10" || s.Dialect().Name != "lisp1.5" {
			t.Errorf("after %s, %s gave %s in %s", earlier, later, got, s.Dialect().Name)
		}
	}
}

func TestChangingDialectTakesNoVariable(t *testing.T) {
	s := transcript.New(machine.Options{})
	s.Run("(SETQ BASE 2) (SETQ SYMBOLS 'MINE) (CSETQ DOLLAR 100)")
	s.Speak("maclisp")
	if got := s.Last("(setq linel 5) (list 7 symbols)"); got != "(7 MINE)" {
		t.Errorf("in MACLISP they are %s", got)
	}
	s.Speak("lisp1.5")
	if got := s.Run("(LIST BASE SYMBOLS DOLLAR LINEL COMMA) IBASE"); got != "(2 MINE 100 5 ,)\nERROR A8: unbound variable IBASE" {
		t.Errorf("afterwards they are %s", got)
	}
}

func TestOddCharactersInFiles(t *testing.T) {
	for program, want := range map[string]string{"; a\r'b\n'c\n": "C", "; a\r'b\r'c\r": "B\nC", "; a\r\n'b\r\n": "B", "(list #/\x1a 1)\x1a": "(32 1)"} {
		if got := start(machine.Options{}).Run(program); got != want {
			t.Errorf("%q gives %q, want %q", program, got, want)
		}
	}
}

func TestWhatIsPrintedReadsBack(t *testing.T) {
	s := start(machine.Options{})
	seeded.Check(t, func(t *rapid.T) {
		var codes []string
		for _, char := range rapid.SliceOfN(rapid.SampledFrom([]rune("Aa1+-._^E/|\"';#,` ()\r\n\té\x1b")), 0, 5).Draw(t, "name") {
			codes = append(codes, "#/"+string(char))
		}
		name := strings.NewReplacer("#/\r", "15", "#/\n", "12").Replace(strings.Join(codes, " "))
		base := rapid.SampledFrom([]string{"2", "8.", "10.", "16."}).Draw(t, "base")
		number := rapid.SampledFrom([]string{"0", "-5", "3_22", "-1_43", "(expt 7 50.)", "1.0e-7", "-123.456", "1.0e20"}).Draw(t, "number")
		program := "(let ((x (list (implode '(" + name + ")) " + number + ")) (base " + base + ") (ibase " + base + ")) (or (equal x (readlist (explode x))) (exploden x)))"
		if got := s.Run(program); got != "T" {
			t.Fatalf("%s gives %s", program, got)
		}
	})
}

func TestWhatIsShownReadsBackWhateverTheSyntax(t *testing.T) {
	atoms := rapid.SampledFrom(strings.Fields(`a +a 1a /1 |a b| /a /! /. // /| ^ 1^ |1.5| "s" "/"" nil 0 7 10. -9. 1_22 1.5 1.0e-7 #.(expt 7 50.) #.(ascii 12) #.(ascii 15)`))
	changes := rapid.SampledFrom([]string{"(setq base 10.)", "(setq base 16.)", "(setq *nopoint t)", "(setq ibase 2)", "(setq ibase 16.)",
		"(setsyntax 41 'macro 'list)", "(setsyntax 57 2 nil)", "(setsyntax 174 2 nil)", "(setsyntax 101 nil 102)", "(setsyntax 56 'single nil)", "(setsyntax 55 'single nil)"})
	seeded.Check(t, func(t *rapid.T) {
		s := start(machine.Options{})
		s.Run("(setq x '(" + strings.Join(rapid.SliceOfN(atoms, 1, 4).Draw(t, "atoms"), " ") + " . " + atoms.Draw(t, "tail") + "))")
		form, _ := s.Machine.TopLevel(s.Machine.Heap().Find("X"))
		s.Run("(progn " + strings.Join(rapid.SliceOfN(changes, 0, 4).Draw(t, "changes"), " ") + ")")
		writing := s.Notation().Write([]core.Value{form}, 20)
		defer writing.Conventions.Resume()()
		read, err := s.Notation().Read(text.NewScanner("shown", text.Lines(writing.Texts[0], 1)))
		if err != nil || sexpr.Pretty(read, 0, 80, sexpr.Spell, shapes.Standard()) != sexpr.Pretty(form, 0, 80, sexpr.Spell, shapes.Standard()) {
			t.Fatalf("%s is read as %s: %v", writing.Texts[0], sexpr.String(read, 200), err)
		}
	})
}

// forms returns a generator of well-read nonsense that calls the given names.
func forms(heads []string) *rapid.Generator[string] {
	atoms := strings.Fields(`X Y Z C T NIL NIL 0 1 -1 2.5 1_50 'X 'Y 'CAR 'F 'M 'L "s" '(X) '((X . 1)) () (X) (Y) ((X 1)) ((Y 0 X))`)
	var form func(t *rapid.T, depth int) string
	form = func(t *rapid.T, depth int) string {
		pick := func(from []string) string {
			return from[rapid.Uint64().Draw(t, "pick")*2654435761>>7%uint64(len(from))]
		}
		if depth == 0 || depth < 3 && rapid.IntRange(0, 2).Draw(t, "atom") == 2 {
			return pick(atoms)
		}
		list := "(" + pick(heads)
		for range rapid.IntRange(0, 4).Draw(t, "length") {
			list += " " + form(t, depth-1)
		}
		return list + ")"
	}
	return rapid.Custom(func(t *rapid.T) string { return form(t, 3) })
}

const prelude = `(defun f fexpr (l) (car l)) (defun l n (listify n)) (defmacro m (a . b) (cons 'or (append b (list a))))
(progn (setq c (list 1 2)) (nconc c c) (array y t 2))
`

func TestNonsenseCausesNoPanic(t *testing.T) {
	var heads []string
	s := start(machine.Options{})
	for _, symbol := range s.Machine.Heap().SortedSymbols() {
		if s.Machine.IsFunction(symbol) && !slices.Contains([]string{"SLEEP", "QUIT", "^G"}, symbol.Name) {
			heads = append(heads, s.Machine.Text(symbol.Value()))
		}
	}
	nonsense := forms(heads)
	seeded.Check(t, func(t *rapid.T) {
		s := start(machine.Options{Tier: rapid.SampledFrom(transcript.Tiers).Draw(t, "tier"), Timeout: 20 * time.Millisecond})
		s.Run(prelude)
		for range 20 {
			program := "(let ((x (list 1 2)) (y 'y) (z (future (list 1)))) " + nonsense.Draw(t, "form") + ")"
			if got := s.Run(program); strings.Contains(got, "internal error") {
				t.Fatal(program, got)
			}
		}
	})
}

func TestCompilingChangesNoAnswer(t *testing.T) {
	nonsense := forms(strings.Fields("AND OR AND OR SETQ COND LET LET* IF WHEN PROGN PROG2 PROG RETURN CAR CDR CADR CONS LIST NOT PUSH POP " +
		"F L M MAPCAR FUNCALL APPLY ERRSET ERR *CATCH *THROW UNWIND-PROTECT CASEQ PSETQ + -"))
	seeded.Check(t, func(t *rapid.T) {
		program := strings.Replace(prelude, "(nconc c c)", "", 1)
		for range 5 {
			form := nonsense.Draw(t, "form")
			program += "(defun g (x y z) (prog () (return (list " + form + " x y z)))) (errset (g '(1 2) 'y nil) nil)" +
				"(defun h macro (x) (let ((y 1) z) (list 'quote (atom " + form + ")))) (defun g () (h 1)) (errset (g) nil)\n"
		}
		walked := start(machine.Options{Tier: machine.Never}).Run(program)
		compiled := start(machine.Options{Tier: machine.AtOnce, Mode: rapid.SampledFrom(transcript.Modes).Draw(t, "mode")}).Run(program)
		if walked != compiled {
			t.Fatalf("%s\nwalked:\n%s\ncompiled:\n%s", program, walked, compiled)
		}
	})
}

// FuzzRead runs any text as a quoted list, a top-level program and the checker's tokens.
func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		"(a . b) 1_2 3^4. -5.0e+3 |a/|b| \"s/\"\" ; c\n'd", "`(a ,b ,@c ,.d . ,e) ``(,,@f)", "#'a #.(+ 1 2) #/a #\\space #o17 #+(or a b) c #-x d #| e |# #^a",
		"(setsyntax '! 'splicing '(lambda () (list (read) (tyi)))) '(!a b)", "(setq ibase 16.) +ff (setsyntax '] 410540 nil) '((a]",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, program string) {
		s := start(machine.Options{Timeout: 20 * time.Millisecond})
		for item, err := range s.Parse(t.Context(), session.File{Name: "fuzz", Lines: text.Lines(program, 1)}) {
			if err != nil && item.Err == nil { // a limit was met, which may be before there was any item
				break
			}
			for _, pos := range item.Tokens(s.Machine.Heap().Annex()) {
				if pos.Line == 0 {
					t.Error("a token has no position")
				}
			}
		}
		if got := s.Run("'(" + program + "\n)\n" + program); strings.Contains(got, "internal error") && !strings.Contains(program, "internal error") {
			t.Error(got)
		}
	})
}
