package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
)

func measureIndex(r *run) error {
	s, err := r.site(large)
	if err != nil {
		return err
	}
	blobs, err := s.repo().run(r.ctx, "ls-tree", "-r", "--object-only", "live")
	if err != nil {
		return err
	}
	var peak int64
	build := func() (time.Duration, error) {
		took, memory, err := s.buildIndex()
		peak = max(peak, memory)
		return took, err
	}
	stet, git, err := medians(r.slowRounds(), build, func() (time.Duration, error) { return s.catFile(blobs) })
	if err != nil {
		return err
	}
	r.table.costs("Building the index against `git cat-file --batch`, "+large.title, stet, git, 3)
	if peak > 0 {
		r.table.memory("Peak memory while building it", float64(peak), 400)
	}
	return nil
}

// buildIndex times a whole command that finds no index, and needs one to find a record by its ID.
func (s *site) buildIndex() (took time.Duration, peak int64, err error) {
	index := filepath.Join(s.dir, ".stet", "index.db")
	if err := os.RemoveAll(index); err != nil {
		return 0, 0, err
	}
	last := s.records - 1
	cmd := s.command("show", recordID(last), "--field", "slug")
	began := time.Now()
	slug, err := output(cmd)
	took = time.Since(began)
	if err != nil {
		return 0, 0, err
	}
	const leastPerRecord = 50
	info, err := os.Stat(index)
	built := err == nil && info.Size() >= int64(leastPerRecord*s.records)
	if !built || slug != fmt.Sprint("article-", last) {
		return 0, 0, fmt.Errorf("the index was not built: the last record's slug is %q", slug)
	}
	return took, peakMemory(cmd.ProcessState), nil
}

// A byteCount is a writer that only counts.
type byteCount int

func (n *byteCount) Write(data []byte) (int, error) {
	*n += byteCount(len(data))
	return len(data), nil
}

func (s *site) catFile(blobs string) (time.Duration, error) {
	var read byteCount
	cmd := s.repo().command(s.ctx, "cat-file", "--batch", "--buffer")
	cmd.Stdin = strings.NewReader(blobs + "\n")
	cmd.Stdout = &read
	began := time.Now()
	err := cmd.Run()
	if err == nil && int(read) < leastRecordSize*s.records {
		err = fmt.Errorf("git cat-file gave only %d bytes", read)
	}
	return time.Since(began), err
}
