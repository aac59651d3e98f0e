// Building lisp15, and running trials on it.

package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

const hostPackage = "./tests/measure/host"

type lab struct {
	ctx     context.Context
	dir     string
	rounds  int
	ldflags string // for building the command
	now     build
	failed  []string // the names of benchmarks
}

// build is the programs made from one commit.
type build struct{ lisp15, host string }

// trial is one process.
type trial struct {
	detail   string // tells it from the others of its benchmark
	program  string
	args     []string
	input    string
	allCores bool
	onHost   bool
	refusal  *regexp.Regexp // the error that it should end in, if any
}

// result is of one run, or the best of several.
type result struct {
	usage
	answer  string
	trouble string // why it did not run as it should
}

// on returns t as a trial of b.
func (t trial) on(b build) trial {
	t.program = b.lisp15
	if t.onHost {
		t.program = b.host
	}
	return t
}

func (l *lab) command(dir, name string, args ...string) error {
	command := exec.CommandContext(l.ctx, name, args...)
	command.Dir = dir
	if out, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("%s %s: %w\n%s", name, strings.Join(args, " "), err, out)
	}
	return nil
}

// build builds the checkout in source. An earlier commit's API may not suit the host, whose trials then say that it is missing.
func (l *lab) build(source, name string) build {
	b := build{filepath.Join(l.dir, name+"-lisp15"), filepath.Join(l.dir, name+"-host")}
	check(l.command(source, "go", "build", "-buildvcs=false", "-ldflags="+l.ldflags, "-o", b.lisp15, "./cmd/lisp15"))
	if err := l.command(source, "go", "build", "-buildvcs=false", "-o", b.host, hostPackage); err != nil {
		fmt.Fprintln(os.Stderr, err)
	}
	return b
}

// buildCommit builds a commit, with today's host, and leaves the repository as it is.
func (l *lab) buildCommit(commit string) build {
	source, archive := filepath.Join(l.dir, "source"), filepath.Join(l.dir, "source.tar")
	check(l.command(".", "git", "archive", "--prefix=source/", "-o", archive, "--end-of-options", commit))
	check(l.command(l.dir, "tar", "xf", archive))
	check(os.RemoveAll(filepath.Join(source, hostPackage)))
	check(os.CopyFS(filepath.Join(source, hostPackage), os.DirFS(hostPackage)))
	return l.build(source, "then")
}

// run runs t once, in an empty folder.
func (l *lab) run(t trial) (r result) {
	if _, err := exec.LookPath(t.program); err != nil {
		return result{trouble: "there is no " + filepath.Base(t.program)}
	}
	self, err := os.Executable()
	check(err)
	dir, err := os.MkdirTemp(l.dir, "run")
	check(err)
	defer os.RemoveAll(dir)
	args := append([]string{t.program}, t.args...)
	if !t.allCores {
		args = append([]string{"taskset", "-c", "0"}, args...)
	}
	var out, complaints bytes.Buffer
	report := filepath.Join(l.dir, "usage.json")
	launcher := exec.Command(self, args...)
	launcher.Dir, launcher.Env = dir, append(os.Environ(), reportVariable+"="+report)
	launcher.Stdin, launcher.Stdout, launcher.Stderr = strings.NewReader(t.input), &out, &complaints
	err = launcher.Run()
	check(context.Cause(l.ctx))
	if err != nil {
		check(errors.Join(err, errors.New(complaints.String())))
	}
	data, err := os.ReadFile(report)
	check(err)
	check(json.Unmarshal(data, &r.usage))
	printed := strings.TrimSpace(out.String())
	r.answer, r.trouble = printed[strings.LastIndexByte(printed, '\n')+1:], t.trouble(r.Failure, complaints.String())
	return r
}

var (
	errorLine   = regexp.MustCompile(`\berror\b.{0,100}`)
	leftBlocked = regexp.MustCompile("left blocked")
)

// trouble says what is wrong with how t ended, if anything is.
func (t trial) trouble(failure, complaints string) string {
	first := errorLine.FindString(complaints)
	switch {
	case t.refusal != nil && t.refusal.MatchString(first):
		return ""
	case first != "":
		return first
	case failure != "":
		line, _, _ := strings.Cut(complaints, "\n")
		return strings.TrimSuffix(failure+": "+line, ": ")
	case t.refusal != nil:
		return "it did not end in " + t.refusal.String()
	}
	return ""
}

// best runs the trials in turn, round after round, so that a change in the machine's load falls on all alike.
// It returns the least times and the highest peak of each. A trial that goes wrong is not run again.
func (l *lab) best(trials ...trial) []result {
	results := make([]result, len(trials))
	for round := range l.rounds {
		for i, t := range trials {
			if results[i].trouble != "" {
				continue
			}
			r := l.run(t)
			if old := results[i]; round > 0 {
				r.Seconds, r.Processor = min(r.Seconds, old.Seconds), min(r.Processor, old.Processor)
				r.Peak = max(r.Peak, old.Peak)
			}
			results[i] = r
		}
	}
	return results
}

// seconds returns the best time of each trial of the checkout. All must run.
func (l *lab) seconds(trials ...trial) (times []float64) {
	var ours []trial
	for _, t := range trials {
		ours = append(ours, t.on(l.now))
	}
	for _, r := range l.best(ours...) {
		if r.trouble != "" {
			check(errors.New(r.trouble))
		}
		times = append(times, r.Seconds)
	}
	return times
}

// verdict returns the last column of a benchmark's row, and notes if it has failed.
func (l *lab) verdict(name, trouble string) string {
	if trouble == "" {
		return "ok"
	}
	l.failed = append(l.failed, name)
	return "FAILS: " + trouble
}
