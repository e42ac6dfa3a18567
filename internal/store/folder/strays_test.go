package folder

import (
	"os"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/boot"
	"github.com/stet-content/stet/internal/store/folder/manifest"
)

// setAside returns what is in the timestamped folders, by its path in them.
func (s *site) setAside() files {
	all := files{}
	for p, text := range readAll(s.t, s.options.SetAside) {
		if _, inside, _ := strings.Cut(p, "/"); inside != "" && !strings.HasSuffix(inside, "/") {
			all[inside] = text
		}
	}
	return all
}

func TestRevertStraysSetsStraysAsideAndRestores(t *testing.T) {
	s := newSite(t, live)
	tree := files{"a": "1", "b": "1", "c": "1", "d/e": "1"}
	s.followFiles(tree)
	s.write("a", "mine")
	s.remove("b")
	s.remove("d")
	s.write("d", "in the way")
	s.write("new/file", "mine")
	s.reopen()
	warnings, err := s.RevertStrays(t.Context())
	must(t, err)
	s.wantDisk(tree)
	same(t, "set aside", s.setAside(), files{"a": "mine", "d": "in the way", "new/file": "mine"})
	if len(warnings) != 5 || !strings.Contains(warnings[0].Message, s.options.SetAside) || !strings.Contains(warnings[0].Hint, "workspace") {
		t.Errorf("warnings: %+v", warnings)
	}

	s.remove("")
	warnings, err = s.RevertStrays(t.Context())
	must(t, err)
	same(t, "warnings after the folder was removed", warnings, nil)
	s.wantDisk(tree)
}

func TestLiveIsKeptCurrentOverAStrayEdit(t *testing.T) {
	s := newSite(t, live)
	s.followFiles(files{"a": "1", "gone": "1", "page": "1"})
	for _, p := range []string{"a", "gone", "page", "file/mine"} {
		s.write(p, "mine")
	}
	next := files{"a": "2", "page/x": "2", "page/y": "2", "file": "2"}
	same(t, "warnings", len(s.followFiles(next)), 4)
	s.wantDisk(next)
	s.wantEdits(nil)
	same(t, "set aside", s.setAside(), files{"a": "mine", "gone": "mine", "page": "mine", "file/mine": "mine"})
}

func TestLiveIsRepairedAfterAPowerCut(t *testing.T) {
	if boot.ID() == "" {
		t.Skip("this system has no boot ID, so every write is synced")
	}
	s := newSite(t, live)
	s.followFiles(files{"stale": "old"})
	tree := files{"stale": "new", "empty": "new", "zeros": "new", "missing": "new", "stray": "new"}
	s.followFiles(tree)
	for p, text := range (files{"stale": "old", "empty": "", "zeros": "\x00\x00\x00", "stray": "mine", temporaryName("x"): ""}) {
		s.write(p, text)
	}
	s.remove("missing")
	must(t, os.WriteFile(s.options.Manifest+manifest.BootSuffix, []byte("an earlier boot"), 0o600))
	s.reopen()
	same(t, "Known", s.Known(), false)
	must(t, s.Adopt(t.Context(), s.view(tree)))
	_, err := s.RevertStrays(t.Context())
	must(t, err)
	s.wantDisk(tree)
	same(t, "set aside", s.setAside(), files{"stray": "mine"})
}
