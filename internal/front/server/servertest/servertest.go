// Package servertest gives tests a small site and a real daemon on loopback.
package servertest

import (
	"bytes"
	"cmp"
	"context"
	"log/slog"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/client"
	"github.com/stet-content/stet/internal/front/server"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/workspace"
)

// Policy has an admin, an editor and a reader. Visitors may read /public, and
// only the admin may read /board.
const Policy = `format: 1
languages: [en, de]
users:
  admin: {admin: true}
  editor: {}
  reader: {}
grants:
  - {to: anonymous, allow: [read], path: /public}
  - {to: everyone, allow: [read], path: /news}
  - {to: editor, allow: [create, edit, move, delete, publish], path: /news}
types:
  article: {match: news/**, unique: [slug]}
`

// Files returns content to go with Policy. The caller may change the map.
func Files() map[string]string {
	return map[string]string{
		"stet.yaml":           Policy,
		"news/launch.yaml":    "id: launch\ntitle: Launch # for now\nslug: launch\nseo:\n  title: Old\n  robots: all\n",
		"news/launch.de.yaml": "id: launch\ntitle: Start\nslug: start\n",
		"news/recap.md":       "---\nid: recap\ntitle: Recap\nslug: recap\n---\nIt went well.\n",
		"public/about.yaml":   "id: about\ntitle: About\n",
		"public/logo.svg":     `<svg xmlns="http://www.w3.org/2000/svg"><script>document.title = "ran"</script></svg>`,
		"board/merger.yaml":   "id: merger\ntitle: Confidential\n",
	}
}

// NewSite makes a site with these files on live.
func NewSite(t testing.TB, files map[string]string) layout.Site {
	t.Helper()
	dir, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range files {
		Write(t, filepath.Join(dir, "source", name), text, 0o644)
	}
	site := filepath.Join(dir, "site")
	if _, err := workspace.Init(t.Context(), site, workspace.InitOptions{From: filepath.Join(dir, "source")}); err != nil {
		t.Fatal(err)
	}
	return layout.Site(site)
}

// Write writes a file and makes its folder.
func Write(t testing.TB, file, text string, mode os.FileMode) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(file), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(file, []byte(text), mode); err != nil {
		t.Fatal(err)
	}
}

// A Daemon runs in this process until Stop or the end of the test.
type Daemon struct {
	Site layout.Site
	URL  string
	// SignInURL is the operator's one-time link.
	SignInURL string
	// Stop returns what server.Run did. It may be called more than once.
	Stop func() error
	log  lockedBuffer
}

// Start serves a site on a free port.
func Start(t testing.TB, site layout.Site) *Daemon {
	t.Helper()
	ctx, cancel := context.WithCancel(context.Background())
	d := &Daemon{Site: site}
	ready, ended := make(chan string, 1), make(chan error, 1)
	go func() {
		ended <- server.Run(ctx, server.Options{
			Site:   site,
			Listen: "127.0.0.1:0",
			Ready: func(url, signIn string) {
				d.SignInURL = signIn
				ready <- url
			},
			Log: slog.New(slog.NewTextHandler(&d.log, &slog.HandlerOptions{Level: slog.LevelDebug})),
		})
	}()
	d.Stop = sync.OnceValue(func() error {
		cancel()
		return <-ended
	})
	select {
	case d.URL = <-ready:
	case err := <-ended:
		t.Fatalf("the daemon did not start: %v", err)
	}
	t.Cleanup(func() {
		if err := d.Stop(); err != nil {
			t.Errorf("the daemon did not stop cleanly: %v", err)
		}
	})
	return d
}

// Log returns all that the daemon has logged.
func (d *Daemon) Log() string {
	d.log.mu.Lock()
	defer d.log.mu.Unlock()
	return d.log.text.String()
}

type lockedBuffer struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (b *lockedBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.Write(p)
}

// Try runs one request as a command would: it connects, asks and closes.
func Try[R any](ctx context.Context, o client.Options, request workspace.Request[R]) (result R, err error) {
	c, err := client.Connect(ctx, o)
	if err != nil {
		return result, err
	}
	result, err = client.Do(ctx, c, request)
	closeErr := c.Close()
	return result, cmp.Or(err, closeErr)
}

// Do runs a request as the operator, acting as user. It must succeed.
func Do[R any](t testing.TB, site layout.Site, user content.User, request workspace.Request[R]) R {
	t.Helper()
	result, err := Try(t.Context(), client.Options{Dir: string(site), User: user}, request)
	if err != nil {
		t.Fatalf("%T: %v", request, err)
	}
	return result
}

// Token makes a token for a user.
func Token(t testing.TB, site layout.Site, user content.User) string {
	t.Helper()
	return Do(t, site, "", api.CreateToken{User: user}).Token
}
