package journal

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/disk"
)

const extension = ".jsonl"

func (j *Journal) path(segment ID) string { return filepath.Join(j.dir, segment.String()+extension) }

// openNewest opens the last segment that has a whole line, if there is one.
func (j *Journal) openNewest() error {
	files, err := os.ReadDir(j.dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for _, file := range files {
		id, err := ParseID(strings.TrimSuffix(file.Name(), extension))
		if err == nil && file.Name() == id.String()+extension {
			j.segments = append(j.segments, id)
		}
	}
	for ; len(j.segments) > 0; j.segments = j.segments[:len(j.segments)-1] {
		path := j.path(j.segments[len(j.segments)-1])
		file, err := os.OpenFile(path, os.O_RDWR, 0)
		if err != nil {
			return err
		}
		last, end, err := trim(file)
		if err == nil && end > 0 {
			j.file, j.size, j.last, j.live, j.ends = file, end, last.ID, last.Live, map[ID]int64{last.ID: end}
			return nil
		}
		if file.Close(); err != nil {
			return err
		}
		if err := os.Remove(path); err != nil {
			return err
		}
	}
	return nil
}

// trim cuts off what a crash left after a file's last whole line, and returns
// that line and where it ends.
func trim(file *os.File) (last line, end int64, err error) {
	info, err := file.Stat()
	if err != nil {
		return line{}, 0, err
	}
	for window := int64(4 << 10); ; window *= 16 {
		start := max(info.Size()-window, 0)
		tail := make([]byte, info.Size()-start)
		if _, err := file.ReadAt(tail, start); err != nil {
			return line{}, 0, err
		}
		last, length := lastLine(tail, start == 0)
		if length == 0 && start > 0 {
			continue
		}
		if end = start + int64(length); end < info.Size() {
			err = file.Truncate(end)
		}
		return last, end, err
	}
}

// lastLine returns the last line of text that can be read, and the length of text up to its end.
func lastLine(text []byte, firstIsWhole bool) (line, int) {
	for len(text) > 0 {
		begin := bytes.LastIndexByte(text[:len(text)-1], '\n') + 1
		if l, ok := decode(text[begin:]); ok && (begin > 0 || firstIsWhole) {
			return l, len(text)
		}
		text = text[:begin]
	}
	return line{}, 0
}

// leaveIfDamaged starts a segment if another program has removed, replaced or
// cut the newest, in which nobody could read what is appended.
func (j *Journal) leaveIfDamaged() error {
	named, err := os.Stat(j.file.Name())
	open, _ := j.file.Stat()
	if err == nil && os.SameFile(named, open) && named.Size() == j.size {
		return nil
	}
	if err := disk.MkdirAll(j.dir, 0o777); err != nil {
		return err
	}
	return j.rotate()
}

// rotate starts a segment and drops the oldest. The first line repeats the ID
// before it, so a reader can tell that nothing was lost between two segments.
func (j *Journal) rotate() error {
	first := encode(line{ID: j.last, Live: j.live})
	file, err := os.OpenFile(j.path(j.last), os.O_RDWR|os.O_CREATE|os.O_TRUNC, 0o666)
	if err != nil {
		return err
	}
	if _, err := file.Write(first); err != nil {
		return errors.Join(err, file.Close(), os.Remove(file.Name()))
	}
	j.file.Close()
	j.file, j.size, j.segments = file, int64(len(first)), slices.Compact(append(j.segments, j.last))
	j.ends = map[ID]int64{j.last: j.size}
	for ; len(j.segments) > j.mostSegments; j.segments = j.segments[1:] {
		_ = os.Remove(j.path(j.segments[0])) // if it stays, the next process tries again
	}
	return nil
}
