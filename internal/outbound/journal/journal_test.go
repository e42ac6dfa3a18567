package journal

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/settings"
	"github.com/stet-content/stet/repo"
)

var someCommit = repo.HashBlob(nil)

// small opens a journal whose segments hold a few events each.
func small(t *testing.T, dir string, segments int) *Journal {
	t.Helper()
	j, err := Open(dir, someCommit)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { j.Close() })
	j.segmentSize, j.maxSegments = 400, segments
	return j
}

// add appends an event for each number, and returns the IDs and the messages.
func add(t *testing.T, j *Journal, from, to int) (ids []ID, messages []string) {
	t.Helper()
	for n := from; n < to; n++ {
		messages = append(messages, fmt.Sprint("event ", n))
		if err := j.Append([]Event{{Type: hooks.Saved, Data: Data{Message: messages[n-from]}}}, someCommit); err != nil {
			t.Fatal(err)
		}
		ids = append(ids, j.Last())
	}
	return ids, messages
}

// follow reads to the end, and returns each event's message, or "missed".
func follow(t *testing.T, j *Journal, after ID) (seen []string) {
	t.Helper()
	for range 1000 {
		if after == j.Last() {
			return seen
		}
		events, next, err := j.Read(after)
		if err != nil {
			t.Fatal(err)
		}
		for _, e := range events {
			if e.Type == Missed {
				e.Data.Message = "missed"
			}
			seen = append(seen, e.Data.Message)
		}
		after = next
	}
	t.Fatalf("reading never ends: %v", seen[:min(len(seen), 20)])
	return nil
}

func TestReadingResumesFromEveryIDAcrossSegmentsAndRestarts(t *testing.T) {
	dir := t.TempDir()
	ids, messages := add(t, small(t, dir, 100), 0, 11)
	j := small(t, dir, 100)
	moreIDs, more := add(t, j, 11, 21)
	ids, messages = append(ids, moreIDs...), append(messages, more...)
	for i, id := range ids {
		if got := follow(t, j, id); !slices.Equal(got, messages[i+1:]) {
			t.Errorf("after event %d: %v", i, got)
		}
	}
}

func TestTheJournalIsBoundedAndSaysWhatItDropped(t *testing.T) {
	dir := t.TempDir()
	j := small(t, dir, 3)
	ids, messages := add(t, j, 0, 50)
	if files, _ := os.ReadDir(dir); len(files) != 3 {
		t.Errorf("%d segments", len(files))
	}
	got := follow(t, j, ids[0])
	if len(got) < 4 || got[0] != "missed" || !slices.Equal(got[1:], messages[len(messages)-len(got)+1:]) {
		t.Error(got)
	}
}

func TestACutAtAnyByteLosesOnlyTheTailAndAReaderOfItIsTold(t *testing.T) {
	j := small(t, t.TempDir(), 10)
	j.segmentSize = 1 << 20
	start := j.Last()
	ids, messages := add(t, j, 0, 2)
	whole, _ := os.ReadFile(j.path(start))
	for cut := bytes.IndexByte(whole, '\n') + 1; cut < len(whole); cut++ {
		dir := t.TempDir()
		// A power cut can also leave zeros where data never arrived.
		if err := os.WriteFile(dir+"/"+start.String()+extension, append(whole[:cut:cut], make([]byte, cut%2*5000)...), 0o666); err != nil {
			t.Fatal(err)
		}
		j := small(t, dir, 10)
		add(t, j, 9, 10)
		kept := messages[:bytes.Count(whole[:cut], []byte("\n"))-1]
		if got := follow(t, j, start); !slices.Equal(got, slices.Concat(kept, []string{"event 9"})) {
			t.Fatalf("cut at %d: %v", cut, got)
		}
		if got := follow(t, j, ids[1]); !slices.Equal(got, []string{"missed", "event 9"}) {
			t.Fatalf("cut at %d, after a lost event: %v", cut, got)
		}
	}
}

func TestDamageAnywhereIsReportedAndReadPast(t *testing.T) {
	for damaged := range 9 {
		dir := t.TempDir()
		j := small(t, dir, 100)
		start := j.Last()
		_, want := add(t, j, 0, 10)
		for _, segment := range j.segments {
			data, _ := os.ReadFile(j.path(segment))
			data = bytes.Replace(data, []byte(want[damaged]+`"`), []byte("\x00"), 1)
			if err := os.WriteFile(j.path(segment), data, 0o666); err != nil {
				t.Fatal(err)
			}
		}
		want[damaged] = "missed"
		if got := follow(t, small(t, dir, 100), start); !slices.Equal(got, want) {
			t.Errorf("with event %d damaged: %v", damaged, got)
		}
	}
}

func TestAnIDFromElsewhereIsAnsweredWithMissed(t *testing.T) {
	j := small(t, t.TempDir(), 10)
	add(t, j, 0, 1)
	if got := follow(t, j, j.Last()+1e12); !slices.Equal(got, []string{"missed"}) {
		t.Error(got)
	}
	if got := follow(t, j, 0); !slices.Equal(got, []string{"missed", "event 0"}) {
		t.Error(got)
	}
}

func TestGroupingKeepsEachRecordsOrderAndBoundsAnEvent(t *testing.T) {
	var after []hooks.Event
	for n := range 3 * maxRecords {
		names := []hooks.Name{hooks.Created, hooks.Saved, hooks.Published}
		for _, name := range names[1-n%2:] {
			after = append(after, hooks.Event{Name: name, Path: content.Path(fmt.Sprint(n))})
		}
	}
	want, got := map[content.Path]string{}, map[content.Path]string{}
	for _, e := range after {
		want[e.Path] += string(e.Name) + " "
	}
	events := Group(after, nil, time.Now())
	for _, e := range events {
		if len(e.Data.Records) > maxRecords {
			t.Errorf("%d records in one event", len(e.Data.Records))
		}
		for _, r := range e.Data.Records {
			got[r.Path] += string(e.Type) + " "
		}
	}
	for path := range want {
		if got[path] != want[path] {
			t.Fatalf("record %s has %s", path, got[path])
		}
	}
	if len(events) > 20 {
		t.Errorf("%d events", len(events))
	}
}

func TestAWebhookCanAskForTheWorkspaceEvents(t *testing.T) {
	file := t.TempDir() + "/server.yaml"
	names := strings.Join([]string{string(WorkspaceCreated), string(WorkspaceChanged), string(WorkspaceDeleted)}, ", ")
	if err := os.WriteFile(file, []byte("webhooks: [{url: 'http://127.0.0.1/', secret: a2V5, events: ["+names+"]}]"), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := settings.Load(file); err != nil {
		t.Error(err)
	}
}

func TestWhatIsAppendedAfterDamageToAnOpenJournalCanBeRead(t *testing.T) {
	for name, damage := range map[string]func(*Journal) error{
		"removed":   func(j *Journal) error { return os.RemoveAll(j.dir) },
		"truncated": func(j *Journal) error { return os.Truncate(j.file.Name(), 10) },
	} {
		j := small(t, t.TempDir(), 100)
		start := j.Last()
		add(t, j, 0, 1)
		if err := damage(j); err != nil {
			t.Fatal(err)
		}
		add(t, j, 1, 3)
		if seen := follow(t, j, start); !slices.Equal(seen, []string{"missed", "event 1", "event 2"}) {
			t.Errorf("%s: read %q", name, seen)
		}
	}
}
