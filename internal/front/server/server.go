// Package server is the daemon. It holds one site and answers for it on the
// site's socket and over TCP.
package server

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/stet-content/stet/internal/engine/daemon"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/auth"
	"github.com/stet-content/stet/internal/front/review"
	"github.com/stet-content/stet/internal/rules/settings"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/internal/store/token"
	"github.com/stet-content/stet/workspace"
)

// Options say what to serve and where.
type Options struct {
	Site   layout.Site
	Listen string // "" means server.yaml's
	// Follower is nil unless the site is a replica.
	Follower Follower
	Log      *slog.Logger
	// Ready is called once, when requests are being answered. The second
	// URL signs one browser in to the review page, as the policy's first admin.
	Ready func(url, signInURL string)
}

// A Follower keeps a replica up to date with its primary.
type Follower interface {
	// Follow runs until ctx ends.
	Follow(ctx context.Context, site *workspace.Site, tokens *token.Store)
	Health() workspace.CopyHealth
}

// A host is the open site, and all else that the handlers share.
type host struct {
	site     *workspace.Site
	dir      layout.Site
	tokens   *token.Store
	browsers *auth.Browsers // nil in a command that is not the daemon
	settings settings.Settings
	log      *slog.Logger
	follower Follower
	url      string // "" in a command that is not the daemon
	// stopping is closed when the server begins to stop. A reply that would
	// otherwise go on for ever must end then.
	stopping <-chan struct{}
}

// Run serves a site until ctx ends, and then lets the requests in flight finish.
func Run(ctx context.Context, o Options) error {
	log := cmp.Or(o.Log, slog.New(slog.DiscardHandler))
	config, err := settings.Load(o.Site.Settings())
	if err != nil {
		return err
	}
	config.Listen = cmp.Or(o.Listen, config.Listen)

	// All that can be refused comes before the site is opened, which may change it.
	if err := refuseSecondDaemon(ctx, o.Site); err != nil {
		return err
	}
	tcp, err := listen(config)
	if err != nil {
		return err
	}
	defer tcp.Close()
	config.Listen = tcp.address
	site, err := openSite(ctx, o.Site, log)
	if err != nil {
		if ctx.Err() != nil {
			return nil // told to stop while waiting for the lock
		}
		return err
	}
	h := &host{site: site, dir: layout.Site(site.Dir()), tokens: token.Of(site.Dir()), settings: config, log: log, follower: o.Follower, url: config.LocalURL()}
	h.browsers = auth.NewBrowsers(site.Dir(), config)
	err = serve(ctx, h, tcp, o.Ready)
	return errors.Join(err, site.Close())
}

// serve starts the socket, the background work and the TCP server, in that order, and stops them in reverse.
func serve(ctx context.Context, h *host, tcp *port, ready func(url, signInURL string)) error {
	// A damaged token file stops the start, rather than failing every request.
	if err := h.tokens.Load(); err != nil {
		return err
	}
	group, running := errgroup.WithContext(ctx)
	h.stopping = running.Done()
	router := newRouter(h)
	local, err := openSocket(h, router)
	if err != nil {
		return err
	}
	remote := httpServer(h, router)

	// Background work outlives the requests, which may be waiting on it.
	background, stopBackground := context.WithCancel(context.WithoutCancel(ctx))
	defer stopBackground()
	started, ended := make(chan struct{}), make(chan struct{})
	group.Go(func() error {
		defer close(ended)
		err := h.site.Run(daemon.WithAddress(background, h.settings.PublicURL()), func() { close(started) })
		if background.Err() == nil {
			return cmp.Or(err, errors.New("background work ended by itself"))
		}
		return nil
	})
	select {
	case <-started:
		group.Go(func() error { return tcp.serve(remote) })
		group.Go(func() error {
			freeMemoryWhenIdle(running)
			return nil
		})
		if h.follower != nil {
			group.Go(func() error {
				h.follower.Follow(running, h.site, h.tokens)
				return nil
			})
		}
		announce(h, tcp, ready)
	case <-running.Done():
	}

	<-running.Done()
	h.log.Info("stopping")
	grace, cancel := context.WithTimeout(context.Background(), gracePeriod(h))
	defer cancel()
	shutDown(grace, remote)
	local.drain(grace)
	stopBackground()
	<-ended
	local.shutDown(grace) // last, as any hook until now may have called stet
	return group.Wait()
}

func announce(h *host, tcp *port, ready func(url, signInURL string)) {
	if tcp.exposed() {
		h.log.Warn("listening beyond this machine without TLS: tokens and content travel in the clear",
			"address", tcp.address, "hint", "set tls in server.yaml, or listen on 127.0.0.1 behind a proxy")
	}
	h.log.Info("serving", "url", h.url, "site", string(h.dir), "version", api.Version())
	if ready != nil {
		ready(h.url, h.url+review.SignInLink(h.browsers.NewOperatorLink()))
	}
}

// gracePeriod is long enough for a publish whose three hooks all use their time.
func gracePeriod(h *host) time.Duration { return 3*h.settings.HookTimeout + 30*time.Second }

// httpServer sets no limit on a whole request or reply, which may be large or
// a stream. Bodies have limits on stalling instead.
func httpServer(h *host, handler http.Handler) *http.Server {
	return &http.Server{
		Handler:           handler,
		ReadHeaderTimeout: 10 * time.Second,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    64 << 10,
		ErrorLog:          slog.NewLogLogger(h.log.Handler(), slog.LevelDebug),
	}
}

// shutDown waits for the requests in flight until grace ends, and then cuts them off.
func shutDown(grace context.Context, server *http.Server) {
	if server.Shutdown(grace) != nil {
		server.Close()
	}
}

func isClosed(err error) bool {
	return errors.Is(err, http.ErrServerClosed) || errors.Is(err, net.ErrClosed)
}
