// The launcher. Linux starts a child's peak memory at its parent's, and ours grows with the programs and their
// output. So each trial is started by a fresh copy of this command, which is smaller than any trial.

package main

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"os/exec"
	"time"
)

const (
	// reportVariable makes this command a launcher, and names the file for its report.
	reportVariable = "LISP15_MEASURE_REPORT"
	patience       = 2 * time.Minute
)

// usage is what a process took.
type usage struct {
	Seconds   float64
	Processor float64 // seconds
	Peak      float64 // resident bytes
	Failure   string  // how it ended, unless with status 0
}

// launchIfAsked does not return in a launcher, which runs its arguments as a command.
func launchIfAsked() {
	report := os.Getenv(reportVariable)
	if report == "" {
		return
	}
	if err := launch(report, os.Args[1], os.Args[2:]); err != nil {
		log.Fatal(err)
	}
	os.Exit(0)
}

func launch(report, name string, args []string) error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	child := exec.CommandContext(ctx, name, args...)
	child.Stdin, child.Stdout, child.Stderr = os.Stdin, os.Stdout, os.Stderr
	start := time.Now()
	err := child.Run()
	state := child.ProcessState
	if state == nil {
		return err
	}
	u := usage{Seconds: time.Since(start).Seconds(), Processor: (state.UserTime() + state.SystemTime()).Seconds(), Peak: peak(state)}
	if ctx.Err() != nil {
		u.Failure = fmt.Sprint("it was ended after ", patience)
	} else if err != nil {
		u.Failure = err.Error()
	}
	data, err := json.Marshal(u)
	if err != nil {
		return err
	}
	return os.WriteFile(report, data, 0o644)
}
