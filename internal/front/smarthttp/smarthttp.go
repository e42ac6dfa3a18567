// Package smarthttp serves a repository by Git's smart HTTP protocol, with the
// git program. It leaves to its caller who may fetch, and what a push does.
package smarthttp

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"net/http"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/stet-content/stet/internal/base/gitcmd"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/pktline"
)

// A Service is one of the two programs that a client can ask for.
type Service string

// The services, by their names in URLs.
const (
	Fetch Service = "git-upload-pack"
	Push  Service = "git-receive-pack"
)

// maxFetchBytes bounds a fetch's request, which only lists objects.
const maxFetchBytes = 64 << 20

// A Server serves one bare repository. An error from one of its methods is
// still to be told to the client, unless the reply has begun.
type Server struct {
	Dir       string
	PushLimit int64
}

// Advertise answers the request that opens a fetch or a push, with the refs.
func (s Server) Advertise(w http.ResponseWriter, r *http.Request) error {
	service := Service(r.URL.Query().Get("service"))
	if service != Fetch && service != Push {
		return problem.New(problem.Usage, "only Git's smart protocol is served here").Try("use git clone, git fetch or git push")
	}
	out := newReply(w, service, "advertisement")
	// Version 2, which only a fetch speaks, has no opening line.
	if service == Push || !slices.Contains(strings.Split(protocol(r), ":"), "version=2") {
		out.preamble = pktline.Section("# service=" + string(service))
	}
	return run(s.command(r.Context(), r, service, "--advertise-refs"), out)
}

// Fetch answers one round of a fetch.
func (s Server) Fetch(w http.ResponseWriter, r *http.Request) error {
	body, err := requestBody(w, r, Fetch)
	if err != nil {
		return err
	}
	cmd := s.command(r.Context(), r, Fetch)
	cmd.Stdin = io.LimitReader(body, maxFetchBytes)
	return run(cmd, newReply(w, Fetch, "result"))
}

func (s Server) command(ctx context.Context, r *http.Request, service Service, flags ...string) *exec.Cmd {
	// The push limit is counted here, where a refusal can name it.
	args := []string{"-c", "receive.maxInputSize=0", strings.TrimPrefix(string(service), "git-"), "--stateless-rpc"}
	cmd := gitcmd.Command(ctx, s.Dir, slices.Concat(args, flags, []string{"."})...)
	cmd.Env = append(cmd.Env, "GIT_PROTOCOL="+protocol(r))
	gitcmd.Unattended(cmd)
	cmd.WaitDelay = time.Minute // a slow client is still reading after git has ended
	return cmd
}

var protocolPattern = regexp.MustCompile(`^[\w=:.-]+$`)

// protocol returns the client's Git-Protocol header, if it is fit for git's environment.
func protocol(r *http.Request) string {
	if asked := r.Header.Get("Git-Protocol"); len(asked) <= 200 {
		return protocolPattern.FindString(asked)
	}
	return ""
}

// requestBody checks the media type too, which no form in a browser can send.
func requestBody(w http.ResponseWriter, r *http.Request, service Service) (io.Reader, error) {
	if want := "application/x-" + string(service) + "-request"; r.Header.Get("Content-Type") != want {
		return nil, problem.New(problem.Usage, "the request is not of type %s", want).Try("use git clone, git fetch or git push")
	}
	// Git may begin its answer before it has read the request. HTTP/2 allows that anyway.
	_ = http.NewResponseController(w).EnableFullDuplex()
	switch coding := r.Header.Get("Content-Encoding"); coding {
	case "", "identity":
		return r.Body, nil
	case "gzip", "x-gzip":
		body, err := gzip.NewReader(r.Body)
		if err != nil {
			return nil, problem.New(problem.Usage, "the request is not valid gzip: %v", err).Try("send it again")
		}
		return body, nil
	default:
		return nil, problem.New(problem.Usage, "a body cannot be encoded as %.20q", coding).Try("use gzip, or send it uncompressed")
	}
}

// run streams git's output to the client. If git fails on what the client sent, that is the client's error.
func run(cmd *exec.Cmd, out *reply) error {
	var stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = out, &stderr
	err := cmd.Run()
	if _, ran := err.(*exec.ExitError); ran && cmd.Stdin != nil { //nolint:errorlint // Run does not wrap it
		return problem.New(problem.Usage, "git could not answer the request: %.500s", bytes.TrimSpace(stderr.Bytes())).Try("send it again")
	}
	if err != nil {
		return fmt.Errorf("cannot run git: %w %s", err, bytes.TrimSpace(stderr.Bytes()))
	}
	_, err = out.Write(nil) // an empty answer has its media type too
	return err
}
