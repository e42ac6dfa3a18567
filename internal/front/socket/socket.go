// Package socket makes and reaches a site's Unix socket. Whoever can connect
// is the site's operator, so it admits only those who can write the site.
package socket

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"sync"

	"github.com/stet-content/stet/internal/store/layout"
)

const (
	name = "socket"
	// maxAddress is the longest address that every system takes.
	maxAddress = 103
)

// Listen replaces any socket that a dead process left. The caller must hold
// the site's lock until it has closed the listener.
func Listen(site layout.Site) (net.Listener, error) {
	// The socket is made where nobody else can reach it, and moved into place
	// once it has its permissions.
	privateDir := site.Private("socket.new")
	if err := errors.Join(os.RemoveAll(privateDir), os.Mkdir(privateDir, 0o700)); err != nil {
		return nil, err
	}
	defer os.RemoveAll(privateDir) //nolint:errcheck // the next Listen tries again
	address, release, err := shortAddress(privateDir)
	if err != nil {
		return nil, err
	}
	defer release()
	l, err := net.ListenUnix("unix", &net.UnixAddr{Net: "unix", Name: address})
	if err != nil {
		return nil, err
	}
	l.SetUnlinkOnClose(false)
	made := filepath.Join(privateDir, name)
	err = admitWriters(made, site)
	if err == nil {
		err = os.Rename(made, site.Private(name))
	}
	if err != nil {
		l.Close()
		return nil, err
	}
	closeOnce := sync.OnceValue(func() error {
		_ = os.Remove(site.Private(name)) // one that stays refuses connections, and is replaced
		return l.Close()
	})
	return listener{l, closeOnce}, nil
}

// A listener closes only once: later, the file may be another process's.
type listener struct {
	net.Listener
	close func() error
}

func (l listener) Close() error { return l.close() }

// Exists reports whether a process may be listening.
func Exists(site layout.Site) bool {
	_, err := os.Lstat(site.Private(name))
	return !errors.Is(err, fs.ErrNotExist)
}

// Dial connects to the process that holds the site.
func Dial(ctx context.Context, site layout.Site) (net.Conn, error) {
	address, release, err := shortAddress(site.Private())
	if err != nil {
		return nil, err
	}
	defer release()
	return new(net.Dialer).DialContext(ctx, "unix", address)
}

// shortAddress returns an address for the socket in dir. If its path is too long
// for one, the address goes through a link that lasts until release.
func shortAddress(dir string) (address string, release func(), err error) {
	address = filepath.Join(dir, name)
	if len(address) <= maxAddress {
		return address, func() {}, nil
	}
	for _, temp := range []string{os.TempDir(), "/tmp"} {
		linkDir, err := os.MkdirTemp(temp, "stet")
		if err != nil {
			continue
		}
		link := filepath.Join(linkDir, "site")
		release = func() {
			_ = os.Remove(link)
			_ = os.Remove(linkDir)
		}
		address = filepath.Join(link, name)
		if len(address) <= maxAddress && os.Symlink(dir, link) == nil {
			return address, release, nil
		}
		release()
	}
	return "", nil, fmt.Errorf("%s is too long a path for a socket, and no shorter link can be made in %s", dir, os.TempDir())
}
