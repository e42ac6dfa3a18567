// Package journal keeps a site's recent after-events on disk, for webhooks and
// the event stream. It is a folder of segments, each a file of JSON lines, and
// the oldest are dropped as it grows.
//
// Appending never syncs, so it survives a killed process but not always a
// power cut. Publishes survive both, because Recover finds them in Git.
package journal

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"sync"
	"sync/atomic"

	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/repo"
)

// A Journal is safe for concurrent use, by the process that holds the site.
type Journal struct {
	dir         string
	segmentSize int64
	maxSegments int
	address     atomic.Pointer[string] // the review page's

	mu       sync.Mutex
	segments []ID     // oldest first; each is named for its first line
	file     *os.File // the newest segment
	size     int64
	last     ID
	live     repo.Hash     // the commit up to which every publish is in the journal
	ends     map[ID]int64  // where the lines that this process wrote to file end
	grown    chan struct{} // closed by the next Append
}

// Open opens the journal in dir. A new one begins at the commit live.
func Open(dir string, live repo.Hash) (*Journal, error) {
	j := &Journal{dir: dir, segmentSize: 1 << 20, maxSegments: 64, grown: make(chan struct{})}
	err := j.openNewest()
	if err == nil && j.file == nil {
		err = j.begin(live)
	}
	if err != nil {
		return nil, err
	}
	return j, nil
}

// begin makes the first segment durable, or Recover would not know where to start.
func (j *Journal) begin(live repo.Hash) error {
	if err := disk.MkdirAll(j.dir, 0o777); err != nil {
		return err
	}
	j.last, j.live = nextID(0), live
	if err := disk.WriteFile(j.path(j.last), encode(line{ID: j.last, Live: live}), 0o666); err != nil {
		return err
	}
	return j.openNewest()
}

// Close releases the journal's file.
func (j *Journal) Close() error { return j.file.Close() }

// Last returns the ID of the journal's end.
func (j *Journal) Last() ID {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.last
}

// Grown returns a channel that is closed once there is something after an ID.
func (j *Journal) Grown(after ID) <-chan struct{} {
	j.mu.Lock()
	defer j.mu.Unlock()
	if after == j.last {
		return j.grown
	}
	closed := make(chan struct{})
	close(closed)
	return closed
}

// Append adds one operation's events, after which live is at a commit. With no
// events it still moves the journal's end, which wakes whoever waits for a change.
func (j *Journal) Append(events []Event, live repo.Hash) error {
	j.mu.Lock()
	defer j.mu.Unlock()
	defer func() {
		close(j.grown)
		j.grown = make(chan struct{})
	}()
	if err := j.rotateIfDamaged(); err != nil {
		return err
	}
	if len(events) == 0 {
		events = []Event{{}}
	}
	for i, e := range events {
		next := line{ID: nextID(j.last), Live: j.live, Type: e.Type, Time: e.Time, Data: e.Data}
		if i == len(events)-1 {
			next.Live = live // only now, so that a publish that is half written is recovered
		}
		if err := j.write(next); err != nil {
			return err
		}
	}
	return nil
}

func (j *Journal) write(next line) error {
	if j.size >= j.segmentSize {
		if err := j.rotate(); err != nil {
			return err
		}
	}
	data := encode(next)
	err := disk.Perform(disk.Call{Op: disk.OpWrite, Path: j.file.Name()}, func() error {
		_, err := j.file.WriteAt(data, j.size)
		return err
	})
	if err != nil {
		return errors.Join(err, j.file.Truncate(j.size))
	}
	j.size += int64(len(data))
	j.ends[next.ID] = j.size
	j.last = next.ID
	j.live = next.Live
	return nil
}

func encode(l line) []byte {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(l) // plain data into memory cannot fail
	return text.Bytes()
}

func decode(text []byte) (l line, ok bool) {
	ok = bytes.HasSuffix(text, []byte("\n")) && json.Unmarshal(text, &l) == nil && l.ID != 0
	return l, ok
}
