package server

import (
	"crypto/tls"
	"errors"
	"io/fs"
	"net"
	"net/http"
	"strconv"
	"syscall"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/settings"
)

// A port is where the daemon is reached over TCP.
type port struct {
	net.Listener
	address string      // the host as it was given, and the real port number
	tls     *tls.Config // nil for plain HTTP
}

func listen(s settings.Settings) (*port, error) {
	name, number, err := net.SplitHostPort(s.Listen)
	if err == nil {
		_, err = strconv.ParseUint(number, 10, 16)
	}
	if err != nil {
		return nil, problem.New(problem.Usage, "%q is not an address to listen on", s.Listen).
			Try("write a host and a port up to 65535, as in --listen 127.0.0.1:7420")
	}
	p := new(port)
	if s.TLS.Cert != "" {
		pair, err := tls.LoadX509KeyPair(s.TLS.Cert, s.TLS.Key)
		if err != nil {
			return nil, problem.New(problem.Invalid, "cannot load the certificate and key: %v", err).At("server.yaml").In("tls", 0).
				Try("name a PEM certificate and its unencrypted key, or remove tls to serve plain HTTP")
		}
		p.tls = &tls.Config{Certificates: []tls.Certificate{pair}, MinVersion: tls.VersionTLS12}
	}
	if p.Listener, err = net.Listen("tcp", s.Listen); err != nil {
		return nil, cannotListen(s.Listen, err)
	}
	p.address = net.JoinHostPort(name, strconv.Itoa(p.Addr().(*net.TCPAddr).Port))
	return p, nil
}

func cannotListen(address string, err error) error {
	another := problem.Hintf("choose another, as in: %s", problem.Stet("serve", "--listen", "127.0.0.1:0"))
	switch {
	case errors.Is(err, syscall.EADDRINUSE):
		return problem.New(problem.Failed, "cannot listen on %s: the port is already in use", address).
			Try("stop the program that has it, or %s", another)
	case errors.Is(err, fs.ErrPermission):
		return problem.New(problem.Failed, "cannot listen on %s: this user may not use that port", address).Try("%s", another)
	}
	return problem.New(problem.Failed, "cannot listen on %s: %v", address, errors.Unwrap(err)).Try("check the address, or %s", another)
}

// exposed reports whether secrets would cross a network unencrypted.
func (p *port) exposed() bool { return p.tls == nil && !p.Addr().(*net.TCPAddr).IP.IsLoopback() }

func (p *port) serve(server *http.Server) (err error) {
	server.TLSConfig = p.tls
	if p.tls != nil {
		err = server.ServeTLS(p, "", "")
	} else {
		err = server.Serve(p)
	}
	if isClosed(err) {
		return nil
	}
	return err
}
