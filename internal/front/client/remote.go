package client

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/stet-content/stet/internal/base/problem"
)

const repoPath = "/repo.git"

// remote reaches a server over TCP.
type remote struct {
	endpoint
	signInHint string // how to give a token, for when none was found
}

// newRemote returns the transport to o.Server. Without a token of its own it asks Git for one.
func newRemote(ctx context.Context, o Options) (*remote, error) {
	server, err := parseServer(o.Server)
	if err != nil {
		return nil, err
	}
	inURL, _ := server.User.Password()
	token := strings.TrimSpace(cmp.Or(o.Token, inURL))
	if token == "" {
		token = storedToken(ctx, o.Dir, server)
	}
	if strings.ContainsFunc(token, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return nil, problem.New(problem.Denied, "the token is not valid: it has a space or an unusual character in it").
			Try("give exactly what stet token create printed")
	}
	tcp := &http.Transport{
		Proxy:                 http.ProxyFromEnvironment,
		DialContext:           (&net.Dialer{Timeout: 15 * time.Second}).DialContext,
		TLSHandshakeTimeout:   15 * time.Second,
		ExpectContinueTimeout: 5 * time.Second,
		// Commands seldom ask twice, and a kept connection that the server has
		// just dropped would leave a write in doubt.
		DisableKeepAlives: true,
	}
	if tcp.TLSClientConfig, err = trustAsGitDoes(ctx, o.Dir, server); err != nil {
		return nil, err
	}
	server.User = nil
	return &remote{endpoint: endpoint{base: server.String(), user: o.User, token: token, client: tcp}}, nil
}

// parseServer takes a server's URL or its repository's. It never repeats the
// text, which may hold a password.
func parseServer(text string) (*url.URL, error) {
	server, err := url.Parse(strings.TrimSpace(text))
	if err != nil || server.Host == "" || !slices.Contains([]string{"http", "https"}, server.Scheme) {
		return nil, problem.New(problem.Usage, "the server is not an http or https URL").
			Try("write it in full, as in --server http://127.0.0.1:7420")
	}
	path := strings.TrimSuffix(strings.TrimRight(server.Path, "/"), repoPath)
	return &url.URL{Scheme: server.Scheme, User: server.User, Host: server.Host, Path: path}, nil
}

func (r *remote) do(ctx context.Context, c call) error {
	status, err := r.send(ctx, c)
	if status == http.StatusUnauthorized && r.token == "" && r.signInHint != "" {
		return problem.New(problem.Denied, "this needs a token, and Git has none for %s", r.base).Try("%s", r.signInHint)
	}
	if _, ok := errors.AsType[unsentError](err); !ok {
		return err
	}
	fault := problem.New(problem.Failed, "cannot reach %s: %v", r.base, err)
	if _, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return fault.Try("if its certificate is your own, trust it with: git config --global http.%s.sslCAInfo FILE", problem.Shell(r.base))
	}
	return fault.Try("check the URL, and that stet serve is running there")
}

func (r *remote) close() error { return nil }
