package settings

import (
	"net/url"

	"github.com/stet-content/stet/internal/rules/strict"
)

// OIDC is the OpenID Connect provider that people can sign in through.
type OIDC struct {
	Issuer   string
	ClientID string
	// ClientSecret is "" for a public client.
	ClientSecret string
}

func readOIDC(n strict.Node) *OIDC {
	if !n.Present() || !n.Only("issuer", "client_id", "client_secret") {
		return nil
	}
	provider := OIDC{Issuer: readIssuer(n.Get("issuer").Required("https://login.example.org"))}
	provider.ClientID, _ = n.Get("client_id").Required("stet").Text()
	provider.ClientSecret, _ = n.Get("client_secret").Text()
	return &provider
}

func readIssuer(n strict.Node) string {
	text := readWebURL(n)
	address, err := url.Parse(text)
	if err == nil && address.Scheme == "http" && !IsLoopback(address.Hostname()) {
		n.Fault("use the provider's https address", "without TLS, anyone on the way to the provider could sign in as any user")
	}
	return text
}
