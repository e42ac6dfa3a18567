package server

import (
	"errors"
	"io"
	"net/http"
	"os"
	"time"

	"github.com/stet-content/stet/internal/base/bounded"
	"github.com/stet-content/stet/internal/base/problem"
)

// stallTimeout is how long a body may go without moving, in either direction.
const stallTimeout = 30 * time.Second

// limitStalls ends a request whose body stops coming, whether a handler is
// reading it or net/http is discarding it.
func limitStalls(x *exchange) {
	if x.request.ContentLength == 0 {
		return
	}
	body := watchedBody{x.request.Body, http.NewResponseController(x.ResponseWriter)}
	_ = body.conn.SetReadDeadline(time.Now().Add(stallTimeout))
	x.request = x.request.WithContext(x.request.Context()) // a copy: net/http looks at the original's body
	x.request.Body = body
}

type watchedBody struct {
	io.ReadCloser
	conn *http.ResponseController
}

func (b watchedBody) Read(p []byte) (int, error) {
	_ = b.conn.SetReadDeadline(time.Now().Add(stallTimeout))
	n, err := b.ReadCloser.Read(p)
	if err == io.EOF {
		// The work that follows may take any time.
		_ = b.conn.SetReadDeadline(time.Time{})
	}
	return n, err
}

// A limit is the most bytes that a body may have.
type limit struct {
	bytes int64
	name  string // under limits in server.yaml; "" if it cannot be raised
}

func (l limit) refusal() error {
	if l.name == "" {
		return problem.New(problem.Invalid, "the request is over the limit of %d bytes", l.bytes).Try("ask for less at a time")
	}
	return problem.New(problem.Invalid, "the request is over the %s limit, which allows it %d bytes", l.name, l.bytes).
		Try("make it smaller, or have the operator raise limits.%s in server.yaml", l.name)
}

// readBody returns a whole body, or answers the request and returns false.
func readBody(x *exchange, l limit) ([]byte, bool) {
	if x.request.ContentLength > l.bytes {
		x.refuse(http.StatusRequestEntityTooLarge, l.refusal())
		return nil, false
	}
	if coding := x.request.Header.Get("Content-Encoding"); coding != "" && coding != "identity" {
		x.reply(nil, problem.New(problem.Usage, "a body cannot be encoded as %.20q", coding).Try("send it uncompressed"))
		return nil, false
	}
	// A part of a file must not be stored as the whole of it (RFC 9110, 14.5).
	if _, partial := x.request.Header["Content-Range"]; partial {
		x.reply(nil, problem.New(problem.Usage, "a body cannot be sent in parts").Try("send all of it, without Content-Range"))
		return nil, false
	}
	data, err := bounded.ReadAll(x.request.Body, l.bytes)
	switch {
	case errors.Is(err, os.ErrDeadlineExceeded):
		x.refuse(http.StatusRequestTimeout, problem.New(problem.Failed, "the request stalled for %s", stallTimeout).Try("send it again"))
	case errors.Is(err, bounded.ErrTooLong):
		x.refuse(http.StatusRequestEntityTooLarge, l.refusal())
	case err != nil:
		x.reply(nil, problem.New(problem.Usage, "the request was cut short: %v", err).Try("send it again"))
	default:
		return data, true
	}
	return nil, false
}
