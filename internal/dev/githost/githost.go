// Package githost hosts a Git repository on loopback, for the tests of sites that track one.
package githost

import (
	"net/http"
	"net/http/cgi"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
)

// Password is the one that the host asks for over HTTP.
const Password = "open-sesame"

// A Host is a bare repository with the branch main, and a developer's clone of it.
type Host struct {
	t testing.TB
	// Bare and Clone are folders.
	Bare, Clone string

	fault atomic.Pointer[Fault]
}

// A Fault answers a request in the host's place. It may call serve, which is the host.
type Fault func(w http.ResponseWriter, r *http.Request, serve http.Handler)

// New returns a host whose one commit has these files.
func New(t testing.TB, files map[string]string) *Host {
	t.Helper()
	dir := t.TempDir()
	h := &Host{t: t, Bare: filepath.Join(dir, "site.git"), Clone: filepath.Join(dir, "clone")}
	Git(t, dir, "init", "--quiet", "--bare", "--initial-branch=main", h.Bare)
	Git(t, dir, "init", "--quiet", "--initial-branch=main", h.Clone)
	h.Dev("remote", "add", "origin", h.Bare)
	h.Commit("Start", files)
	h.Dev("push", "--quiet", "--set-upstream", "origin", "main")
	return h
}

// Git runs git in dir as the developer, and returns what it printed.
func Git(t testing.TB, dir string, args ...string) string {
	t.Helper()
	output, err := Command(dir, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("git %s: %v\n%s", strings.Join(args, " "), err, output)
	}
	return strings.TrimSpace(string(output))
}

// Command returns the command that Git runs.
func Command(dir string, args ...string) *exec.Cmd {
	cmd := exec.Command("git", append([]string{"-c", "user.name=Developer", "-c", "user.email=developer@example.org"}, args...)...) //nolint:gosec,noctx // a test's own arguments
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "GIT_CONFIG_GLOBAL="+os.DevNull, "GIT_CONFIG_NOSYSTEM=1")
	return cmd
}

// Git runs git in the hosted repository.
func (h *Host) Git(args ...string) string {
	h.t.Helper()
	return Git(h.t, h.Bare, args...)
}

// Dev runs git in the developer's clone.
func (h *Host) Dev(args ...string) string {
	h.t.Helper()
	return Git(h.t, h.Clone, args...)
}

// Commit commits files in the clone, with whatever else has changed there. An empty text removes its file.
func (h *Host) Commit(message string, files map[string]string) {
	h.t.Helper()
	for path, text := range files {
		name := filepath.Join(h.Clone, filepath.FromSlash(path))
		if text == "" {
			h.check(os.Remove(name))
			continue
		}
		h.check(os.MkdirAll(filepath.Dir(name), 0o777))
		h.check(os.WriteFile(name, []byte(text), 0o666))
	}
	h.Dev("add", "--all")
	h.Dev("commit", "--quiet", "--message", message)
}

// Push pulls, commits files and pushes them.
func (h *Host) Push(message string, files map[string]string) {
	h.t.Helper()
	h.Dev("pull", "--quiet", "--rebase")
	h.Commit(message, files)
	h.Dev("push", "--quiet")
}

// Hook makes a shell script one of the hosted repository's hooks.
func (h *Host) Hook(name, script string) {
	h.t.Helper()
	h.check(os.MkdirAll(filepath.Join(h.Bare, "hooks"), 0o777))
	h.check(os.WriteFile(filepath.Join(h.Bare, "hooks", name), []byte("#!/bin/sh\n"+script+"\n"), 0o777))
}

// OverHTTP serves the repository with git http-backend, and returns its URL with the password in it.
func (h *Host) OverHTTP() string {
	git, err := exec.LookPath("git")
	h.check(err)
	backend := &cgi.Handler{
		Path: git,
		Args: []string{"http-backend"},
		Env:  []string{"GIT_PROJECT_ROOT=" + filepath.Dir(h.Bare), "GIT_HTTP_EXPORT_ALL=1", "REMOTE_USER=stet"},
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if _, password, _ := r.BasicAuth(); password != Password {
			w.Header().Set("WWW-Authenticate", `Basic realm="host"`)
			w.WriteHeader(http.StatusUnauthorized)
			return
		}
		if fault := h.fault.Load(); fault != nil && *fault != nil {
			(*fault)(w, r, backend)
			return
		}
		backend.ServeHTTP(w, r)
	}))
	h.t.Cleanup(server.Close)
	return strings.Replace(server.URL, "://", "://stet:"+Password+"@", 1) + "/site.git"
}

// SetFault has a Fault answer each request over HTTP from now on. Nil mends the host.
func (h *Host) SetFault(fault Fault) { h.fault.Store(&fault) }

// IsPush reports whether a request is the one that sends a push's commits.
func IsPush(r *http.Request) bool {
	return r.Method == http.MethodPost && strings.HasSuffix(r.URL.Path, "/git-receive-pack")
}

func (h *Host) check(err error) {
	h.t.Helper()
	if err != nil {
		h.t.Fatal(err)
	}
}
