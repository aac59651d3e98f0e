package film_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lisp15/envtree"
	"lisp15/internal/core"
	"lisp15/internal/machine"
	"lisp15/internal/testing/transcript"
	"lisp15/internal/watch/film"
	"lisp15/internal/watch/record"
)

// reroots returns the steps of a film's reroots, each as its kind and the link that it makes.
func reroots(f *film.Film) string {
	var told []string
	for _, s := range f.Steps {
		if s.Links > 0 {
			told = append(told, fmt.Sprintf("%s e%d>e%d", s.Kind, s.Parent, s.Env))
		}
	}
	return strings.Join(told, ", ")
}

// The expected steps are model-written, from Fig. 4 of Baker's paper.
func TestARerootClimbsAndThenComesDown(t *testing.T) {
	const program = "(DE G (X Y Z) (SHALLOW)) (G 1 2 3)"
	for mode, want := range map[envtree.Mode]string{
		envtree.Casual: "turn e2>e3, turn e1>e2, turn e0>e1, exchange e0>e1, exchange e1>e2, exchange e2>e3, " +
			"turn e1>e0, turn e2>e1, turn e3>e2, exchange e3>e2, exchange e2>e1, exchange e1>e0",
		envtree.Continuous: "carry e0>e1, carry e1>e2, carry e2>e3, carry e3>e2, carry e2>e1, carry e1>e0",
		envtree.Deep:       "",
	} {
		if got := reroots(shoot(t, machine.Options{Mode: mode}, program)); got != want {
			t.Errorf("%v:\n got %s\nwant %s", mode, got, want)
		}
	}
}

// drawing is a tree that is made from a film's steps alone. Each binding is known by its number, or at top level by its name.
type drawing struct {
	toward  map[int]int // the root is not in it
	binding map[int]drawnBinding
	cells   map[string]drawnBinding
	played  int
}

type drawnBinding struct {
	name string
	pair int
}

func (d *drawing) catchUp(f *film.Film) {
	for _, s := range f.Steps[d.played:] {
		if s.Kind == "bind" || s.Kind == "adopt" {
			d.toward[s.Env], d.binding[s.Env] = s.Parent, drawnBinding{s.Name, s.Pair}
		}
		if s.Kind == "turn" || s.Kind == "carry" {
			d.toward[s.Parent] = s.Env
			if s.Link == 1 {
				delete(d.toward, s.Env)
			}
		}
		if s.Kind == "exchange" || s.Kind == "carry" {
			into := d.binding[s.Env]
			d.binding[s.Parent], d.cells[into.name] = drawnBinding{into.name, d.cells[into.name].pair}, into
		}
	}
	d.played = len(f.Steps)
}

func TestTheStepsOfARerootEndInTheMachinesOwnTree(t *testing.T) {
	examples, _ := filepath.Glob("../../../examples/*.lisp")
	lessons, _ := filepath.Glob("../../../web/lessons/*.lisp")
	longReroots := 0
	for _, path := range append(examples, lessons...) {
		program, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, mode := range transcript.Modes {
			f := film.New(mode)
			d := drawing{toward: map[int]int{}, binding: map[int]drawnBinding{}, cells: map[string]drawnBinding{}}
			nodes, pairs := map[*envtree.Node]int{}, map[core.Value]int{}
			var s *transcript.Session
			s = transcript.New(machine.Options{Mode: mode, Watch: record.To(func(e record.Event) {
				f.Play(e)
				if f.Cut != "" {
					s.Machine.StopWatching()
					return
				}
				if e.Kind == record.Bind || e.Kind == record.Adopt {
					nodes[s.Machine.Tree().NodeOf(e.Alist)] = e.Env
					if pairs[e.Pair] == 0 {
						pairs[e.Pair] = e.Env
					}
				}
				if e.Kind != record.Lookup && e.Kind != record.Shallow && e.Kind != record.Home {
					return
				}
				d.catchUp(f)
				nodes[s.Machine.Tree().Top()] = 0
				for node, env := range nodes {
					toward, binding := node.Toward()
					drawn, linked := d.toward[env]
					if linked != (toward != nil) || linked && (drawn != nodes[toward] || d.binding[env] != drawnBinding{binding.Car().Symbol().Name, pairs[binding]}) {
						t.Errorf("%s, %v, step %d: the link from e%d is not the machine's", path, mode, len(f.Steps)-1, env)
						s.Machine.StopWatching()
						return
					}
				}
			})})
			f.Follow(s.Machine.Tree())
			s.Run(string(program))
			longReroots += strings.Count(reroots(f), "turn")
		}
	}
	if longReroots == 0 {
		t.Error("no reroot had two passes")
	}
}

func TestAFilmIsNotCutInsideAReroot(t *testing.T) {
	for _, depth := range []int{510, 610, 710} {
		program := fmt.Sprintf("(DE DIVE (N) (COND ((ZEROP N) (SHALLOW)) (T (DIVE (SUB1 N))))) (DIVE %d)", depth)
		f := shoot(t, machine.Options{Mode: envtree.Casual}, program)
		if last := f.Steps[len(f.Steps)-1]; !strings.Contains(f.Cut, "before a reroot") || last.Kind != "shallow" {
			t.Errorf("at depth %d the film ends with %s %d of %d", depth, last.Kind, last.Link, last.Links)
		}
	}
}

// The expected updates are model-written.
func TestLostUpdates(t *testing.T) {
	const both = `(DE ADD (N) (SETQ X (PLUS N (PROG1 X (YIELD))))) (DE BOTH (A B) (JOIN A) (JOIN B)) `
	for program, want := range map[string]string{
		both + "((LAMBDA (X) (BOTH (FORK (ADD 10)) (FORK (ADD 5)))) 100)":                 "2 read 100 before 1 wrote 110",
		both + "(SETQ X 100) (BOTH (FORK (ADD 10)) (FORK (ADD 5)))":                       "2 read 100 before 1 wrote 110",
		both + "(SETQ X 100) (JOIN (FORK (ADD 10))) (JOIN (FORK (ADD 5))) (ADD 1)":        "",
		both + "(DE OWN (X) (ADD 1)) (BOTH (FORK (OWN 100)) (FORK (OWN 100)))":            "",
		"(SETQ X 1) (PRINT X) (JOIN (FORK (SETQ X 2))) (SETQ X 0)":                        "",
		both + "(SETQ X 100) (ADD 1) (JOIN (FORK (ADD 10))) (SETQ X 0)":                   "",
		both + "(SETQ X 100) (PROG () (PRINT X) (JOIN (FORK (ADD 10))) (RETURN (ADD 1)))": "",
	} {
		var told []string
		for _, s := range shoot(t, machine.Options{}, program).Steps {
			if s.Kind == "error" {
				t.Error(s.Value)
			} else if s.Lost != nil {
				told = append(told, fmt.Sprint(s.Process, " read ", s.Lost.Read, " before ", s.Lost.Writer, " wrote ", s.Lost.Wrote))
			}
		}
		if got := strings.Join(told, "; "); got != want {
			t.Errorf("%s:\n got %s\nwant %s", program, got, want)
		}
	}
}
