package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"github.com/stet-content/stet/internal/rules/settings"
	"github.com/stet-content/stet/workspace"
)

// tracking is a site whose twin is its upstream.
var tracking = shape{name: "tracking", title: medium.title, records: medium.records, perFolder: medium.perFolder, tracks: true}

// trackTwin is importTwin for a site that tracks it.
func (s *site) trackTwin() error {
	if _, err := output(exec.CommandContext(s.ctx, s.stet, "init", s.dir, "--from", string(s.twin), "--track")); err != nil {
		return err
	}
	// A fetch of the daemon's own would do a part of what is to be timed.
	config := settings.NewUpstream(string(s.twin), "live").YAML() + "  every: 24h\n"
	return os.WriteFile(filepath.Join(s.dir, "server.yaml"), []byte(config), 0o600)
}

// measurePush times a publish to a host that has moved, against a developer's way to do that.
func measurePush(r *run) error {
	s, err := r.served(tracking)
	if err != nil {
		return err
	}
	// The developer has a host of their own, so that neither side takes in the other's commits.
	host, clone := gitDir(filepath.Join(s.home, "host.git")), gitDir(filepath.Join(s.home, "clone"))
	if err := errors.Join(os.RemoveAll(string(host)), os.RemoveAll(string(clone))); err != nil {
		return err
	}
	if _, err := s.twin.run(r.ctx, "clone", "--quiet", "--bare", ".", string(host)); err != nil {
		return err
	}
	if _, err := host.run(r.ctx, "clone", "--quiet", ".", string(clone)); err != nil {
		return err
	}
	flushDisk()
	pullAndPush := func() (time.Duration, error) { return s.pullAndPushRound(host, clone) }
	stet, git, err := medians(r.rounds, s.pushRound, pullAndPush)
	if err == nil {
		r.table.costs("`stet publish` to an upstream against `git pull --rebase` and `git push`, "+tracking.title, stet, git, 1.3)
	}
	return err
}

// commitOn adds a commit to a host for each list of files, and returns the tip that it had before.
func (s *site) commitOn(host gitDir, changes ...[]file) (base string, err error) {
	if base, err = host.run(s.ctx, "rev-parse", "live"); err != nil {
		return "", err
	}
	commits := make([]commit, len(changes))
	for i, files := range changes {
		commits[i] = commit{branch: "live", message: "Edit\n", files: slices.Values(files)}
	}
	commits[0].from = base
	return base, host.add(s.ctx, slices.Values(commits), asEdits)
}

// pushRound edits records in a workspace and others on the host, then publishes the workspace.
func (s *site) pushRound() (time.Duration, error) {
	if _, err := ask(s, workspace.Sync{}); err != nil {
		return 0, err
	}
	if err := s.reset(mine); err != nil {
		return 0, err
	}
	files := s.revise(2 * changesPerSide)
	if _, err := s.save(mine, files[:changesPerSide]); err != nil {
		return 0, err
	}
	base, err := s.commitOn(s.twin, files[changesPerSide:])
	if err != nil {
		return 0, err
	}
	took, err := asProcess(s, mine)
	return took, errors.Join(err, s.twin.expect(s.ctx, base, "live", files), s.expectLive(base, files))
}

// pullAndPushRound is pushRound for a developer's clone.
func (s *site) pullAndPushRound(host, clone gitDir) (time.Duration, error) {
	files := s.revise(2 * changesPerSide)
	if err := writeFiles(string(clone), files[:changesPerSide]); err != nil {
		return 0, err
	}
	if _, err := clone.run(s.ctx, "commit", "--quiet", "--all", "--message", "Edit"); err != nil {
		return 0, err
	}
	base, err := s.commitOn(host, files[changesPerSide:])
	if err != nil {
		return 0, err
	}
	began := time.Now()
	if _, err := clone.run(s.ctx, "pull", "--quiet", "--rebase"); err != nil {
		return 0, err
	}
	_, err = clone.run(s.ctx, "push", "--quiet")
	took := time.Since(began)
	return took, errors.Join(err, host.expect(s.ctx, base, "live", files), expectFiles(string(clone), files))
}

// measureIntake checks that taking in the host's commits costs in proportion to their number.
func measureIntake(r *run) error {
	s, err := r.served(tracking)
	if err != nil {
		return err
	}
	many, few, err := medians(min(r.slowRounds(), 3), s.takingIn(1000), s.takingIn(100))
	if err == nil {
		r.table.costs("Taking in 1,000 commits from the upstream against 100", many, few, 12)
	}
	return err
}

// takingIn times one sync after commits that each edit another record.
func (s *site) takingIn(commits int) timing {
	return func() (time.Duration, error) {
		if _, err := ask(s, workspace.Sync{}); err != nil {
			return 0, err
		}
		files := s.revise(commits)
		base, err := s.commitOn(s.twin, slices.Collect(slices.Chunk(files, 1))...)
		if err != nil {
			return 0, err
		}
		began := time.Now()
		synced, err := ask(s, workspace.Sync{})
		took := time.Since(began)
		if err == nil && synced.Taken != commits {
			err = fmt.Errorf("the sync took in %d commits, and should have %d", synced.Taken, commits)
		}
		return took, errors.Join(err, s.expectLive(base, files))
	}
}
