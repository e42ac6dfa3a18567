//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/stet-content/stet/hooks"
	"github.com/stet-content/stet/workspace"
)

// A killSite is a site that is killed again and again, and all that is known of it.
type killSite struct {
	shell
	random *rand.Rand
	counts *tally
	lanes  []*lane
	tokens map[string]string
	hooks  *inbox
	// Every process that a round starts holds the writing end, and hands it down to its own.
	orphans struct{ reader, writer *os.File }

	mu    sync.Mutex
	story []string // the round so far
}

func newKillSite(t *testing.T, random *rand.Rand, counts *tally) *killSite {
	k := &killSite{random: random, counts: counts, lanes: newLanes(random), tokens: map[string]string{}, hooks: new(inbox)}
	files := texts{"stet.yaml": killPolicy}
	for _, l := range k.lanes {
		maps.Copy(files, l.now.live)
	}
	k.shell = siteOf(t, files)
	receiver := httptest.NewServer(k.hooks)
	t.Cleanup(receiver.Close)
	k.must(k.put("site/server.yaml", "webhooks: [{url: '"+receiver.URL+"', secret: "+webhookSecret+", events: [published, approved]}]\n"))
	for _, user := range []string{"admin", "counsel"} {
		k.tokens[user] = strings.TrimSpace(k.exits(0, "stet", "-C", "site", "token", "create", user))
	}
	for _, l := range k.lanes {
		k.exits(0, "stet", "-C", "site", "workspace", "create", l.name, fmt.Sprint("--no-folder=", !l.folder))
	}
	k.exits(0, "git", "clone", "-q", "-c", "gc.auto=0", "--no-hardlinks", "site/repo.git", "clone")
	k.expectOrphans()
	t.Cleanup(func() {
		k.awaitOrphans()
		if t.Failed() {
			t.Logf("the last round, with -kill.seed %d:\n%s", *killSeed, strings.Join(k.story, "\n"))
		}
	})
	return k
}

func (k *killSite) tell(format string, args ...any) {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.story = append(k.story, fmt.Sprintf(format, args...))
}

func (k *killSite) expectOrphans() {
	var err error
	k.orphans.reader, k.orphans.writer, err = os.Pipe()
	k.must(err)
}

// adopt has awaitOrphans wait for cmd and all that it starts. A push's relay has the lower descriptors.
func (k *killSite) adopt(cmd *exec.Cmd) { cmd.ExtraFiles = []*os.File{6: k.orphans.writer} }

// awaitOrphans waits for any git that outlived the process that started it.
func (k *killSite) awaitOrphans() {
	k.orphans.writer.Close()
	defer k.orphans.reader.Close()
	_ = k.orphans.reader.SetReadDeadline(time.Now().Add(deadline))
	if _, err := io.Copy(io.Discard, k.orphans.reader); err != nil {
		k.Errorf("a program that stet started never ends: %v", err)
	}
}

func (k *killSite) launch() *daemon {
	cmd := k.command("stet", "-C", "site", "serve", "--listen", "127.0.0.1:0")
	k.adopt(cmd)
	d, err := launch(cmd)
	k.must(err)
	k.Cleanup(func() {
		if cmd.ProcessState == nil {
			k.kill(d)
		}
	})
	return d
}

func (k *killSite) ready(d *daemon) (url string) {
	url, err := d.url()
	if err != nil {
		k.Fatalf("the daemon did not start: %v\n%s", d.end(os.Kill), &d.log)
	}
	return strings.TrimRight(url, "/")
}

func (k *killSite) stop(d *daemon) {
	if err := d.end(syscall.SIGTERM); err != nil {
		k.Errorf("the daemon did not stop cleanly: %v", err)
	}
	k.readLog(d)
}

func (k *killSite) readLog(d *daemon) {
	log := d.log.String()
	if k.tell("the daemon's log:\n%s", log); crashed.MatchString(log) || strings.Contains(log, "level=ERROR") {
		k.Errorf("the daemon reports a fault")
	}
}

func (k *killSite) git(args ...string) string {
	k.Helper()
	return k.exits(0, "git", append([]string{"--git-dir", "site/repo.git"}, args...)...)
}

// tree returns the hash of each file on a branch, as git reads it.
func (k *killSite) tree(branch string) map[string]string {
	hashes := map[string]string{}
	for line := range strings.Lines(k.git("ls-tree", "-r", branch)) {
		fields := strings.Fields(line)
		hashes[fields[3]] = fields[2]
	}
	return hashes
}

func within(dir string, hashes map[string]string) map[string]string {
	hashes = maps.Clone(hashes)
	maps.DeleteFunc(hashes, func(file, _ string) bool { return !strings.HasPrefix(file, dir+"/") })
	return hashes
}

// An inbox is a webhook's receiver.
type inbox struct {
	refusing atomic.Bool
	mu       sync.Mutex
	ids      map[string]bool
	events   []workspace.Event // without repeats of an ID
}

func (in *inbox) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var event workspace.Event
	if json.NewDecoder(r.Body).Decode(&event) != nil || in.refusing.Load() {
		w.WriteHeader(http.StatusServiceUnavailable)
		return
	}
	in.mu.Lock()
	defer in.mu.Unlock()
	if in.ids == nil {
		in.ids = map[string]bool{}
	}
	if id := r.Header.Get("webhook-id"); !in.ids[id] {
		in.ids[id], in.events = true, append(in.events, event)
	}
}

// commits returns the commit of each event of a type, which is zero unless it is a publish's.
func (in *inbox) commits(kind hooks.Name) []string {
	in.mu.Lock()
	defer in.mu.Unlock()
	commits := []string{}
	for _, event := range in.events {
		if event.Type == kind {
			commits = append(commits, event.Data.Commit.String())
		}
	}
	return commits
}
