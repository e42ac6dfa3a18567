package server

import (
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/auth"
	"github.com/stet-content/stet/internal/front/review"
	"github.com/stet-content/stet/internal/store/layout"
)

// Header values that are set on every reply, made once.
var (
	noSniff    = []string{"nosniff"}
	noStore    = []string{"no-store"}
	revalidate = []string{"private, no-cache"}
)

const jsonType = "application/json"

// An exchange is one request, its caller and its reply.
type exchange struct {
	http.ResponseWriter
	request *http.Request
	auth    *auth.Authenticator
	caller  auth.Caller
	client  clientKind
	status  int         // zero until the reply has begun
	err     error       // what the request was refused with, for the log
	tagged  taggedReply // the record that was sent, if any, for the cache
}

func (x *exchange) WriteHeader(status int) {
	if status >= http.StatusOK { // a 102 with progress does not begin the reply
		x.status = status
	}
	x.ResponseWriter.WriteHeader(status)
}

func (x *exchange) Write(data []byte) (int, error) {
	if x.status == 0 {
		x.status = http.StatusOK
	}
	// Each piece has its own deadline, so a slow reader is served and a stalled one is not.
	const piece = 256 << 10
	written := 0
	for {
		_ = http.NewResponseController(x.ResponseWriter).SetWriteDeadline(time.Now().Add(stallTimeout))
		n, err := x.ResponseWriter.Write(data[written:min(written+piece, len(data))])
		written += n
		if err != nil || written == len(data) {
			return written, err
		}
	}
}

// Unwrap lets an http.ResponseController flush a stream.
func (x *exchange) Unwrap() http.ResponseWriter { return x.ResponseWriter }

// reply sends a result and its problems, with the status of their kind.
func (x *exchange) reply(result any, err error) { x.replyAs(api.Status(err), result, err) }

// refuse sends a problem that has a more exact status than its kind's.
func (x *exchange) refuse(status int, err error) { x.replyAs(status, nil, err) }

func (x *exchange) replyAs(status int, result any, err error) {
	x.err = err
	// The cause of a fault may name files and records, so only users are told it.
	// A move names none, and leaves the server unable to tell who is a user.
	isPrivate := status == http.StatusInternalServerError && !slices.Contains(problem.From(err), layout.Moved())
	if isPrivate && x.caller.Access < api.Users {
		result, err = nil, problem.New(problem.Failed, "the server could not answer").Try("its log says why")
	}
	if status == http.StatusUnauthorized {
		x.Header().Set("WWW-Authenticate", x.client.challenge())
	}
	switch x.client {
	case browserClient:
		review.Refuse(x.visit(), status, err)
	case gitClient:
		x.refuseGit(status, err)
	case apiClient:
		x.sendJSON(status, result, err)
	}
}

// challenge goes with a 401. Git asks for a password only after a Basic challenge.
func (k clientKind) challenge() string {
	if k == gitClient {
		return `Basic realm="stet"`
	}
	return `Bearer realm="stet"`
}

func (x *exchange) sendJSON(status int, result any, err error) {
	data, fault := api.Encode(result, err)
	if fault != nil {
		x.reply(nil, fault)
		return
	}
	x.send(status, jsonType, append(data, '\n'))
}

func (x *exchange) askForToken() {
	x.refuse(http.StatusUnauthorized, problem.New(problem.Denied, "this needs a token").
		Try("set STET_TOKEN, or send the header Authorization: Bearer TOKEN; an admin makes one with: %s", auth.CreateToken))
}

func (x *exchange) send(status int, mediaType string, body []byte) {
	x.Header()["Content-Type"] = []string{mediaType}
	x.Header()["Content-Length"] = []string{strconv.Itoa(len(body))}
	x.WriteHeader(status)
	_, _ = x.Write(body) // a caller who has gone cannot be told
}
