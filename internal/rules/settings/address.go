package settings

import (
	"cmp"
	"net"
	"net/netip"
	"net/url"
	"strings"

	"github.com/stet-content/stet/internal/rules/strict"
)

// LocalURL returns where the server is reached from its own machine.
func (s Settings) LocalURL() string {
	host, port, _ := net.SplitHostPort(s.Listen)
	if host == "" || net.ParseIP(host).IsUnspecified() {
		host = "127.0.0.1"
	}
	if s.TLS.Cert != "" {
		return "https://" + net.JoinHostPort(host, port)
	}
	return "http://" + net.JoinHostPort(host, port)
}

// PublicURL returns the address that links for people start with.
func (s Settings) PublicURL() string { return cmp.Or(s.URL, s.LocalURL()) }

// IsLoopback reports whether a host is this machine, so that what is sent to it needs no TLS.
func IsLoopback(host string) bool {
	address, err := netip.ParseAddr(host)
	if err != nil {
		return host == "localhost"
	}
	return address.IsLoopback()
}

func readPublicURL(n strict.Node) string {
	text, ok := n.Text()
	if !ok {
		return ""
	}
	address, err := url.Parse(text)
	if err != nil || !isWebURL(text) {
		n.Fault("write it in full, as in https://stet.example.org", "this is not an http or https URL")
		return ""
	}
	if !isOrigin(address) || address.User != nil {
		n.Fault("serve Stet at the root of its host, as in https://stet.example.org", "the URL has more than a host and a port")
	}
	return address.Scheme + "://" + strings.ToLower(address.Host)
}

// isOrigin reports whether a URL has a host, and nothing after it.
func isOrigin(address *url.URL) bool {
	hasPath := address.Path != "" && address.Path != "/"
	return address.Hostname() != "" && !hasPath && address.RawQuery == "" && address.Fragment == ""
}
