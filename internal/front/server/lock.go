package server

import (
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"os"
	"time"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/socket"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/workspace"
)

const holderPath = "/holder"

// A holder is the process that has a site's lock.
type holder struct {
	PID int    `json:"pid"`
	URL string `json:"url"` // "" unless it is a daemon that means to stay
}

// openSite takes the site's lock. It waits for a command that has it, but refuses if a daemon does.
func openSite(ctx context.Context, dir layout.Site, log *slog.Logger) (*workspace.Site, error) {
	const pause = 20 * time.Millisecond
	for waited := time.Duration(0); ; waited += pause {
		site, err := workspace.Open(ctx, string(dir), workspace.Options{Log: log, NoWait: true})
		if !errors.Is(err, workspace.ErrLocked) {
			return site, err
		}
		if err := refuseSecondDaemon(ctx, dir); err != nil {
			return nil, err
		}
		if waited == time.Second {
			log.Info("waiting for another process to let go of the site")
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(pause):
		}
	}
}

func refuseSecondDaemon(ctx context.Context, site layout.Site) error {
	if other := askHolder(ctx, site); other.URL != "" {
		return problem.New(problem.Failed, "this site is already being served at %s, by process %d", other.URL, other.PID).
			Try("use that server, or stop it first: kill %d", other.PID)
	}
	return nil
}

// askHolder returns the zero holder if nothing answers on the site's socket.
func askHolder(ctx context.Context, site layout.Site) (other holder) {
	if !socket.Exists(site) {
		return other
	}
	client := http.Client{Timeout: 2 * time.Second, Transport: &http.Transport{
		DisableKeepAlives: true,
		DialContext:       func(context.Context, string, string) (net.Conn, error) { return socket.Dial(ctx, site) },
	}}
	if response, err := client.Get("http://stet" + holderPath); err == nil {
		defer response.Body.Close()
		_ = json.NewDecoder(response.Body).Decode(&other)
	}
	return other
}

// serveHolder tells another process on this machine who has the lock.
func serveHolder(h *host) handler {
	return func(x *exchange) {
		me := holder{PID: os.Getpid(), URL: h.url}
		select {
		case <-h.stopping:
			me.URL = "" // so the next daemon waits for the lock
		default:
		}
		x.reply(me, nil)
	}
}
