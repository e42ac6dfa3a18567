package manifest

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/store/folder/osdir"
	"github.com/stet-content/stet/repo"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

var sample = Entry{
	Base:      repo.File{Hash: repo.HashBlob([]byte("a")), Mode: repo.Executable},
	Signature: osdir.Signature{Size: 1, ModTime: 2, ChangeTime: 3, Inode: 4, Mode: 0o755},
}

func filled(t *testing.T, bootID string) *Manifest {
	t.Helper()
	m, err := Open(filepath.Join(t.TempDir(), "manifest"), bootID)
	must(t, err)
	t.Cleanup(func() { _ = m.Close() })
	must(t, m.Reset(State{}))
	must(t, m.Commit(m.State(), []Change{{Path: "d/a", Entry: sample, Lag: Behind}}))
	return m
}

func TestAChangeSetsTheEntryAndTheLag(t *testing.T) {
	for name, c := range map[string]struct {
		change Change
		files  int
		lag    Lag
	}{
		"caught up":       {Change{Path: "d/a", Entry: sample}, 1, NoLag},
		"lag left alone":  {Change{Path: "d/a", Entry: sample, Lag: SameLag}, 1, Behind},
		"added":           {Change{Path: "d/b", Entry: sample}, 2, NoLag},
		"removed":         {Change{Path: "d/a"}, 0, NoLag},
		"removed but due": {Change{Path: "d/a", Lag: Dropped}, 0, Dropped},
	} {
		t.Run(name, func(t *testing.T) {
			m := filled(t, "")
			must(t, m.Commit(m.State(), []Change{c.change}))
			entry, err := m.Get(c.change.Path)
			must(t, err)
			lags, err := m.Lags()
			must(t, err)
			if entry != c.change.Entry || m.Len() != c.files || lags[c.change.Path] != c.lag {
				t.Errorf("got %+v, %d files and the lags %v", entry, m.Len(), lags)
			}
		})
	}
}

func TestAnUnsyncedManifestLastsOneBoot(t *testing.T) {
	for _, c := range []struct {
		written, read string
		known         bool
	}{{"", "", true}, {"first", "first", true}, {"first", "second", false}, {"first", "", false}} {
		m := filled(t, c.written)
		must(t, m.Close())
		m, err := Open(m.path, c.read)
		must(t, err)
		if m.Known() != c.known {
			t.Errorf("written in boot %q and read in %q: Known is %v", c.written, c.read, m.Known())
		}
		must(t, m.Close())
	}
}

func TestAnOutsideChangeEndsTheManifestUntilReset(t *testing.T) {
	m := filled(t, "")
	must(t, os.Chtimes(m.path, time.Time{}, time.Unix(1e9, 0)))
	m.CheckFile()
	if _, err := m.Get("d/a"); m.Known() || !errors.Is(err, ErrUnusable) {
		t.Errorf("Known is %v, and Get returned %v", m.Known(), err)
	}
	must(t, m.Reset(State{}))
	m.CheckFile()
	if !m.Known() || m.Len() != 0 {
		t.Errorf("after Reset Known is %v, with %d files", m.Known(), m.Len())
	}
}
