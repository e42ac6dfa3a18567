package settings

import (
	"cmp"
	"net"
	"net/mail"
	"net/url"

	"github.com/stet-content/stet/internal/rules/strict"
)

// Mail is the SMTP server that people are told of reviews through.
type Mail struct {
	Host, Port string
	// ImplicitTLS is set for smtps://, which has TLS from the start instead of STARTTLS.
	ImplicitTLS    bool
	User, Password string
	// CA is a PEM file of the certificates to trust, or "" for the system's.
	CA   string
	From mail.Address
}

// URL returns the server's address, without credentials.
func (m Mail) URL() string {
	if m.ImplicitTLS {
		return "smtps://" + net.JoinHostPort(m.Host, m.Port)
	}
	return "smtp://" + net.JoinHostPort(m.Host, m.Port)
}

var defaultMailPorts = map[string]string{"smtp": "587", "smtps": "465"}

// readMail never quotes the URL, which may hold a password.
func readMail(n strict.Node, dir string) *Mail {
	if !n.Present() || !n.Only("url", "from", "user", "password", "ca") {
		return nil
	}
	m := readMailURL(n.Get("url").Required("smtp://mail.example.org:587"))
	if user, given := n.Get("user").Text(); given {
		m.User = user
	}
	if password, given := n.Get("password").Text(); given {
		m.Password = password
	}
	if m.Password != "" && m.User == "" {
		n.Fault("add user: NAME", "there is a password, but no user")
	}
	if n.Get("ca").Present() {
		m.CA = readPEMName(n.Get("ca"), dir)
	}
	m.From = readSender(n.Get("from").Required("stet@example.org"))
	return &m
}

func readMailURL(n strict.Node) Mail {
	text, ok := n.Text()
	if !ok {
		return Mail{}
	}
	address, err := url.Parse(text)
	if err != nil || defaultMailPorts[address.Scheme] == "" || !isOrigin(address) {
		n.Fault("write smtp://HOST:PORT or smtps://HOST:PORT; a login can go under user and password", "this is not the URL of a mail server")
		return Mail{}
	}
	password, _ := address.User.Password()
	return Mail{
		Host:        address.Hostname(),
		Port:        cmp.Or(address.Port(), defaultMailPorts[address.Scheme]),
		ImplicitTLS: address.Scheme == "smtps",
		User:        address.User.Username(),
		Password:    password,
	}
}

func readSender(n strict.Node) mail.Address {
	text, ok := n.Text()
	if !ok {
		return mail.Address{}
	}
	address, err := mail.ParseAddress(text)
	if err != nil {
		n.Fault("write one address, as in stet@example.org or Stet <stet@example.org>", "%q is not a mail address", text)
		return mail.Address{}
	}
	return *address
}
