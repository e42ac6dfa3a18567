package client

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptrace"
	"net/textproto"
	"net/url"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/inhook"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/base/progress"
	"github.com/stet-content/stet/internal/front/api"
)

// A wire posts requests to a server. It follows no redirect, which could take
// the token elsewhere, and never sends a request twice.
type wire struct {
	base      string
	user      content.User
	token     string
	transport *http.Transport
	nearby    bool // over the socket
}

// unsent is the error for a request that certainly did not run.
type unsent struct{ error }

func (u unsent) Unwrap() error { return u.error }

// A body knows whether any of it has left.
type body struct {
	data    *bytes.Reader
	touched atomic.Bool
}

func (b *body) Read(p []byte) (int, error) {
	b.touched.Store(true)
	return b.data.Read(p)
}

// send returns the HTTP status too, or zero if there was no answer.
func (w *wire) send(ctx context.Context, c call) (int, error) {
	data, err := api.EncodeRequest(c.request)
	if err != nil {
		return 0, err
	}
	sent := &body{data: bytes.NewReader(data)}
	request, err := w.newRequest(ctx, c.op, sent)
	if err != nil {
		return 0, err
	}
	response, err := w.transport.RoundTrip(request)
	if err == nil {
		defer response.Body.Close()
		data, err = io.ReadAll(response.Body)
	}
	switch {
	case err != nil && ctx.Err() == nil && !sent.touched.Load():
		return 0, unsent{err}
	case err != nil:
		return 0, lost(ctx, c.op, sent, err)
	case w.nearby && response.StatusCode == http.StatusServiceUnavailable && !sent.touched.Load():
		return 0, unsent{errors.New(response.Status)}
	}
	if err = api.Decode(data, c.result); errors.Is(err, api.ErrNotAReply) {
		err = w.stranger(c.op, response)
	}
	return response.StatusCode, err
}

func (w *wire) newRequest(ctx context.Context, op *api.Operation, sent *body) (*http.Request, error) {
	if w.nearby {
		ctx = watchProgress(ctx)
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, w.base+op.Path(), sent)
	if err != nil {
		return nil, err
	}
	request.ContentLength = sent.data.Size()
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("User-Agent", "stet/"+api.Version())
	if w.user != "" {
		request.Header.Set(api.UserHeader, url.PathEscape(string(w.user)))
	}
	if w.token != "" {
		request.Header.Set("Authorization", "Bearer "+w.token)
	}
	if w.nearby {
		request.Header.Set(api.ProgressHeader, "wanted")
		inhook.Send(request.Header)
	}
	// The body waits until the server asks for it. So a holder that is just
	// stopping leaves no doubt, and a large body is refused before it travels.
	if w.nearby || request.ContentLength > 64<<10 {
		request.Header.Set("Expect", "100-continue")
	}
	return request, nil
}

func watchProgress(ctx context.Context) context.Context {
	return httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{
		Got1xxResponse: func(_ int, header textproto.MIMEHeader) error {
			if words := strings.SplitN(header.Get(api.ProgressHeader), " ", 3); len(words) == 3 {
				done, _ := strconv.Atoi(words[0])
				total, _ := strconv.Atoi(words[1])
				progress.Report(ctx, words[2], done, total)
			}
			return nil
		},
	})
}

const inDoubt = "it may or may not have been done: look with stet status before you repeat it"

// lost is the error for a request that got no whole answer.
func lost(ctx context.Context, op *api.Operation, sent *body, err error) error {
	switch {
	case op.Writes && sent.touched.Load():
		return problem.New(problem.Failed, "the server did not answer the request to %s: %v", op.Name, err).Try(inDoubt)
	case ctx.Err() != nil:
		return ctx.Err()
	}
	return problem.New(problem.Failed, "the server did not answer: %v", err).Try("try again")
}

// stranger is the error for an answer from something else, such as a proxy.
func (w *wire) stranger(op *api.Operation, response *http.Response) error {
	status := response.StatusCode
	fault := problem.New(problem.Failed, "%s answered %d %s, and not as stet does", w.base, status, http.StatusText(status))
	if to, err := response.Location(); err == nil {
		return fault.Try("it points to %s://%s; if that is the server, name it with --server", to.Scheme, to.Host)
	}
	if op.Writes && status >= http.StatusInternalServerError {
		return fault.Try(inDoubt)
	}
	return fault.Try("check that this is the URL that stet serve printed, with http or https as it had")
}
