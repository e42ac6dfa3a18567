package server

import (
	"bytes"
	"crypto/tls"
	"log/slog"
	"net"
	"strings"
	"testing"
)

// at claims an address without listening on it.
type at struct {
	net.Listener
	ip string
}

func (a at) Addr() net.Addr { return &net.TCPAddr{IP: net.ParseIP(a.ip)} }

func TestListeningBeyondLoopbackWithoutTLSIsWarnedOf(t *testing.T) {
	for ip, beyond := range map[string]bool{"127.0.0.1": false, "::1": false, "0.0.0.0": true, "::": true, "192.0.2.1": true} {
		for _, config := range []*tls.Config{nil, {}} {
			var log bytes.Buffer
			h := &host{log: slog.New(slog.NewTextHandler(&log, nil))}
			announce(h, &port{Listener: at{ip: ip}, tls: config}, nil)
			if warned := strings.Contains(log.String(), "level=WARN"); warned != (beyond && config == nil) {
				t.Errorf("%s, TLS %t: %s", ip, config != nil, &log)
			}
		}
	}
}
