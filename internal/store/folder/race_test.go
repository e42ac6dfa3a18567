package folder

import (
	"errors"
	"math/rand/v2"
	"os"
	"runtime"
	"strconv"
	"sync"
	"testing"
	"time"
)

func (s *site) during(at phase, do func()) {
	s.work.pause = func(reached phase) {
		if reached == at {
			do()
		}
	}
}

func TestAnEditAtTheLastMomentSurvives(t *testing.T) {
	old, changed := files{"a": "1"}, files{"a": "2"}
	for name, c := range map[string]struct {
		from, to files
		edit     func(*site)
		want     string
	}{
		"written in place":   {old, changed, func(s *site) { s.write("a", "m") }, "1 > m"},
		"saved by rename":    {old, changed, func(s *site) { s.renameSave("a", "m") }, "1 > m"},
		"deleted":            {old, changed, func(s *site) { s.remove("a") }, "1 > -"},
		"created":            {nil, changed, func(s *site) { s.write("a", "m") }, "- > m"},
		"about to be erased": {old, nil, func(s *site) { s.write("a", "m") }, "1 > m"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t)
			s.followFiles(c.from)
			var edited files
			s.during(prepared, func() {
				c.edit(s)
				edited = readAll(t, s.at(""))
				delete(edited, temporaryName("a"))
			})
			s.followFiles(c.to)
			s.wantDisk(edited)
			s.wantEdits(files{"a": c.want})
		})
	}
}

func TestAFolderMadeAtTheLastMomentSurvives(t *testing.T) {
	s := newSite(t)
	s.followFiles(files{"a": "1"})
	s.during(prepared, func() { s.remove("a"); s.write("a/b", "mine") })
	s.followFiles(files{"a": "2"})
	s.wantDisk(files{"a/b": "mine"})
}

func TestAFileOpenForWritingIsNotReplaced(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux says who has a file open")
	}
	s := newSite(t)
	s.followFiles(files{"a": "1"})
	file, err := os.OpenFile(s.at("a"), os.O_WRONLY|os.O_APPEND, 0)
	must(t, err)
	same(t, "warnings", len(s.followFiles(files{"a": "2"})), 1)
	_, err = file.WriteString(" and more")
	must(t, errors.Join(err, file.Close()))
	s.wantEdits(files{"a": "1 > 1 and more"})
}

func TestEditsToBothTheOldAndTheNewFileAreKept(t *testing.T) {
	s := newSite(t)
	s.followFiles(files{"a": "1"})
	s.during(swapped, func() { s.write(temporaryName("a"), "earlier"); s.write("a", "later") })
	same(t, "warnings", len(s.followFiles(files{"a": "2"})), 1)
	s.wantDisk(files{"a": "later", "a.1.stet-kept": "earlier"})
	s.wantEdits(files{"a": "1 > later"})
}

func TestEditsRacingWithFollowAreNeverLost(t *testing.T) {
	s := newSite(t)
	s.watchWith(newWatcher(t))
	random := rand.New(rand.NewPCG(3, 3))
	names := []string{"a", "b", "c", "d"}
	all := func(text string) files { return files{"a": text, "b": text, "c": text, "d": text} }
	s.followFiles(all("start"))
	var took time.Duration
	for round := range 100 {
		mine := "mine " + strconv.Itoa(round)
		var editors sync.WaitGroup
		for i, name := range names {
			delay := time.Duration(random.Float64() * float64(took))
			editors.Go(func() {
				time.Sleep(delay)
				if i%2 == 0 {
					s.write(name, mine)
				} else {
					s.renameSave(name, mine)
				}
			})
		}
		start := time.Now()
		s.followFiles(all("theirs " + strconv.Itoa(round)))
		took = time.Since(start)
		editors.Wait()
		s.wantDisk(all(mine))
		same(t, "edits", len(s.edits()), len(names))
		s.save()
	}
}
