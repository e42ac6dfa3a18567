package workspace

import (
	"context"
	"fmt"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/status"
)

// Forget takes an old version out of a record's log, and gives its children to
// its parent. It is for admins, and erases no bytes from Git.
type Forget struct {
	Scope
	Record  Selector `json:"record"`
	Version Version  `json:"version"`
}

// A ForgetResult names what was forgotten.
type ForgetResult struct {
	Report
	Path    Path    `json:"path"`
	Version Version `json:"version"`
}

// Run forgets the version.
func (r Forget) Run(ctx context.Context, s Session) (ForgetResult, error) {
	if r.Version == "" {
		return ForgetResult{}, Problems{problem.New(problem.Usage, "forget needs --version").Try("to see its versions, run: stet log %s", problem.Shell(r.Record))}
	}
	return write(ctx, s, func(op *operation) (ForgetResult, error) {
		c, b, err := op.openChronicle(r.Workspace)
		if err != nil {
			return ForgetResult{}, err
		}
		record, err := c.find(b, r.Scope, r.Record)
		if err != nil {
			return ForgetResult{}, err
		}
		if refusal := op.guard.NeedAdmin(record.path, "forget a version"); refusal != nil {
			return ForgetResult{}, refusal
		}
		return c.forget(record, r.Version)
	})
}

func (c *chronicle) forget(record subject, name Version) (ForgetResult, error) {
	v, err := c.version(record, name)
	switch {
	case err != nil:
		return ForgetResult{}, err
	case v.Status == status.Published:
		return ForgetResult{}, problem.New(problem.Usage, "version %s is the published one, which cannot be forgotten", v.Name).At(record.path).
			Try("publish another version first")
	case !v.Past():
		return ForgetResult{}, problem.New(problem.Usage, "version %s is still being worked on", v.Name).At(record.path).
			Try("to drop it, run: stet discard -w %s %s", v.Workspace, problem.Shell(v.File.Path))
	case v.Name == c.Now(record.thread).Version:
		return ForgetResult{}, problem.New(problem.Usage, "version %s is what the trash holds, which cannot be forgotten", v.Name).At(record.path).
			Try("restore the record and publish another version first")
	}
	notes, err := c.notes.Read(record.key)
	if err != nil {
		return ForgetResult{}, err
	}
	notes.Forgotten = append(notes.Forgotten, c.act(v.Name, v.FirstPath()))
	if err := c.notes.Write(notes); err != nil {
		return ForgetResult{}, err
	}
	if err := c.storeNotes(fmt.Sprintf("Forget version %s of %s", v.Name, record.path)); err != nil {
		return ForgetResult{}, err
	}
	c.op.note("this does not erase its bytes from Git: whoever can clone the repository can still read them")
	return ForgetResult{Path: record.path, Version: v.Name}, nil
}
