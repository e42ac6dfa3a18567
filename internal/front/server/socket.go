package server

import (
	"context"
	"log/slog"
	"net"
	"net/http"
	"sync"

	"github.com/stet-content/stet/internal/base/inhook"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/auth"
	"github.com/stet-content/stet/internal/front/socket"
	"github.com/stet-content/stet/internal/rules/settings"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/internal/store/token"
	"github.com/stet-content/stet/workspace"
)

// A Socket answers the operator's commands on a site's Unix socket.
type Socket struct {
	host     *host
	server   *http.Server
	listener net.Listener

	mu       sync.Mutex
	draining bool
	inFlight sync.WaitGroup // the requests that came before draining
}

// OpenSocket lets a command that holds a site answer for it, so that the hooks
// it runs can call stet. Close it before the site.
func OpenSocket(site *workspace.Site, log *slog.Logger) (*Socket, error) {
	config, err := settings.Load(layout.Site(site.Dir()).Settings())
	if err != nil {
		return nil, err
	}
	h := &host{site: site, dir: layout.Site(site.Dir()), tokens: token.Of(site.Dir()), settings: config, log: log}
	// In most commands no hook calls stet, so the router is built on first use.
	router := sync.OnceValue(func() http.Handler { return newRouter(h) })
	return openSocket(h, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { router().ServeHTTP(w, r) }))
}

type socketKey struct{}

// socketOf returns the socket that r came over, or nil if it came over TCP.
func socketOf(r *http.Request) *Socket {
	s, _ := r.Context().Value(socketKey{}).(*Socket)
	return s
}

func openSocket(h *host, router http.Handler) (*Socket, error) {
	listener, err := socket.Listen(h.dir)
	if err != nil {
		return nil, problem.New(problem.Failed, "cannot make the site's socket: %v", err).
			Try("keep the site on a local file system that this user can write")
	}
	s := &Socket{host: h, server: httpServer(h, inhook.Receive(router)), listener: listener}
	s.server.BaseContext = func(net.Listener) context.Context {
		return context.WithValue(auth.OverSocket(context.Background()), socketKey{}, s)
	}
	go func() {
		if err := s.server.Serve(listener); !isClosed(err) {
			h.log.Error("the socket stopped answering", "error", err)
		}
	}()
	return s, nil
}

// enter admits a request. While draining, it still admits reads: a request in
// flight may be running a hook that calls stet, and cannot finish until that is answered.
func (s *Socket) enter(writes bool) (leave func(), ok bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.draining {
		return func() {}, !writes
	}
	s.inFlight.Add(1)
	return s.inFlight.Done, true
}

// drain stops admitting writes, and waits for the requests in flight until grace ends.
func (s *Socket) drain(grace context.Context) {
	s.mu.Lock()
	s.draining = true
	s.mu.Unlock()
	drained := make(chan struct{})
	go func() {
		s.inFlight.Wait()
		close(drained)
	}()
	select {
	case <-drained:
	case <-grace.Done():
	}
}

func (s *Socket) shutDown(grace context.Context) {
	shutDown(grace, s.server)
	// Serve may not have begun, and the socket must be gone before the lock is.
	s.listener.Close()
}

// Close lets the requests in flight finish, and removes the socket.
func (s *Socket) Close() {
	grace, cancel := context.WithTimeout(context.Background(), gracePeriod(s.host))
	defer cancel()
	s.drain(grace)
	s.shutDown(grace)
}
