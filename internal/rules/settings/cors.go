package settings

import (
	"net/url"
	"strings"
	"unicode"

	"github.com/stet-content/stet/internal/rules/strict"
)

// AnyOrigin in Settings.CORS lets every site's pages read.
const AnyOrigin = "*"

func readOrigins(n strict.Node) []string {
	var origins []string
	for _, item := range n.Items() {
		if text, ok := item.Text(); ok {
			origins = append(origins, readOrigin(item, text))
		}
	}
	return origins
}

// readOrigin returns an origin as browsers spell it, since it is compared with what they send.
func readOrigin(n strict.Node, text string) string {
	if text == AnyOrigin {
		return text
	}
	address, err := url.Parse(strings.ToLower(text))
	switch {
	case err != nil || address.Scheme == "" || !isOrigin(address) || address.User != nil:
		n.Fault("write a scheme, a host and any port, as in https://www.example.org", "%q is not an origin", text)
		return ""
	case strings.Contains(text, "*"):
		n.Fault(`list each origin, or write "*" for all`, "%q is a pattern, and must be an origin", text)
	case strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }):
		n.Fault("write the host in its xn-- form, as browsers send it", "%q is not ASCII", text)
	}
	defaultPort := map[string]string{"http": ":80", "https": ":443"}[address.Scheme]
	return address.Scheme + "://" + strings.TrimSuffix(address.Host, defaultPort)
}
