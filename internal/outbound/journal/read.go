package journal

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"
	"time"
)

// Read returns some of the events that follow an ID, and the ID to go on from.
// Where events were dropped or damaged, or the ID is not this journal's, one
// event of type Missed stands for them.
func (j *Journal) Read(after ID) (events []Event, next ID, err error) {
	events, next, err = j.read(after)
	j.addLinks(events)
	return events, next, err
}

func (j *Journal) read(after ID) (events []Event, next ID, err error) {
	at, ok := j.locate(after)
	if !ok {
		return nil, after, nil
	}
	if at.segment > after {
		return gap(at.segment), at.segment, nil
	}
	text, err := readPart(j.path(at.segment), at.start, at.end)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, after, err
	}
	next = after
	// From a segment's start, events count as lost until the line of after is seen.
	lost := at.start == 0
	for encoded := range bytes.Lines(text) {
		l, ok := decode(encoded)
		switch {
		case ok && l.ID <= after:
			lost = l.ID != after
		case !ok && len(events) > 0:
			return events, next, nil // the next Read reports the gap
		case !ok:
			lost = true
		case lost:
			// The gap keeps the ID before it, so that a reader who resumes there still gets l.
			return append(gap(next), l.events()...), l.ID, nil
		default:
			events = append(events, l.events()...)
			next = l.ID
		}
	}
	if next == after {
		return gap(at.last), at.last, nil
	}
	return events, next, nil
}

// A span is the part of a segment that holds what follows an ID.
type span struct {
	segment    ID
	start, end int64
	last       ID // of the segment
}

// locate reports false if nothing follows after.
func (j *Journal) locate(after ID) (span, bool) {
	j.mu.Lock()
	defer j.mu.Unlock()
	i, found := slices.BinarySearch(j.segments, after)
	if !found {
		i = max(i-1, 0)
	}
	if i < len(j.segments)-1 {
		return span{segment: j.segments[i], end: math.MaxInt64, last: j.segments[i+1]}, true
	}
	return span{segment: j.segments[i], start: j.ends[after], end: j.size, last: j.last}, after != j.last
}

func readPart(path string, start, end int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.NewSectionReader(file, start, end-start))
}

func (l line) events() []Event {
	if l.Type == "" {
		return nil
	}
	return []Event{{l.ID, l.Type, l.Time, l.Data}}
}

// gap returns the event that stands for lost ones.
func gap(id ID) []Event { return []Event{{ID: id, Type: Missed, Time: time.Now().UTC()}} }
