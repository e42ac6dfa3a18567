// Package oracle tells random stories of a team at work to a real stet program,
// and judges them by their outcome alone.
//
// It knows none of Stet's rules, and imports none of its code. Every record has a
// unique ref, and every edit writes a unique marker. After each command it reads
// where the markers are, and checks the four promises against what the users did
// and what they were told:
//
//  1. A value goes live under a stage only if that stage approved it.
//  2. Nothing is lost in silence, and no value lands in another record.
//  3. Stet adds nothing to a file.
//  4. What is revoked, rejected or forgotten does not come back.
//
// Any command may be refused, so long as its hints work and the workspace has a way out.
package oracle

import (
	"fmt"
	"slices"
)

// A Check is one kind of fault that the oracle looks for.
type Check string

// The checks.
const (
	Unreviewed Check = "unreviewed" // a value went live under a stage that did not approve it
	Lost       Check = "lost"       // a value is gone, and nobody chose that
	Misplaced  Check = "misplaced"  // a value is in another record
	Bytes      Check = "bytes"      // a file has a line that no user wrote
	Access     Check = "access"     // something closed, revoked or forgotten can be had
	History    Check = "history"    // live's history holds a save that was never published
	Mirror     Check = "mirror"     // a mirror dropped a commit of the host's own
	Upstream   Check = "upstream"   // live is not the hosted branch, or the host has another ref
	Hint       Check = "hint"       // a hint does not work
	Stuck      Check = "stuck"      // a workspace can be neither published nor cleared
	Failed     Check = "failed"     // a command crashed, hung or reported an internal fault
)

// Checks lists every Check.
var Checks = []Check{Unreviewed, Lost, Misplaced, Bytes, Access, History, Mirror, Upstream, Hint, Stuck, Failed}

// A Fault is a broken promise.
type Fault struct {
	Check Check
	Text  string
}

func faultf(check Check, format string, args ...any) Fault {
	return Fault{Check: check, Text: fmt.Sprintf(format, args...)}
}

func (f Fault) String() string { return string(f.Check) + ": " + f.Text }

// A Config chooses one story.
type Config struct {
	Stet  string // the program's absolute path
	Seed  uint64
	Steps int
	Skip  []int   // the steps to leave out, counted from 1
	Only  []Check // the checks that end the story; all of them if empty
}

// A Report is how a story went.
type Report struct {
	Story  []string       // each step, with its commands and their output
	Faults []Fault        // those of the first command that had any
	Steps  int            // how many steps were begun
	Counts map[string]int // how often each thing happened, such as "publish" or "hint"
}

// Run plays one story in the empty folder dir. An error means that it could not be played.
func Run(config Config, dir string) (report Report, err error) {
	s := newStory(config, dir)
	defer func() {
		s.site.close()
		switch end := recover().(type) {
		case nil:
		case storyEnd:
			err = end.err
		default:
			panic(end)
		}
		report = s.report
	}()
	s.play()
	return s.report, nil
}

// Shrink leaves out each step that a story does not need for its first fault, and
// returns the shorter story. newDir makes an empty folder for each attempt.
func Shrink(config Config, report Report, newDir func() string) (Config, Report) {
	check := report.Faults[0].Check
	config.Only = []Check{check}
	config.Steps = report.Steps
	for n := config.Steps; n > 0; n-- {
		if slices.Contains(config.Skip, n) {
			continue
		}
		shorter := config
		shorter.Skip = append([]int{n}, config.Skip...)
		if again, err := Run(shorter, newDir()); err == nil && len(again.Faults) > 0 {
			config, report = shorter, again
		}
	}
	return config, report
}
