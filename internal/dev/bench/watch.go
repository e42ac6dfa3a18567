package main

import (
	"errors"
	"os"
	"path/filepath"
	"time"

	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

func measureWatch(r *run) error {
	s, err := r.served(large)
	if err != nil {
		return err
	}
	if err := errors.Join(s.openFolder(), s.reset(opened)); err != nil {
		return err
	}
	times, err := interleave(r.rounds, s.editInFolder)
	if err != nil {
		return err
	}
	const most = 250 * time.Millisecond
	took := median(times[0])
	r.table.add("From saving a file to its commit, "+large.title, ms(took), "", "", "≤ "+ms(most), took <= most)
	return nil
}

// editInFolder writes a file and waits for the branch to move. It asks the daemon
// nothing meanwhile, because any request would save the folder at once.
func (s *site) editInFolder() (time.Duration, error) {
	refs, err := repo.Open(string(s.repo()))
	if err != nil {
		return 0, err
	}
	defer refs.Close()
	branch := draft.Branch(opened)
	files := s.revise(1)
	before, err := refs.Ref(branch)
	if err != nil {
		return 0, err
	}
	began := time.Now()
	if err := os.WriteFile(filepath.Join(s.folder(opened), files[0].path), []byte(files[0].text), 0o666); err != nil {
		return 0, err
	}
	const timeout = 10 * time.Second
	now := before
	for err == nil && now == before && time.Since(began) < timeout {
		time.Sleep(time.Millisecond)
		now, err = refs.Ref(branch)
	}
	took := time.Since(began)
	return took, errors.Join(err, s.repo().expect(s.ctx, before.String(), string(branch), files))
}
