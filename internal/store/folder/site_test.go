package folder

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/repo"
)

// files maps paths to text. "->x" is a link to x, and "#!..." is executable.
type files map[string]string

// A site is a folder under test, with the repository behind it.
type site struct {
	*Folder
	t       testing.TB
	home    string
	options Options
	objects *repo.Batch
}

func newSite(t testing.TB, change ...func(*Options)) *site {
	home := t.TempDir()
	r, err := repo.Init(filepath.Join(home, "repo.git"))
	must(t, err)
	t.Cleanup(func() { _ = r.Close() })
	s := &site{t: t, home: home, objects: r.Batch()}
	s.options = Options{Dir: filepath.Join(home, "work"), Manifest: filepath.Join(home, ".stet", "work.db"), Objects: s.objects}
	for _, c := range change {
		c(&s.options)
	}
	s.reopen()
	t.Cleanup(func() { _ = s.Close() })
	return s
}

func live(o *Options) { o.SetAside = filepath.Join(filepath.Dir(o.Dir), "aside") }

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func same[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
		t.Fatalf("%s (-want +got):\n%s", what, diff)
	}
}

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("timed out waiting for %s", what)
		}
	}
}

func (s *site) reopen() {
	s.t.Helper()
	if s.Folder != nil {
		must(s.t, s.Close())
	}
	f, err := Open(s.options)
	must(s.t, err)
	s.Folder = f
}

func (s *site) file(text string) repo.File {
	if target, ok := strings.CutPrefix(text, "->"); ok {
		return repo.File{Hash: s.objects.AddBlob([]byte(target)), Mode: repo.Symlink}
	}
	if strings.HasPrefix(text, "#!") {
		return repo.File{Hash: s.objects.AddBlob([]byte(text)), Mode: repo.Executable}
	}
	return repo.File{Hash: s.objects.AddBlob([]byte(text)), Mode: repo.Regular}
}

func (s *site) view(all files) View {
	s.t.Helper()
	entries := map[content.Path]repo.File{}
	for p, text := range all {
		entries[content.Path(p)] = s.file(text)
	}
	tree, err := s.objects.EditTree(repo.Hash{}, entries)
	must(s.t, err)
	return View{Tree: tree}
}

func (s *site) followFiles(all files) []problem.Problem {
	s.t.Helper()
	warnings, err := s.Follow(s.t.Context(), s.view(all))
	must(s.t, err)
	return warnings
}

func (s *site) at(p string) string { return filepath.Join(s.options.Dir, p) }

func (s *site) write(p, text string) {
	s.t.Helper()
	must(s.t, os.MkdirAll(filepath.Dir(s.at(p)), 0o777))
	if target, ok := strings.CutPrefix(text, "->"); ok {
		must(s.t, os.Symlink(target, s.at(p)))
		return
	}
	must(s.t, os.WriteFile(s.at(p), []byte(text), 0o666))
}

// renameSave saves as most editors do.
func (s *site) renameSave(p, text string) {
	s.t.Helper()
	s.write(p+".tmp", text)
	s.move(p+".tmp", p)
}

func (s *site) move(from, to string) { s.t.Helper(); must(s.t, os.Rename(s.at(from), s.at(to))) }
func (s *site) remove(p string)      { s.t.Helper(); must(s.t, os.RemoveAll(s.at(p))) }

func (s *site) edits() []Edit {
	s.t.Helper()
	edits, err := s.Scan(s.t.Context())
	must(s.t, err)
	return edits
}

// describe gives each edit as "base > text", with "-" for no file.
func (s *site) describe(edits []Edit) files {
	described := files{}
	for _, e := range edits {
		base, now := []byte("-"), string(e.Data)
		if !e.Base.IsZero() {
			base, _ = s.objects.Blob(e.Base.Hash)
		}
		if e.Refusal != nil {
			now = "refused"
		} else if e.File.IsZero() {
			now = "-"
		}
		described[string(e.Path)] = string(base) + " > " + now
	}
	return described
}

func (s *site) wantEdits(want files) {
	s.t.Helper()
	same(s.t, "edits", s.describe(s.edits()), want)
}

func (s *site) wantDisk(want files) {
	s.t.Helper()
	same(s.t, "files on disk", readAll(s.t, s.options.Dir), want)
}

// save accepts every edit, as after a commit.
func (s *site) save() {
	s.t.Helper()
	edits := s.edits()
	for _, e := range edits {
		s.objects.AddBlob(e.Data)
	}
	must(s.t, s.Accept(edits))
}

// readAll lists an empty folder as its path and a slash.
func readAll(t testing.TB, root string) files {
	t.Helper()
	all := files{}
	must(t, filepath.WalkDir(root, func(path string, d fs.DirEntry, err error) error {
		if err != nil || path == root {
			return err
		}
		p := filepath.ToSlash(path[len(root)+1:])
		if d.IsDir() {
			if inside, _ := os.ReadDir(path); len(inside) == 0 {
				all[p+"/"] = ""
			}
		} else if target, err := os.Readlink(path); err == nil {
			all[p] = "->" + target
		} else {
			data, err := os.ReadFile(path)
			all[p] = string(data)
			return err
		}
		return nil
	}))
	return all
}
