package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/stet-content/stet/internal/front/client"
	"github.com/stet-content/stet/workspace"
)

// A site is a generated site, and a twin with the same content for git to work in.
type site struct {
	shape
	ctx       context.Context
	stet      string
	home, dir string
	twin      gitDir

	daemon *server // nil unless it runs
	token  string
	client *client.Client
}

// A server is a process that has printed its URL.
type server struct {
	cmd *exec.Cmd
	url string
}

func startServer(cmd *exec.Cmd) (*server, error) {
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	url, err := bufio.NewReader(stdout).ReadString('\n')
	if err != nil {
		return nil, errors.Join(fmt.Errorf("%s printed no URL", cmd), cmd.Wait())
	}
	return &server{cmd, strings.TrimSpace(url)}, nil
}

func (s *server) stop() error {
	_ = s.cmd.Process.Signal(syscall.SIGTERM) // Wait says if it had ended badly already
	return s.cmd.Wait()
}

// served returns a site whose daemon runs.
func (r *run) served(of shape) (*site, error) {
	s, err := r.site(of)
	if err != nil || s.daemon != nil {
		return s, err
	}
	if err := s.disconnect(); err != nil {
		return nil, err
	}
	if s.token, err = output(s.command("token", "create", "editor", "--ttl", "12h")); err != nil {
		return nil, err
	}
	logFile, err := os.Create(filepath.Join(s.home, "daemon.log"))
	if err != nil {
		return nil, err
	}
	defer logFile.Close()
	cmd := exec.Command(s.stet, "-C", s.dir, "serve", "--listen", "127.0.0.1:0")
	cmd.Stderr = logFile
	s.daemon, err = startServer(cmd)
	return s, err
}

// unserved returns a site that no process holds.
func (r *run) unserved(of shape) (*site, error) {
	s, err := r.site(of)
	if err != nil {
		return nil, err
	}
	return s, s.stop()
}

// command is stet as the editor, whatever server this environment names.
func (s *site) command(args ...string) *exec.Cmd {
	cmd := exec.CommandContext(s.ctx, s.stet, append([]string{"-C", s.dir, "--as", "editor"}, args...)...)
	cmd.Env = append(os.Environ(), "STET_SERVER=", "STET_TOKEN=")
	return cmd
}

// ask makes a request as the editor: over TCP if the daemon runs, and otherwise in this process.
func ask[R any](s *site, request workspace.Request[R]) (result R, err error) {
	if s.client == nil {
		options := client.Options{Dir: s.dir, User: "editor"}
		if s.daemon != nil {
			options = client.Options{Dir: s.dir, Server: s.daemon.url, Token: s.token}
		}
		if s.client, err = client.Connect(s.ctx, options); err != nil {
			return result, err
		}
	}
	return client.Do(s.ctx, s.client, request)
}

func (s *site) disconnect() (err error) {
	if s.client != nil {
		err = s.client.Close()
		s.client = nil
	}
	return err
}

// stop leaves the site with no process holding it.
func (s *site) stop() error {
	err := s.disconnect()
	if s.daemon != nil {
		err = errors.Join(err, s.daemon.stop())
		s.daemon = nil
	}
	return err
}

// kill ends the daemon as a crash would.
func (s *site) kill() error {
	err := errors.Join(s.disconnect(), s.daemon.cmd.Process.Kill())
	_ = s.daemon.cmd.Wait() // it reports the signal
	s.daemon = nil
	return err
}

func (s *site) repo() gitDir { return gitDir(filepath.Join(s.dir, "repo.git")) }

func (s *site) liveFolder() string { return filepath.Join(s.dir, "live") }

func (s *site) folder(name workspace.Name) string {
	return filepath.Join(s.dir, "workspaces", string(name))
}

// openFolder creates the workspace named "opened", with its folder, unless it exists.
func (s *site) openFolder() error {
	if _, err := os.Stat(s.folder(opened)); err == nil {
		return nil
	}
	defer flushDisk()
	_, err := output(s.command("workspace", "create", string(opened)))
	return err
}

// expectFiles fails unless a folder on disk holds these files.
func expectFiles(dir string, files []file) error {
	for _, f := range files {
		if data, err := os.ReadFile(filepath.Join(dir, f.path)); err != nil || string(data) != f.text {
			return errors.Join(fmt.Errorf("%s in %s is not the expected revision", f.path, dir), err)
		}
	}
	return nil
}
