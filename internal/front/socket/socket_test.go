//go:build unix

package socket

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/store/layout"
)

func newSite(t *testing.T, name string, mode fs.FileMode) layout.Site {
	site := layout.Site(filepath.Join(t.TempDir(), name))
	if err := os.MkdirAll(site.Private(), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.Chmod(string(site), mode); err != nil {
		t.Fatal(err)
	}
	return site
}

func TestASiteAtAnyDepthIsReachedOverWhatACrashLeft(t *testing.T) {
	for _, folder := range []string{"s", strings.Repeat("long", 60)} {
		site := newSite(t, folder, 0o755)
		if err := os.WriteFile(site.Private(name), nil, 0o600); err != nil {
			t.Fatal(err)
		}
		l, err := Listen(site)
		if err != nil {
			t.Fatal(err)
		}
		conn, err := Dial(t.Context(), site)
		if err != nil {
			t.Fatal(err)
		}
		conn.Close()
		l.Close()
		if left, _ := os.ReadDir(site.Private()); len(left) != 0 {
			t.Errorf("left behind: %v", left)
		}
	}
}

func TestOnlyThoseWhoCanWriteTheSiteCanWriteItsSocket(t *testing.T) {
	for folder, want := range map[fs.FileMode]fs.FileMode{0o755: 0o600, 0o700: 0o600, 0o775: 0o660} {
		site := newSite(t, "s", folder)
		l, err := Listen(site)
		if err != nil {
			t.Fatal(err)
		}
		if info, err := os.Stat(site.Private(name)); err != nil || info.Mode().Perm() != want {
			t.Errorf("in a folder of %o: %v, %v", folder, info, err)
		}
		l.Close()
	}
}

func TestClosingTwiceLeavesTheNextHoldersSocket(t *testing.T) {
	site := newSite(t, "s", 0o755)
	first, err := Listen(site)
	if err != nil {
		t.Fatal(err)
	}
	first.Close()
	second, err := Listen(site)
	if err != nil {
		t.Fatal(err)
	}
	defer second.Close()
	if first.Close(); !Exists(site) {
		t.Error("the socket is gone")
	}
}
