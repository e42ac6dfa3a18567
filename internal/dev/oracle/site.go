package oracle

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"
)

// patience is how long a command may take before it counts as hung, on a busy machine.
const patience = time.Minute

// A site is the folder that a story plays in, and the programs that run there.
// Beside Stet's own folder, "site", it holds a clone, and a mirror's host or an upstream.
type site struct {
	root    string
	objects *objects
	daemon  *exec.Cmd // nil unless it runs
	url     string
}

// A call is one command line, as a user types it into a shell.
type call struct {
	line      string
	dir       string // where it is typed, from the root
	user      user
	workspace string
	prompt    string // for a pasted hint, the output that it came from
}

// A result is what came of a call.
type result struct {
	call
	code   int
	output string // stdout and stderr
}

// The exit codes that the oracle tells apart.
const (
	exitFailed   = 1
	exitDenied   = 3
	exitConflict = 4
	exitStage    = 6
	exitHighest  = 8
)

func (r result) ok() bool { return r.code == 0 }

// lists reports whether the output has a row for a change to the path.
func (r result) lists(name string) bool {
	for line := range strings.Lines(r.output) {
		words := strings.Fields(line)
		if strings.HasPrefix(line, "  ") && len(words) > 1 && words[1] == name {
			return true
		}
	}
	return false
}

// words returns the command's words, less the flags that say where and as whom it runs.
func (c call) words() []string {
	words := strings.Fields(c.line)
	for _, flag := range []string{"-w", "--as"} {
		if i := slices.Index(words, flag); i >= 0 && i+1 < len(words) {
			words = slices.Delete(words, i, i+2)
		}
	}
	return words
}

// verb returns the name of a stet command, or "" for another program's.
func (c call) verb() string {
	words := c.words()
	if len(words) < 2 || words[0] != "stet" {
		return ""
	}
	return words[1]
}

// install puts the program on the PATH as "stet", and gives Git settings of its own.
func (s *site) install(program string) {
	s.write("home/.gitconfig", "[user]\nname = Oracle\nemail = oracle@example.org\n[gc]\nauto = 0\n[maintenance]\nauto = false\n")
	must(os.Mkdir(s.path("bin"), 0o755))
	must(os.Symlink(program, s.path("bin/stet")))
}

func (s *site) path(name string) string { return filepath.Join(s.root, name) }

func (s *site) command(ctx context.Context, root, dir, line string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "/bin/sh", "-c", line)
	cmd.Dir = filepath.Join(root, dir)
	cmd.WaitDelay = time.Second
	cmd.Env = []string{
		"PATH=" + s.path("bin") + string(filepath.ListSeparator) + os.Getenv("PATH"),
		"HOME=" + s.path("home"),
		"TMPDIR=" + os.TempDir(),
		"GIT_CONFIG_NOSYSTEM=1",
		"GIT_TERMINAL_PROMPT=0",
		"EDITOR=true",
	}
	return cmd
}

// run runs a call in the site, or in a copy of it at another root.
func (s *site) run(root string, c call) result {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	cmd := s.command(ctx, root, c.dir, c.line)
	if c.dir == cloneDir {
		cmd.Env = append(cmd.Env, "STET_USER="+string(c.user))
	}
	output, err := cmd.CombinedOutput()
	if cmd.ProcessState == nil {
		must(err)
	}
	return result{call: c, code: cmd.ProcessState.ExitCode(), output: string(output)}
}

// shell runs a line of a story's set-up, which must work, and returns its output.
func (s *site) shell(dir, line string) string {
	r := s.run(s.root, call{line: line, dir: dir, user: admin})
	if !r.ok() {
		must(fmt.Errorf("%s: exit %d: %s", line, r.code, r.output))
	}
	return strings.TrimSpace(r.output)
}

// try runs a call in a copy of the site, and so leaves the story as it is.
func (s *site) try(c call) result {
	root := s.path("copy")
	defer func() { must(os.RemoveAll(root)) }()
	dirs := []string{siteDir, upstreamDir}
	if c.dir == cloneDir {
		dirs = append(dirs, cloneDir)
	}
	for _, dir := range dirs {
		s.walk(dir, func(name string, info fs.FileInfo, data []byte) {
			to := filepath.Join(root, dir, name)
			if info.IsDir() {
				must(os.MkdirAll(to, 0o755))
				return
			}
			must(os.WriteFile(to, data, info.Mode()))
		})
	}
	return s.run(root, c)
}

// walk visits the folders and plain files under dir. It passes over those that go meanwhile,
// as the daemon's temporary files do.
func (s *site) walk(dir string, visit func(name string, info fs.FileInfo, data []byte)) {
	files := os.DirFS(s.path(dir))
	must(fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		var info fs.FileInfo
		var data []byte
		if err == nil {
			info, err = entry.Info()
		}
		if err == nil && info.Mode().IsRegular() {
			data, err = fs.ReadFile(files, name)
		}
		switch {
		case errors.Is(err, fs.ErrNotExist):
			return nil
		case err != nil:
			return err
		case info.IsDir() || info.Mode().IsRegular():
			visit(name, info, data)
		}
		return nil
	}))
}

// read returns the files under dir, which need not exist.
func (s *site) read(dir string) tree {
	files := tree{}
	s.walk(dir, func(name string, info fs.FileInfo, data []byte) {
		if !info.IsDir() {
			files[name] = string(data)
		}
	})
	return files
}

func (s *site) write(name, text string) {
	must(os.MkdirAll(filepath.Dir(s.path(name)), 0o755))
	must(os.WriteFile(s.path(name), []byte(text), 0o644))
}

var urlPattern = regexp.MustCompile(`http://127\.0\.0\.1:\d+`)

// startDaemon returns once the daemon is ready.
func (s *site) startDaemon() {
	s.daemon = s.command(context.Background(), s.root, siteDir, "exec stet serve --listen 127.0.0.1:0 2>../daemon.log")
	stdout, err := s.daemon.StdoutPipe()
	must(err)
	must(s.daemon.Start())
	process := s.daemon.Process
	defer time.AfterFunc(patience, func() { _ = process.Kill() }).Stop()
	lines := bufio.NewScanner(stdout)
	for lines.Scan() {
		s.url = urlPattern.FindString(lines.Text())
		if s.url != "" {
			return
		}
	}
	log, _ := os.ReadFile(s.path("daemon.log"))
	must(fmt.Errorf("the daemon did not start: %s", log))
}

// stopDaemon stops the daemon, if it runs, and returns how it ended.
func (s *site) stopDaemon() error {
	daemon := s.daemon
	if daemon == nil || daemon.Process == nil {
		return nil
	}
	s.daemon = nil
	_ = daemon.Process.Signal(syscall.SIGTERM) // if it has died, Wait says how
	defer time.AfterFunc(patience, func() { _ = daemon.Process.Kill() }).Stop()
	return daemon.Wait()
}

func (s *site) close() {
	_ = s.stopDaemon() // only a story that has already failed leaves it running
	if s.objects != nil {
		s.objects.close()
	}
}

// waitFor reports whether the condition came true within the time.
func waitFor(limit time.Duration, condition func() bool) bool {
	deadline := time.Now().Add(limit)
	for pause := 10 * time.Millisecond; !condition(); pause += pause / 2 {
		if time.Now().After(deadline) {
			return false
		}
		time.Sleep(min(pause, time.Second))
	}
	return true
}
