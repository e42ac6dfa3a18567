package client

import (
	"context"
	"errors"
	"io/fs"
	"net"
	"net/http"
	"os"
	"slices"
	"time"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/base/progress"
	"github.com/stet-content/stet/internal/front/server"
	"github.com/stet-content/stet/internal/front/socket"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/workspace"
)

// local reaches a site on this machine, as its operator.
type local struct {
	dir        layout.Site
	options    Options
	lockHolder *endpoint // the socket of whichever process has the site's lock

	// These are set once this process has it.
	site   *workspace.Site
	socket *server.Socket
}

func newLocal(dir layout.Site, o Options) *local {
	dial := func(ctx context.Context, _, _ string) (net.Conn, error) { return socket.Dial(ctx, dir) }
	sockets := &http.Transport{DialContext: dial, DisableCompression: true, ExpectContinueTimeout: time.Hour}
	return &local{dir: dir, options: o, lockHolder: &endpoint{base: "http://stet", user: o.User, client: sockets, overSocket: true}}
}

// do tries the socket and the lock in turn, as either may change hands at any time.
func (l *local) do(ctx context.Context, c call) error {
	began := time.Now()
	for pause := time.Millisecond; l.site == nil; pause = min(2*pause, 25*time.Millisecond) {
		if socket.Exists(l.dir) {
			_, err := l.lockHolder.send(ctx, c)
			if _, notSent := errors.AsType[unsentError](err); !notSent {
				return err
			}
			if errors.Is(err, fs.ErrPermission) {
				return l.notOperator()
			}
		}
		err := l.open(ctx)
		if err == nil {
			break
		}
		if !errors.Is(err, workspace.ErrLocked) {
			return err
		}
		if time.Since(began) > time.Second {
			progress.Report(ctx, "waiting for another process to let go of the site", 0, 0)
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause):
		}
	}
	return c.run(ctx, l.site.Operator(l.options.User))
}

// open takes the site's lock, so that requests run in this process.
func (l *local) open(ctx context.Context) error {
	site, err := workspace.Open(ctx, string(l.dir), workspace.Options{Log: l.options.Log, NoWait: true})
	if errors.Is(err, fs.ErrPermission) {
		return l.notOperator()
	}
	if err != nil {
		return err
	}
	l.site = site
	// A hook may call stet. Without a socket, that call would wait for ever for the lock that this process holds.
	if hooks, _ := os.ReadDir(l.dir.Hooks()); slices.ContainsFunc(hooks, isProgram) {
		if l.socket, err = server.OpenSocket(site, l.options.Log); err != nil {
			l.options.Log.Warn("hooks cannot call stet", "error", err)
		}
	}
	return nil
}

func isProgram(file fs.DirEntry) bool {
	info, err := file.Info()
	if err != nil || info.IsDir() {
		return false
	}
	noExecutableBit := os.PathSeparator != '/' // Windows
	return noExecutableBit || info.Mode()&0o111 != 0
}

func (l *local) notOperator() error {
	return problem.New(problem.Denied, "this user cannot write to the site %s", l.dir).
		Try("run stet as the site's owner, or go through its server with --server URL and STET_TOKEN")
}

func (l *local) close() error {
	l.lockHolder.client.CloseIdleConnections()
	site, answering := l.site, l.socket
	l.site, l.socket = nil, nil
	if answering != nil {
		answering.Close()
	}
	if site == nil {
		return nil
	}
	return site.Close()
}
