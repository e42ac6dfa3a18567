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

// An endpoint posts requests to a server. It follows no redirect, which could take
// the token elsewhere, and never sends a request twice.
type endpoint struct {
	base       string
	user       content.User
	token      string
	client     *http.Transport
	overSocket bool
}

// An unsentError is for a request that certainly did not run, and so may be tried elsewhere.
type unsentError struct{ error }

func (u unsentError) Unwrap() error { return u.error }

// A trackedBody knows whether any of it has been sent.
type trackedBody struct {
	data    *bytes.Reader
	started atomic.Bool
}

func (b *trackedBody) Read(p []byte) (int, error) {
	b.started.Store(true)
	return b.data.Read(p)
}

// send posts a call and fills its result. It returns the HTTP status too, or zero if there was no answer.
func (e *endpoint) send(ctx context.Context, c call) (int, error) {
	data, err := c.op.EncodeRequest(c.request)
	if err != nil {
		return 0, err
	}
	sent := &trackedBody{data: bytes.NewReader(data)}
	request, err := e.newRequest(ctx, c.op, sent)
	if err != nil {
		return 0, err
	}
	response, err := e.client.RoundTrip(request)
	if err == nil {
		defer response.Body.Close()
		data, err = io.ReadAll(response.Body)
	}
	switch {
	case err != nil && ctx.Err() == nil && !sent.started.Load():
		return 0, unsentError{err}
	case err != nil:
		return 0, noAnswer(ctx, c.op, sent, err)
	case e.overSocket && response.StatusCode == http.StatusServiceUnavailable && !sent.started.Load():
		// The process that has the site is stopping, and never asked for the body.
		return 0, unsentError{errors.New(response.Status)}
	}
	if err = api.Decode(data, c.result); errors.Is(err, api.ErrNotAReply) {
		err = e.foreignAnswer(c.op, response)
	}
	return response.StatusCode, err
}

func (e *endpoint) newRequest(ctx context.Context, op *api.Operation, sent *trackedBody) (*http.Request, error) {
	if e.overSocket {
		ctx = watchProgress(ctx)
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, e.base+op.Path(), sent)
	if err != nil {
		return nil, err
	}
	request.ContentLength = sent.data.Size()
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("User-Agent", "stet/"+api.Version())
	if e.user != "" {
		request.Header.Set(api.UserHeader, url.PathEscape(string(e.user)))
	}
	if e.token != "" {
		request.Header.Set("Authorization", "Bearer "+e.token)
	}
	if e.overSocket {
		request.Header.Set(api.ProgressHeader, "wanted")
		inhook.Send(request.Header)
	}
	// The body waits until the server asks for it. So a server that is just
	// stopping has certainly not run the request, and a large body is refused before it travels.
	if e.overSocket || request.ContentLength > 64<<10 {
		request.Header.Set("Expect", "100-continue")
	}
	return request, nil
}

// watchProgress passes the reports in the server's 102 replies on to ctx.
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

const unknownOutcomeHint = "it may or may not have been done: look with stet status before you repeat it"

// noAnswer is the error for a request that got no whole answer.
func noAnswer(ctx context.Context, op *api.Operation, sent *trackedBody, err error) error {
	switch {
	case op.Writes && sent.started.Load():
		return problem.New(problem.Failed, "the server did not answer the request to %s: %v", op.Name, err).Try(unknownOutcomeHint)
	case ctx.Err() != nil:
		return ctx.Err()
	}
	return problem.New(problem.Failed, "the server did not answer: %v", err).Try("try again")
}

// foreignAnswer is the error for an answer from something else, such as a proxy.
func (e *endpoint) foreignAnswer(op *api.Operation, response *http.Response) error {
	status := response.StatusCode
	fault := problem.New(problem.Failed, "%s answered %d %s, and not as stet does", e.base, status, http.StatusText(status))
	if to, err := response.Location(); err == nil {
		return fault.Try("it points to %s://%s; if that is the server, name it with --server", to.Scheme, to.Host)
	}
	if op.Writes && status >= http.StatusInternalServerError {
		return fault.Try(unknownOutcomeHint)
	}
	return fault.Try("check that this is the URL that stet serve printed, with http or https as it had")
}
