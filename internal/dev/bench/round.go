package main

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/stet-content/stet/workspace"
)

const (
	mine   workspace.Name = "mine"
	opened workspace.Name = "opened" // the one with a folder
	theirs workspace.Name = "theirs" // moves live under the others

	changesPerSide = 10
)

func scope(name workspace.Name) workspace.Scope { return workspace.Scope{Workspace: name} }

// A cost is what the steps of one round took.
type cost struct{ save, status, publish time.Duration }

// A publisher publishes a workspace, and says how long that took.
type publisher func(*site, workspace.Name) (time.Duration, error)

func throughAPI(s *site, name workspace.Name) (time.Duration, error) {
	began := time.Now()
	_, err := ask(s, workspace.Publish{Scope: scope(name)})
	return time.Since(began), err
}

func asProcess(s *site, name workspace.Name) (time.Duration, error) {
	if err := s.disconnect(); err != nil {
		return 0, err
	}
	cmd := s.command("publish", "-w", string(name))
	began := time.Now()
	_, err := output(cmd)
	return time.Since(began), err
}

// round edits records in a workspace and others on live, then publishes the workspace.
func (s *site) round(name workspace.Name, publish publisher) (c cost, err error) {
	if err := errors.Join(s.reset(name), s.reset(theirs)); err != nil {
		return c, err
	}
	base, err := s.repo().run(s.ctx, "rev-parse", "live")
	if err != nil {
		return c, err
	}
	files := s.revise(2 * changesPerSide)
	if c.save, err = s.save(name, files[:changesPerSide]); err != nil {
		return c, err
	}
	if err := s.saveAndPublish(theirs, files[changesPerSide:]); err != nil {
		return c, err
	}
	if c.status, err = s.status(name, changesPerSide); err != nil {
		return c, err
	}
	if c.publish, err = publish(s, name); err != nil {
		return c, err
	}
	if name == opened {
		err = expectFiles(s.folder(name), files)
	}
	return c, errors.Join(err, s.expectLive(base, files))
}

func (s *site) expectLive(base string, files []file) error {
	return errors.Join(expectFiles(s.liveFolder(), files), s.repo().expect(s.ctx, base, "live", files))
}

// reset makes a workspace the same as live, even after an interrupted run.
func (s *site) reset(name workspace.Name) error {
	if _, err := ask(s, workspace.Discard{Scope: scope(name), All: true}); err != nil {
		return err
	}
	_, err := ask(s, workspace.UpdateWorkspace{Name: name})
	return err
}

// save saves each file by itself, and returns the median time.
func (s *site) save(name workspace.Name, files []file) (time.Duration, error) {
	var times []time.Duration
	for _, f := range files {
		began := time.Now()
		if _, err := ask(s, workspace.Save{Scope: scope(name), Record: workspace.Selector(f.path), Content: new([]byte(f.text))}); err != nil {
			return 0, err
		}
		times = append(times, time.Since(began))
	}
	return median(times), nil
}

func (s *site) saveAndPublish(name workspace.Name, files []file) error {
	if _, err := s.save(name, files); err != nil {
		return err
	}
	_, err := throughAPI(s, name)
	return err
}

func (s *site) status(name workspace.Name, changes int) (time.Duration, error) {
	began := time.Now()
	status, err := ask(s, workspace.GetStatus{Scope: scope(name)})
	took := time.Since(began)
	if err != nil {
		return took, err
	}
	if len(status.Changes) != changes || len(status.Warnings) > 0 {
		wrong := fmt.Errorf("status shows %d changes, and should show %d and no warning", len(status.Changes), changes)
		return took, errors.Join(wrong, status.Warnings.Err())
	}
	return took, nil
}

// diverge gives the branches mine and theirs the edits of one round, each after live.
func (s *site) diverge(g gitDir) (base string, files []file, err error) {
	if base, err = g.run(s.ctx, "rev-parse", "live"); err != nil {
		return "", nil, err
	}
	files = s.revise(2 * changesPerSide)
	return base, files, g.add(s.ctx, slices.Values([]commit{
		{branch: string(mine), from: base, message: "Edit\n", files: slices.Values(files[:changesPerSide])},
		{branch: string(theirs), from: base, message: "Edit\n", files: slices.Values(files[changesPerSide:])},
	}), asEdits)
}

// gitRound is round for git's plumbing, in the twin.
func (s *site) gitRound() (time.Duration, error) {
	g := s.twin
	base, files, err := s.diverge(g)
	if err != nil {
		return 0, err
	}
	if _, err := g.run(s.ctx, "update-ref", "refs/heads/live", string(theirs)); err != nil {
		return 0, err
	}
	began := time.Now()
	tree, err := g.run(s.ctx, "merge-tree", "--write-tree", "live", string(mine))
	if err != nil {
		return 0, err
	}
	merged, err := g.run(s.ctx, "commit-tree", tree, "-p", "live", "-p", string(mine), "-m", "Publish")
	if err != nil {
		return 0, err
	}
	_, err = g.run(s.ctx, "update-ref", "refs/heads/live", merged)
	took := time.Since(began)
	return took, errors.Join(err, g.expect(s.ctx, base, "live", files))
}

// workTreeRound is round for git merge, in a clone that has live checked out.
func (s *site) workTreeRound(g gitDir) (time.Duration, error) {
	base, files, err := s.diverge(g)
	if err != nil {
		return 0, err
	}
	if _, err := g.run(s.ctx, "merge", "--quiet", "--ff-only", string(theirs)); err != nil {
		return 0, err
	}
	began := time.Now()
	_, err = g.run(s.ctx, "merge", "--quiet", "--no-edit", string(mine))
	took := time.Since(began)
	return took, errors.Join(err, g.expect(s.ctx, base, "live", files), expectFiles(string(g), files))
}
