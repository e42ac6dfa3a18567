package journal

import (
	"slices"
	"testing"
	"time"

	"github.com/stet-content/stet/hooks"
)

func TestAnActionStaysWholeAcrossSegments(t *testing.T) {
	j, err := Open(t.TempDir(), someCommit)
	if err != nil {
		t.Fatal(err)
	}
	defer j.Close()
	j.segmentSize = 400 // about three events
	at := j.Last()
	want := []int{1, 8, 2, 1, 5}
	for i, size := range want {
		event := Event{Type: hooks.Saved, Time: time.Unix(int64(i+1), 0)}
		if err := j.Append(slices.Repeat([]Event{event}, size), someCommit); err != nil {
			t.Fatal(err)
		}
	}

	var got []int
	for at != j.Last() {
		var actions []Action
		if actions, at, err = j.Actions(at); err != nil {
			t.Fatal(err)
		}
		for _, action := range actions {
			got = append(got, len(action.Events))
			again, _, err := j.Actions(action.After)
			if err != nil || again[0].Events[0].ID != action.Events[0].ID {
				t.Errorf("reading again gives %v, %v", again, err)
			}
		}
	}
	if !slices.Equal(got, want) || len(j.segments) < 4 {
		t.Errorf("got actions of %v events in %d segments, want %v", got, len(j.segments), want)
	}
}
