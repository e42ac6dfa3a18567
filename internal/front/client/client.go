// Package client sends requests to a site, wherever it is held: over its
// socket when a daemon runs, over HTTP when it is remote, and otherwise in
// this process.
package client

import (
	"cmp"
	"context"
	"log/slog"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/workspace"
)

// Options say where the command is run, and by whom.
type Options struct {
	Dir  string
	User content.User
	// Token goes to Server and to no other. In a clone, with no Server, the
	// token is the one that Git has for origin.
	Server, Token string
	Log           *slog.Logger // for the engine, when it runs in this process
}

// A Client sends requests to one site. It is not safe for concurrent use.
type Client struct {
	scope     workspace.Scope
	transport transport
}

// A transport carries requests to the engine.
type transport interface {
	// do runs the call, and fills its result.
	do(ctx context.Context, c call) error
	close() error
}

// A call is one request and the place for its result.
type call struct {
	op *api.Operation
	// request and result point to the operation's Request and Result.
	request, result any
	// run takes the place of sending, when the engine is in this process.
	run func(context.Context, workspace.Session) error
}

// Connect finds the site or the server. It takes no lock and sends nothing.
func Connect(ctx context.Context, o Options) (*Client, error) {
	o.Dir = cmp.Or(o.Dir, ".")
	o.Log = cmp.Or(o.Log, slog.New(slog.DiscardHandler))
	place, inSite := layout.Find(o.Dir)
	checkout, inClone := findClone(ctx, o.Dir, place)

	c := new(Client)
	if inClone {
		c.scope = checkout.scope
	} else if inSite {
		c.scope = scopeOf(place.Workspace, place.Dir)
	}
	var err error
	switch {
	case o.Server != "":
		c.transport, err = newRemote(ctx, o)
	case inClone:
		c.transport, err = checkout.transport(ctx, o)
	case inSite:
		c.transport = newLocal(place.Site, o)
	default:
		err = NoSite(o.Dir)
	}
	if err != nil {
		return nil, err
	}
	return c, nil
}

func scopeOf(name content.Workspace, dir content.Path) workspace.Scope {
	if name == content.Live {
		name = ""
	}
	return workspace.Scope{Workspace: name, Dir: dir}
}

// Scope returns the workspace and the folder that the command is run in.
func (c *Client) Scope() workspace.Scope { return c.scope }

// Close releases the site's lock, if this process took it. It may be called more than once.
func (c *Client) Close() error { return c.transport.close() }

// Do runs a request. A result may hold warnings even beside an error.
func Do[R any](ctx context.Context, c *Client, request workspace.Request[R]) (R, error) {
	return send(ctx, c.transport, request)
}

func send[R any](ctx context.Context, t transport, request workspace.Request[R]) (result R, err error) {
	op, err := api.OperationFor(request)
	if err != nil {
		return result, err
	}
	if err := api.CheckText(request); err != nil {
		return result, err
	}
	run := func(ctx context.Context, s workspace.Session) (err error) {
		result, err = request.Run(ctx, s)
		return err
	}
	err = t.do(ctx, call{op: op, request: op.CopyRequest(request), result: &result, run: run})
	return result, err
}
