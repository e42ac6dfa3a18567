//go:build unix

package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/fsnotify/fsnotify"
)

// A round is the work up to one kill.
type round struct {
	site   *killSite
	victim victim
	daemon *daemon // nil if there is none
	url    string

	ownWrites atomic.Int32 // above 0 while the test itself edits a folder
	mu        sync.Mutex
	killed    bool
	running   map[*exec.Cmd]bool
}

var (
	errKilled     = errors.New("the round is over")
	errNeedDaemon = errors.New("only a daemon can go on from here")
)

func (k *killSite) newRound(v victim) *round {
	r := &round{site: k, victim: v, running: map[*exec.Cmd]bool{}}
	k.tell("kill %s", v)
	if v != commandAlone {
		r.daemon = k.launch()
		r.url = k.ready(r.daemon)
	}
	return r
}

// workUntilKilled takes the first lane a few steps on, then works in all until the moment comes.
func (r *round) workUntilKilled(lanes []*lane) {
	k := r.site
	for _, l := range lanes {
		l.cut, l.unanswered = "", false
	}
	for range k.random.IntN(3) {
		if lanes[0].now.status != "scheduled" {
			r.take(lanes[0])
		}
	}
	idle := make(chan struct{})
	moment := k.moment(idle, &r.ownWrites)
	var work sync.WaitGroup
	for _, l := range lanes {
		work.Go(func() {
			for r.take(l) {
			}
		})
	}
	go func() {
		work.Wait()
		close(idle)
	}()
	moment()
	r.kill()
	<-idle
	if r.victim == commandOfDaemon {
		k.stop(r.daemon) // it may still be carrying out the dead command's request
	}
	if k.Failed() {
		k.FailNow()
	}
}

// take does a lane's next step, and reports whether it was acknowledged.
func (r *round) take(l *lane) bool {
	if r.over() {
		return false
	}
	s := l.plan(l)
	err := s.run(r)
	r.site.tell("%s: %s: %v", l.name, s.what, err)
	switch {
	case err == nil:
		l.now = s.leads[len(s.leads)-1]
		if s.what == "an approval" {
			l.approvals++
		}
	case errors.Is(err, errKilled), errors.Is(err, errNeedDaemon): // it never began
	case r.over():
		l.maybe, l.cut = s.leads, s.what
	default:
		r.site.Errorf("%s in %s failed before any kill: %v", s.what, l.name, err)
	}
	return err == nil
}

func (r *round) over() bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.killed
}

func (r *round) kill() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.killed = true
	if r.victim == daemonOverHTTP || r.victim == daemonOverSocket {
		r.site.kill(r.daemon)
		return
	}
	for cmd := range r.running {
		_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) // a push is git and the stet that it runs
	}
}

func (r *round) run(cmd *exec.Cmd) error {
	var output bytes.Buffer
	cmd.Stdout, cmd.Stderr, cmd.SysProcAttr = &output, &output, &syscall.SysProcAttr{Setpgid: true}
	r.site.adopt(cmd)
	r.mu.Lock()
	err := errKilled
	if !r.killed {
		if err = cmd.Start(); err == nil {
			r.running[cmd] = true
		}
	}
	r.mu.Unlock()
	if err != nil {
		return err
	}
	stuck := time.AfterFunc(deadline, func() {
		r.site.Errorf("%q hangs", cmd.Args)
		_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL)
	})
	err = cmd.Wait()
	stuck.Stop()
	r.mu.Lock()
	delete(r.running, cmd)
	r.mu.Unlock()
	if crashed.Match(output.Bytes()) {
		r.site.Errorf("%q crashed:\n%s", cmd.Args, &output)
	}
	if err != nil {
		return fmt.Errorf("%w: %s", err, bytes.TrimSpace(output.Bytes()))
	}
	return nil
}

func (r *round) stet(user string, args ...string) error {
	cmd := r.site.command("stet", append([]string{"-C", "site", "--as", user}, args...)...)
	if r.victim == daemonOverHTTP {
		cmd = r.site.command("stet", append([]string{"--server", r.url}, args...)...)
		cmd.Env = append(cmd.Env, "STET_TOKEN="+r.site.tokens[user])
	}
	return r.run(cmd)
}

func (r *round) origin() string {
	if r.daemon == nil || r.victim == daemonOverSocket {
		return filepath.Join(r.site.dir, "site", "repo.git")
	}
	return strings.Replace(r.url, "://", "://admin:"+r.site.tokens["admin"]+"@", 1) + "/repo.git"
}

// awaitDaemon waits for the daemon to put a lane's files on a branch, unasked.
func (r *round) awaitDaemon(branch string, l *lane, want texts) error {
	if r.daemon == nil {
		return errNeedDaemon
	}
	there := false
	soon(func() bool {
		there = maps.Equal(within(l.name, r.site.tree(branch)), want.hashes())
		return there || r.over()
	})
	if !there {
		return errors.New("the daemon has not done it")
	}
	return nil
}

func (r *round) unwatched(write func() error) error {
	r.ownWrites.Add(1)
	defer r.ownWrites.Add(-1)
	return write()
}

// moment returns a function that waits for a random number of changes to the
// site's files, or for idle. A random time would mostly fall between writes,
// and on a slow machine before the first.
func (k *killSite) moment(idle <-chan struct{}, ownWrites *atomic.Int32) (wait func()) {
	watcher, err := fsnotify.NewBufferedWatcher(256)
	k.must(err)
	k.must(filepath.WalkDir(filepath.Join(k.dir, "site"), func(dir string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && len(entry.Name()) > 2 { // all but the 256 of loose objects
			_ = watcher.Add(dir) // it may have gone already
		}
		return nil
	}))
	changes := 1 + k.random.IntN(8<<k.random.IntN(5))
	more := time.Duration(k.random.IntN(2)*k.random.IntN(2000)) * time.Microsecond
	return func() {
		defer func() { go watcher.Close() }() // which takes long enough to miss the moment
		for changes > 0 {
			select {
			case event := <-watcher.Events:
				if ownWrites.Load() == 0 && !strings.HasSuffix(event.Name, "~") {
					changes--
				}
			case <-watcher.Errors: //nolint:errcheck // an overflow only delays the kill
			case <-idle:
				return
			}
		}
		time.Sleep(more)
	}
}

// killWhileStarting kills a daemon as it recovers, or publishes what is overdue.
func (k *killSite) killWhileStarting() {
	k.tell("kill %s", daemonStarting)
	idle := make(chan struct{})
	moment := k.moment(idle, new(atomic.Int32))
	d := k.launch()
	go func() {
		_, _ = d.url()
		time.AfterFunc(50*time.Millisecond, func() { close(idle) }) // the latest moment, if it has little to do
	}()
	moment()
	k.kill(d)
	k.counts.add("killed " + string(daemonStarting))
}

func (k *killSite) kill(d *daemon) {
	_ = d.end(os.Kill)
	if status, _ := d.cmd.ProcessState.Sys().(syscall.WaitStatus); status.Signal() != syscall.SIGKILL {
		k.Errorf("the daemon had ended before it was killed: %v", d.cmd.ProcessState)
	}
	k.readLog(d)
}
