package workspace_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/stet-content/stet/internal/base/disk/disktest"
	"github.com/stet-content/stet/workspace"
)

// A backup is the files of .stet as they once were, by path.
type backup map[string]backedUp

type backedUp struct {
	data     []byte
	modified time.Time
}

func (s *scene) backUp() backup {
	b := backup{}
	s.eachFile(".stet", func(path, text string) {
		info, err := os.Stat(s.at(path))
		s.must(err)
		b[s.at(path)] = backedUp{[]byte(text), info.ModTime()}
	})
	return b
}

// A harm damages one file in place.
type harm func(file string, data []byte, old backup) error

var harms = map[string]harm{
	"deleted":   func(file string, _ []byte, _ backup) error { return os.Remove(file) },
	"emptied":   func(file string, _ []byte, _ backup) error { return os.Truncate(file, 0) },
	"truncated": func(file string, data []byte, _ backup) error { return os.Truncate(file, int64(len(data)/3)) },
	"overwritten": func(file string, data []byte, _ backup) error {
		copy(data[len(data)/4:], bytes.Repeat([]byte{0xa5}, len(data)/2))
		return os.WriteFile(file, data, 0o600)
	},
	"misspelt": func(file string, data []byte, _ backup) error {
		return os.WriteFile(file, bytes.ReplaceAll(data, []byte("launch"), []byte("lounge")), 0o600)
	},
	"stale": func(file string, _ []byte, old backup) error {
		if err := os.WriteFile(file, old[file].data, 0o600); err != nil {
			return err
		}
		return os.Chtimes(file, time.Time{}, old[file].modified)
	},
}

// liveALittle makes a history, takes a backup part of the way, and leaves edits unsaved.
func (s *scene) liveALittle() backup {
	ask(s, retitle("launch", "First"))
	ask(s, workspace.Publish{Scope: inSpring})
	ask(s, workspace.Log{Record: "launch"})
	s.must(s.close())
	old := s.backUp()
	s.open()
	s.write("workspaces/spring/news/fair.yaml", "id: fair\ntitle: Fair\nslug: fair\nsee: launch\n")
	ask(s, workspace.Remove{Scope: inSpring, Record: "old"})
	ask(s, retitle("launch", "Second"))
	ask(s, workspace.Publish{Scope: inSpring})
	ask(s, retitle("launch", "Draft"))
	ask(s, workspace.Log{Record: "launch"})
	s.write("workspaces/spring/notes.yaml", refused)
	s.write("workspaces/spring/news/fair.yaml", "id: fair\ntitle: Typed\nslug: fair\nsee: launch\n")
	return old
}

// answers asks what only the caches know, then publishes.
func (s *scene) answers() picture {
	found := ask(s, workspace.Lookup{Field: "slug", Value: "launch"})
	versions := ask(s, workspace.Log{Record: "launch"}).Versions
	ask(s, workspace.Publish{Scope: inSpring, Records: []workspace.Selector{"launch"}})
	p := s.picture()
	p["versions"] = fmt.Sprint(len(versions))
	for _, entry := range found.Entries {
		p["found"] += string(entry.Path)
	}
	return p
}

func TestDamageUnderDotStetChangesNoAnswer(t *testing.T) {
	t.Parallel()
	start := newScene(t)
	start.must(start.close())
	sound := start.copy(t)
	sound.liveALittle()
	want := sound.answers()
	if want["found"] != "news/launch.yaml" || want["versions"] != "4" || want["draft news/fair.yaml"] == "" {
		t.Fatalf("with no damage: %q", want)
	}
	for name, c := range map[string]struct {
		files   []string
		running bool
	}{
		"index": {files: []string{"index.db"}}, "history": {files: []string{"history.db"}}, "memories": {files: []string{"folders/*@"}},
		"the rest":      {files: []string{"*.seal", "folders/*.boot", "events/*", "lock"}},
		"everything":    {files: []string{"*.db*", "*/*"}},
		"while running": {files: []string{"*.db", "*/*"}, running: true},
	} {
		for how, harm := range harms {
			t.Run(name+"/"+how, func(t *testing.T) {
				t.Parallel()
				s := start.copy(t)
				s.skipSyncs()
				old := s.liveALittle()
				if !c.running {
					s.must(s.close())
				}
				s.damage(c.files, harm, old)
				if !c.running {
					s.open()
				}
				got := s.answers()
				if how == "stale" && (name == "memories" || name == "everything") {
					got = s.settleHeldEdit(got)
				}
				if diff := cmp.Diff(want, got); diff != "" {
					t.Errorf("-with no damage +got:\n%s", diff)
				}
				s.requireHealth()
			})
		}
	}
}

// An old memory is a sound one, with old bases. An edit to a file that has since
// changed is therefore held as a conflict, until that memory is removed.
func (s *scene) settleHeldEdit(got picture) picture {
	if got["unsaved"] != "[news/fair.yaml notes.yaml]" {
		s.t.Errorf("the edits held are %s", got["unsaved"])
	}
	s.must(os.Remove(s.at(".stet/folders/spring@")))
	maps.Copy(got, s.picture())
	return got
}

func (s *scene) damage(patterns []string, harm harm, old backup) {
	for _, pattern := range patterns {
		files, err := filepath.Glob(s.at(".stet/" + pattern))
		s.must(err)
		for _, file := range files {
			data, err := os.ReadFile(file)
			s.must(err)
			s.must(harm(file, data, old))
			// File times move in ticks, and real damage seldom comes in that of Stet's own write.
			if info, err := os.Stat(file); err == nil && !info.ModTime().Equal(old[file].modified) {
				s.must(os.Chtimes(file, time.Time{}, info.ModTime().Add(time.Second)))
			}
		}
	}
}

func TestARunningSiteCatchesUpByItselfOnceTheDiskHasRoom(t *testing.T) {
	t.Parallel()
	s := newScene(t)
	ask(s, retitle("launch", "Published"))
	full := disktest.Watch(t, s.at("live"), disktest.DiskFull, 1)
	if warnings := ask(s, workspace.Publish{Scope: inSpring}).Warnings; len(warnings) == 0 {
		t.Fatal("the publish did not say that live/ is behind")
	}
	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	ended := make(chan error)
	go func() { ended <- s.site.Run(ctx, nil) }()
	full.Recover()
	for poll := time.Tick(20 * time.Millisecond); ctx.Err() == nil; <-poll {
		if data, _ := os.ReadFile(s.at("live/news/launch.yaml")); bytes.Contains(data, []byte("Published")) {
			stop()
		}
	}
	if stop(); errors.Is(ctx.Err(), context.DeadlineExceeded) {
		t.Error("live/ stayed behind")
	}
	s.must(<-ended)
}
