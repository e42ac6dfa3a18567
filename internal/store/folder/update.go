package folder

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/base/progress"
)

// batchSize bounds the open folders, and the work that a crash leaves in doubt.
const batchSize = 1024

// An update is one pass that brings the folder to a view.
type update struct {
	*mirror
	top      *dir
	adopting bool
	warnings problem.List
}

// A verdict is how a step ended.
type verdict byte

const (
	undone  verdict = iota // not reached, or failed
	done                   // the wanted file is now the base
	edited                 // an unsaved edit is there
	blocked                // something is where a folder must be, or the reverse
)

// A step gives one path the wanted file, or none.
type step struct {
	query
	verdict   verdict
	sig       signature // of the file that was written or found
	dir       *dir      // set while the step has a temporary file there
	displaces bool      // there is a file to move out of the way
	emptied   bool      // a file has gone from the path
	warning   *problem.Problem
	err       error
}

func (s *step) outcome() outcome {
	if s.verdict == done {
		return outcome{s.path, entry{s.want, s.sig}, inStep}
	}
	return outcome{s.path, s.had, behind}
}

// run takes the steps in batches. Each is remembered as intents, carried out,
// and remembered as outcomes along with the next batch's intents.
func (u *update) run(ctx context.Context, v View, steps []*step) error {
	next := u.memory.state
	if len(steps) == 0 && !next.Recheck && !next.Adopting && next.Tree == v.Tree && bytes.Equal(next.Stamp, []byte(v.Stamp)) {
		return nil
	}
	next.Tree, next.Stamp, next.Recheck = v.Tree, []byte(v.Stamp), len(steps) > batchSize
	var outcomes []outcome
	finished := 0
	for batch := range slices.Chunk(steps, batchSize) {
		if err := ctx.Err(); err != nil {
			if finished > 0 {
				u.prune(steps)
				next.Intents = nil
				return cmp.Or(u.memory.commit(next, outcomes), err)
			}
			return err
		}
		if next.Intents = intentsOf(batch); len(next.Intents) > 0 || len(outcomes) > 0 {
			if err := u.memory.commit(next, outcomes); err != nil {
				return err
			}
		}
		if err := u.carryOut(ctx, batch); err != nil {
			return err
		}
		outcomes = outcomes[:0]
		for _, s := range batch {
			outcomes = append(outcomes, s.outcome())
		}
		if finished += len(batch); len(steps) > bulk {
			progress.Report(ctx, "writing files", finished, len(steps))
		}
	}
	u.prune(steps)
	next.Intents, next.Recheck = nil, false
	next.Adopting = next.Adopting && ctx.Err() != nil
	return u.memory.commit(next, outcomes)
}

func intentsOf(batch []*step) []intent {
	var intents []intent
	for _, s := range batch {
		if s.want != s.had.base {
			intents = append(intents, intent{s.path, s.want})
		}
	}
	return intents
}

// prune removes the folders that the steps emptied. It comes last, so that a
// folder that loses one file and gains another is never removed.
func (u *update) prune(steps []*step) {
	dirs := newDirs(u.top)
	defer dirs.close()
	var last content.Path
	for _, s := range steps {
		if !s.emptied || !s.want.IsZero() || s.path.Dir() == last {
			continue
		}
		dirs.trim()
		last = s.path.Dir()
		for p := last; p != ""; p = p.Dir() {
			parent, err := dirs.find(p.Dir())
			if !isAbsent(err) && (err != nil || !removeFolder(parent, p.Name())) {
				break
			}
		}
	}
}

// report gathers the warnings, and the first failure.
func (u *update) report(steps []*step, err error) (problem.List, error) {
	for _, s := range steps {
		if s.warning != nil {
			u.warnings.Add(*s.warning)
		}
		if s.verdict == blocked {
			u.warnings.Add(problem.New(problem.Conflict, "not written: a file or folder of yours is in its way").
				At(s.path).Try("move %s elsewhere", problem.Shell(u.onDisk(u.obstacle(s.path)))))
		}
		if s.err != nil && err == nil {
			err = fmt.Errorf("update %s: %w", u.onDisk(s.path), s.err)
		}
	}
	if len(u.warnings) == 0 {
		return nil, err
	}
	return u.warnings.Sorted(), err
}

// obstacle returns the first part of p that is no folder, or else p.
func (u *update) obstacle(p content.Path) content.Path {
	dirs := newDirs(u.top)
	defer dirs.close()
	for above := p.Dir(); above != ""; above = above.Dir() {
		if dirs.hasFile(above) {
			return above
		}
	}
	return p
}
