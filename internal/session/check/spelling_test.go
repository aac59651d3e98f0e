package check

import (
	"strings"
	"testing"
)

func TestNearest(t *testing.T) {
	const own, builtin = "LOST TOP CADDY A1 REVERSED", "LIST LAST CAR CDR CADDR QUOTE REVERSE X AND COND"
	x := nameIndex{}
	for name := range strings.FieldsSeq(own + " " + builtin) {
		x.Add(name)
	}
	nearness := func(name string) int { return 1 + strings.Count(" "+own+" ", " "+name+" ") }
	for name, want := range map[string]likely{
		"L1ST": {"LIST", true}, "T0P": {"TOP", true}, "OU0TE": {"QUOTE", true}, "AL": {"A1", true}, "CRA": {"CAR", true},
		"LEST": {"LOST", false}, "CADD": {"CADDY", false}, "REVRSE": {"REVERSE", false}, "CND": {"COND", false},
		"Y": {}, "A2": {}, "QUILT": {},
	} {
		if got := x.Nearest(name, nearness); got != want {
			t.Errorf("%s is taken for %v, want %v", name, got, want)
		}
	}
}

func TestNumber(t *testing.T) {
	for name, want := range map[string]string{"1O": "10", "O": "0", "I5": "15", "1B": "18", "B1": "", "IS": "", "10": "", "1X": ""} {
		if got := numberMeant(name); got != want {
			t.Errorf("%s is taken for %q, want %q", name, got, want)
		}
	}
}
