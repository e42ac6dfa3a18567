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
	for len(j.segments) > 0 {
		newest := len(j.segments) - 1
		path := j.path(j.segments[newest])
		file, err := os.OpenFile(path, os.O_RDWR, 0)
		if err != nil {
			return err
		}
		last, end, err := trim(file)
		if err == nil && end > 0 {
			j.last = last.ID
			j.live = last.Live
			j.appendTo(file, end)
			return nil
		}
		file.Close()
		if err != nil {
			return err
		}
		// A crash left this segment without one whole line.
		if err := os.Remove(path); err != nil {
			return err
		}
		j.segments = j.segments[:newest]
	}
	return nil
}

// appendTo makes file the open segment. Its last line is that of j.last, and ends at size.
func (j *Journal) appendTo(file *os.File, size int64) {
	j.file = file
	j.size = size
	j.ends = map[ID]int64{j.last: size}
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
			continue // the last line is longer than the window
		}
		end = start + int64(length)
		if end < info.Size() {
			err = file.Truncate(end)
		}
		return last, end, err
	}
}

// lastLine returns the last line of text that can be read, and the length of text up to its end.
func lastLine(text []byte, firstIsWhole bool) (line, int) {
	for len(text) > 0 {
		begin := bytes.LastIndexByte(text[:len(text)-1], '\n') + 1
		whole := begin > 0 || firstIsWhole
		if l, ok := decode(text[begin:]); ok && whole {
			return l, len(text)
		}
		text = text[:begin]
	}
	return line{}, 0
}

// rotateIfDamaged starts a segment if another program has removed, replaced or
// cut the newest, in which nobody could read what is appended.
func (j *Journal) rotateIfDamaged() error {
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
	j.appendTo(file, int64(len(first)))
	j.segments = slices.Compact(append(j.segments, j.last)) // a damaged segment may have had this name
	for len(j.segments) > j.maxSegments {
		_ = os.Remove(j.path(j.segments[0])) // if it stays, the next process tries again
		j.segments = j.segments[1:]
	}
	return nil
}
