package folder

import (
	"os"
	"runtime"
	"strings"
	"testing"
	"time"
)

func TestAFileThatIsOpenForWritingWaitsUntilItIsClosed(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux says whether a file is open for writing")
	}
	s, w := newSite(t), newWatcher(t)
	w.timing.poll = 10 * time.Millisecond
	s.followFiles(files{"a": "1"})
	calls := s.watchWith(w)
	file, err := os.OpenFile(s.at("a"), os.O_WRONLY|os.O_TRUNC, 0)
	must(t, err)
	defer file.Close()
	for _, part := range []string{"2", "3"} {
		_, err = file.WriteString(part)
		must(t, err)
		edits := s.edits()
		if len(edits) != 1 || !edits[0].incomplete {
			t.Fatalf("the open file is not refused: %+v", edits)
		}
	}
	time.Sleep(3 * w.timing.quiet) // so that no event is left to prompt the next scan
	must(t, file.Close())
	s.awaitCall(calls, files{"a": "1 > 23"})
}

func TestAnAssetThatArrivesInPartsIsReportedOnce(t *testing.T) {
	t.Parallel()
	s, w := newSite(t), newWatcher(t)
	w.timing.quiet = 5 * time.Millisecond
	s.followFiles(files{"a": "1"})
	calls := s.watchWith(w)
	text := ""
	for range 4 {
		text += strings.Repeat("x", minGrowingAsset)
		s.renameSave("film.mp4", text)
		time.Sleep(40 * time.Millisecond)
	}
	if got := s.next(calls)["film.mp4"]; got != "- > "+text {
		t.Errorf("the first call found %d bytes of %d", len(got), len(text))
	}
}

func TestASweepFindsAnEditThatRaisesNoEvent(t *testing.T) {
	s, w := newSite(t), newWatcher(t)
	w.timing.sweep = 50 * time.Millisecond
	s.followFiles(files{"d/a": "1"})
	must(t, os.Link(s.at("d/a"), s.at("../outside")))
	calls := s.watchWith(w)
	must(t, os.WriteFile(s.at("../outside"), []byte("2"), 0o666))
	s.awaitCall(calls, files{"d/a": "1 > 2"})
}

func TestEditsThatCouldNotBeSavedAreReportedAgain(t *testing.T) {
	s, w := newSite(t), newWatcher(t)
	w.timing.sweep = 50 * time.Millisecond
	s.followFiles(files{"a": "1"})
	calls := s.watchWith(w)
	s.write("a", "2")
	s.awaitCall(calls, files{"a": "1 > 2"})
	s.ReportAgain()
	s.awaitCall(calls, files{"a": "1 > 2"})
}
