package main

import (
	"errors"
	"os"
	"path/filepath"
	"time"
)

func (s *site) publishing(how publisher) timing {
	return func() (time.Duration, error) {
		c, err := s.round(mine, how)
		return c.publish, err
	}
}

// besideGit times a way to publish against git's plumbing, at every size.
func (r *run) besideGit(get func(shape) (*site, error), how publisher, report func(of shape, stet, git time.Duration)) error {
	for _, size := range r.sizes {
		s, err := get(size)
		if err != nil {
			return err
		}
		// Git starts from a packed repository, whatever was measured before.
		if _, err := s.twin.run(r.ctx, "repack", "-d", "-q", "--geometric=2"); err != nil {
			return err
		}
		stet, git, err := medians(r.rounds, s.publishing(how), s.gitRound)
		if err != nil {
			return err
		}
		report(size, stet, git)
	}
	return nil
}

func measurePublish(r *run) error {
	return r.besideGit(r.served, throughAPI, func(of shape, stet, git time.Duration) {
		r.table.faster("Publish through the API against git's plumbing, "+of.title, stet, git, 4)
	})
}

func measureProcess(r *run) error {
	return r.besideGit(r.served, asProcess, func(of shape, stet, git time.Duration) {
		r.table.costs("`stet publish` with the daemon against git's plumbing, "+of.title, stet, git, 1)
	})
}

func measureOffline(r *run) error {
	return r.besideGit(r.unserved, asProcess, func(of shape, stet, git time.Duration) {
		r.table.costs("`stet publish` with no daemon against git's plumbing, "+of.title, stet, git, 2.5)
	})
}

func measureWorkTree(r *run) (err error) {
	s, err := r.served(large)
	if err != nil {
		return err
	}
	clone := filepath.Join(s.home, "clone")
	if err := os.RemoveAll(clone); err != nil {
		return err
	}
	defer func() {
		err = errors.Join(err, os.RemoveAll(clone))
		flushDisk()
	}()
	if _, err := s.twin.run(r.ctx, "clone", "--quiet", ".", clone); err != nil {
		return err
	}
	flushDisk()
	gitMerge := func() (time.Duration, error) { return s.workTreeRound(gitDir(clone)) }
	stet, git, err := medians(r.slowRounds(), s.publishing(throughAPI), gitMerge)
	if err == nil {
		r.table.faster("Publish through the API against `git merge` in a work tree, "+large.title, stet, git, 30)
	}
	return err
}
