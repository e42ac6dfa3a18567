package mail

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/smtp"
	"net/textproto"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/stet-content/stet/internal/rules/settings"
)

// timeout is for the whole of one mail, from connecting to the server's last word.
const timeout = time.Minute

// A refusal is the server's answer to one mail. It says nothing of the mails to other people.
type refusal struct{ reply *textproto.Error }

func (r refusal) Error() string { return "the server answered " + r.reply.Error() }

// isFinal reports whether trying again is of no use. A refusal to relay is not
// final whatever its code, as the operator can mend it by setting a login.
func (r refusal) isFinal() bool {
	const needsLogin = 530
	isAboutPolicy := r.reply.Code == needsLogin || strings.HasPrefix(r.reply.Msg, "5.7.")
	return r.reply.Code >= 500 && !isAboutPolicy
}

// send makes one attempt, on a connection of its own. host is the name that Stet greets the server with.
func send(ctx context.Context, server settings.Mail, host string, m message) error {
	tlsConfig, err := tlsConfigFor(server)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	conn, err := new(net.Dialer).DialContext(ctx, "tcp", net.JoinHostPort(server.Host, server.Port))
	if err != nil {
		return err
	}
	defer conn.Close()
	// When the daemon stops, a mail that is almost sent may finish. Cutting it off could send it twice.
	stop := context.AfterFunc(ctx, func() { _ = conn.SetDeadline(time.Now().Add(time.Second)) })
	defer stop()

	stream := conn
	if server.ImplicitTLS {
		stream = tls.Client(conn, tlsConfig)
	}
	client, err := smtp.NewClient(stream, server.Host)
	if err != nil {
		return fmt.Errorf("the server did not greet: %w", err)
	}
	if err := client.Hello(host); err != nil {
		return err
	}
	if offered, _ := client.Extension("STARTTLS"); offered && !server.ImplicitTLS {
		if err := client.StartTLS(tlsConfig); err != nil {
			return fmt.Errorf("cannot start TLS: %w", err)
		}
	}
	if err := logIn(client, server); err != nil {
		return fmt.Errorf("cannot log in: %w", err)
	}
	if err := client.Mail(m.from.Address); err != nil {
		return fmt.Errorf("the server does not take mail from %s: %w", m.from.Address, err)
	}
	err = transfer(client, m)
	if reply, answered := errors.AsType[*textproto.Error](err); answered {
		err = refusal{reply}
	}
	_ = client.Quit() // the outcome is known already
	return err
}

func transfer(client *smtp.Client, m message) error {
	if err := client.Rcpt(m.to.Address); err != nil {
		return err
	}
	data, err := client.Data()
	if err != nil {
		return err
	}
	if _, err := data.Write(m.encode()); err != nil {
		return err
	}
	return data.Close()
}

func tlsConfigFor(server settings.Mail) (*tls.Config, error) {
	config := &tls.Config{ServerName: server.Host, MinVersion: tls.VersionTLS12}
	if server.CA == "" {
		return config, nil
	}
	certificates, err := os.ReadFile(server.CA)
	if err != nil {
		return nil, err
	}
	config.RootCAs = x509.NewCertPool()
	if !config.RootCAs.AppendCertsFromPEM(certificates) {
		return nil, fmt.Errorf("%s holds no PEM certificate", server.CA)
	}
	return config, nil
}

func logIn(client *smtp.Client, server settings.Mail) error {
	if server.User == "" {
		return nil
	}
	_, encrypted := client.TLSConnectionState()
	if !encrypted && !settings.IsLoopback(server.Host) {
		return errors.New("the server offers no TLS, and the password would travel in the clear")
	}
	return client.Auth(&passwordAuth{user: server.User, password: server.Password})
}

// passwordAuth logs in by PLAIN or else by LOGIN, which net/smtp lacks and Microsoft's servers need.
type passwordAuth struct {
	user, password string
	answers        []string // to the prompts that LOGIN has yet to make
}

func (a *passwordAuth) Start(server *smtp.ServerInfo) (mechanism string, response []byte, err error) {
	switch {
	case slices.Contains(server.Auth, "PLAIN"):
		return "PLAIN", []byte("\x00" + a.user + "\x00" + a.password), nil
	case slices.Contains(server.Auth, "LOGIN"):
		a.answers = []string{a.user, a.password}
		return "LOGIN", nil, nil
	}
	return "", nil, errors.New("the server takes no password, by PLAIN or by LOGIN")
}

func (a *passwordAuth) Next(_ []byte, more bool) ([]byte, error) {
	if !more {
		return nil, nil
	}
	if len(a.answers) == 0 {
		return nil, errors.New("the server asks for more than a user and a password")
	}
	answer := a.answers[0]
	a.answers = a.answers[1:]
	return []byte(answer), nil
}
