package main

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"io"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var crowdWaves = flag.Int("crowd.waves", 3, "how many waves of work TestCrowd sends")

const publishers = 32

// In each wave 32 publishers change one shared record and add one of their own,
// beside pushes, folder edits, readers and git gc. The daemon is a real process,
// with the race detector if the tests have it.
func TestCrowd(t *testing.T) {
	if testing.Short() {
		t.Skip("the crowd is slow: make test-all runs it")
	}
	t.Parallel()
	c := newCrowd(t)
	c.wave(1)
	first := c.atRest()
	for wave := 2; wave <= *crowdWaves && !t.Failed(); wave++ {
		c.wave(wave)
	}
	var last holdings
	if !t.Failed() && !soon(func() bool {
		last = c.atRest()
		// A pack that has grown takes a second descriptor, for its index, and goroutines vary by one.
		// A leak adds at least one for each later wave.
		return last.goroutines <= first.goroutines+1 && last.descriptors <= first.descriptors+1
	}) {
		t.Errorf("the daemon has grown from %+v to %+v", first, last)
	}
	c.exits(0, "stet", "-C", "site", "doctor")
	if err := c.daemon.end(syscall.SIGTERM); err != nil || crashed.Match(c.daemon.log.Bytes()) || strings.Contains(c.daemon.log.String(), "level=ERROR") {
		t.Fatalf("the daemon ended with %v:\n%s", err, &c.daemon.log)
	}
	c.exits(0, "git", "-C", "site/repo.git", "fsck", "--strict", "--no-dangling")
	c.judge()
	t.Logf("%d publishes beside %v; after the first wave %+v, and after the last %+v", len(c.acknowledged), c.beside, first, last)
}

type crowd struct {
	shell
	daemon     *daemon
	url, token string
	client     *http.Client
	names      []string // of the workspaces, each with a field in shared.yaml

	mu           sync.Mutex
	acknowledged map[string]string // for each publish, its record and the start of its commit
	beside       map[string]int
}

func newCrowd(t *testing.T) *crowd {
	c := &crowd{names: []string{"folder", "http", "path"}, acknowledged: map[string]string{}, beside: map[string]int{}}
	for i := range publishers {
		c.names = append(c.names, fmt.Sprint("api", i))
	}
	c.shell = siteOf(t, map[string]string{"shared.yaml": c.sharedAfter(0)})
	c.token = strings.TrimSpace(c.exits(0, "stet", "-C", "site", "token", "create", "admin"))
	c.daemon, c.url = c.serve(c.command("stet", "-C", "site", "serve", "--listen", "127.0.0.1:0"))
	c.client = &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 2 * publishers}, Timeout: 5 * deadline}
	c.exits(0, "stet", "-C", "site", "workspace", "create", "folder")
	c.exits(0, "git", "clone", "-q", strings.Replace(c.url, "://", "://admin:"+c.token+"@", 1)+"/repo.git", "http")
	c.exits(0, "git", "clone", "-q", "--no-hardlinks", "site/repo.git", "path")
	c.exits(0, "git", "clone", "-q", "--mirror", strings.Replace(c.url, "://", "://admin:"+c.token+"@", 1)+"/repo.git", "backup.git")
	return c
}

func (c *crowd) sharedAfter(wave int) string {
	var text strings.Builder
	for _, name := range c.names {
		fmt.Fprintf(&text, "%s: %d\n", name, wave)
	}
	return text.String()
}

func (c *crowd) wave(n int) {
	ctx, done := context.WithCancel(c.Context())
	var writers, others sync.WaitGroup
	for what, do := range map[string]func() error{"reads": c.read, "listings": c.list, "fetches": c.fetch, "runs of git gc": c.gc} {
		others.Go(func() {
			for more := true; more; more = ctx.Err() == nil {
				if err := do(); err != nil {
					c.Errorf("%s: %v", what, err)
					return
				}
				c.mu.Lock()
				c.beside[what]++
				c.mu.Unlock()
			}
		})
	}
	others.Go(func() { c.listen(ctx) })
	for _, name := range c.names {
		writers.Go(func() {
			file := fmt.Sprintf("%s/%d.yaml", name, n)
			answer, err := c.publish(name, file, n)
			commit := publishedAs.FindStringSubmatch(answer)
			if err != nil || commit == nil {
				c.Errorf("publishing %s: %v\n%s", file, err, answer)
				return
			}
			c.mu.Lock()
			defer c.mu.Unlock()
			c.acknowledged[file] = commit[1]
		})
	}
	writers.Wait()
	done()
	others.Wait()
}

var publishedAs = regexp.MustCompile(`(?:"commit":"|published 2 changes from \w+ as )([0-9a-f]{7})`)

// publish adds file and sets the workspace's own field in shared.yaml, and returns what Stet answered.
func (c *crowd) publish(name, file string, wave int) (string, error) {
	edit := fmt.Sprintf(`mkdir -p %[1]s; echo 'title: %[2]s' >%[2]s~; mv %[2]s~ %[2]s
		sed 's/^%[1]s: .*/%[1]s: %[3]d/' shared.yaml >shared.yaml~; mv shared.yaml~ shared.yaml; `, name, file, wave)
	switch name {
	case "folder":
		return c.script("cd site/workspaces/folder; " + edit + "stet publish")
	case "http", "path":
		return c.script("cd " + name + "; " + edit + "git add -A; git commit -qm Edit; git push origin HEAD:refs/publish/" + name)
	}
	requests := [][3]string{
		{"POST", "commands/workspace-create", `{"name": "` + name + `"}`},
		{"PUT", "records/" + file + "?workspace=" + name, "title: " + file + "\n"},
		{"PATCH", "records/shared?workspace=" + name, fmt.Sprintf(`{%q: %d}`, name, wave)},
		{"POST", "commands/publish", `{"workspace": "` + name + `"}`},
	}
	var answer string
	for _, r := range requests[min(wave-1, 1):] {
		var err error
		if answer, err = c.ask(c.Context(), r[0], "/api/v1/"+r[1], r[2]); err != nil {
			return answer, err
		}
	}
	return answer, nil
}

func (c *crowd) script(text string) (string, error) {
	out, err := c.command("sh", "-ec", text).CombinedOutput()
	if err != nil {
		err = fmt.Errorf("%w: %s", err, out)
	}
	return string(out), err
}

func (c *crowd) ask(ctx context.Context, method, path, body string) (string, error) {
	request, err := http.NewRequestWithContext(ctx, method, c.url+path, strings.NewReader(body))
	if err != nil {
		return "", err
	}
	request.Header.Set("Authorization", "Bearer "+c.token)
	response, err := c.client.Do(request)
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	if err == nil && response.StatusCode/100 != 2 {
		err = fmt.Errorf("%s %s: %s: %s", method, path, response.Status, data)
	}
	return string(data), err
}

// read fails if it sees less than was acknowledged before it began.
func (c *crowd) read() error {
	c.mu.Lock()
	known := maps.Clone(c.acknowledged)
	c.mu.Unlock()
	text, err := c.ask(c.Context(), "GET", "/api/v1/assets/shared.yaml", "")
	if err != nil {
		return err
	}
	for line := range strings.Lines(text) {
		name, value, _ := strings.Cut(strings.TrimSpace(line), ": ")
		wave, err := strconv.Atoi(value)
		if later := fmt.Sprintf("%s/%d.yaml", name, wave+1); err != nil || known[later] != "" {
			return fmt.Errorf("live has %q after %s was acknowledged", line, later)
		}
	}
	return nil
}

func (c *crowd) list() error {
	for _, r := range [][2]string{{"GET", "/api/v1/records?recursive=true"}, {"GET", "/status"}, {"POST", "/api/v1/commands/log"}} {
		if _, err := c.ask(c.Context(), r[0], r[1], `{"record": "shared"}`); err != nil {
			return err
		}
	}
	return nil
}

func (c *crowd) listen(ctx context.Context) {
	if _, err := c.ask(ctx, "GET", "/api/v1/events", ""); ctx.Err() == nil {
		c.Errorf("the event stream ended: %v", err)
	}
}

func (c *crowd) fetch() error {
	_, err := c.script("git -C backup.git -c gc.auto=0 fetch -q")
	return err
}

func (c *crowd) gc() error {
	out, err := c.script("git -C site/repo.git gc -q")
	if strings.Contains(out, "gc is already running") { // Stet is packing
		return c.gc()
	}
	// Git says this of an object that appears while it looks for it. Its own
	// receive-pack can cause that, as it moves a push's objects in by name.
	if found := calledCorrupt.FindStringSubmatch(out); found != nil {
		if _, unread := c.script("git -C site/repo.git cat-file -p " + found[1]); unread == nil {
			return c.gc()
		}
	}
	return err
}

var calledCorrupt = regexp.MustCompile(`loose object ([0-9a-f]{40}) .* is corrupt`)

type holdings struct{ goroutines, descriptors int }

// atRest returns the least that the daemon is seen to hold, with its repository in one pack.
func (c *crowd) atRest() holdings {
	c.must(c.gc())
	c.exits(0, "stet", "-C", "site", "set", "-w", "api0", "api0/1.yaml", "title=rest")
	c.exits(0, "stet", "-C", "site", "discard", "-w", "api0", "--all")
	c.client.CloseIdleConnections()
	least := holdings{1 << 30, 1 << 30}
	for range 20 {
		metrics, err := c.ask(c.Context(), "GET", "/metrics", "")
		c.must(err)
		least.goroutines = min(least.goroutines, c.metric(metrics, "go_goroutines"))
		least.descriptors = min(least.descriptors, c.metric(metrics, "process_open_fds"))
	}
	return least
}

func (c *crowd) metric(metrics, name string) (value int) {
	_, rest, _ := strings.Cut(metrics, "\n"+name+" ")
	if _, err := fmt.Sscan(rest, &value); err != nil {
		c.Fatalf("/metrics has no %s", name)
	}
	return value
}

// judge requires that live is the acknowledged publishes and no others, each one commit with its two changes.
func (c *crowd) judge() {
	want, got := map[string]string{}, map[string]string{}
	for file, commit := range c.acknowledged {
		name, wave, _ := strings.Cut(strings.TrimSuffix(file, ".yaml"), "/")
		want[commit] = fmt.Sprintf("+title: %s\n+%s: %s\n", file, name, wave)
	}
	log := c.exits(0, "git", "-C", "site/repo.git", "log", "--reverse", "--first-parent", "-p", "-U0", "--no-renames", "--format=%x00%H", "live")
	for _, entry := range strings.Split(log, "\x00")[2:] { // the first is the import
		got[entry[:7]] = strings.Join(regexp.MustCompile(`(?m)^\+[^+].*\n`).FindAllString(entry, -1), "")
	}
	if difference := cmp.Diff(want, got); difference != "" || len(want) != *crowdWaves*len(c.names) {
		c.Errorf("live is not the %d publishes that were acknowledged (-want +got):\n%s", len(want), difference)
	}
	live := filepath.Join(c.dir, "site", "live")
	shared, err := os.ReadFile(filepath.Join(live, "shared.yaml"))
	if files := len(c.hashes(live)); err != nil || !bytes.Equal(shared, []byte(c.sharedAfter(*crowdWaves))) || files != len(want)+2 {
		c.Errorf("live/ has %d files, and in shared.yaml: %s%v", files, shared, err)
	}
}
