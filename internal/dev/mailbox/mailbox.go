// Package mailbox gives tests a real SMTP server on loopback, which keeps the mails that it is sent.
package mailbox

import (
	"bytes"
	"crypto/tls"
	"encoding/pem"
	"io"
	"log"
	"mime"
	"mime/quotedprintable"
	"net"
	"net/http/httptest"
	"net/mail"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"
)

// A Mail is one that arrived, decoded as a mail program would.
type Mail struct {
	// To is the recipient on the envelope.
	To            string
	Subject, Body string
	Header        mail.Header
}

// Link returns the first web address in the body.
func (m Mail) Link() string { return regexp.MustCompile(`https?://\S+`).FindString(m.Body) }

// Options say what a server asks of its clients. The zero value asks nothing.
type Options struct {
	// TLS has it from the start. StartTLS offers it as an upgrade instead.
	TLS      bool
	StartTLS bool
	// Password, if set, is needed for every mail, with the user "stet".
	Password string
}

// A Server runs until the end of the test.
type Server struct {
	// URL goes in server.yaml, and so does CA, the file of its certificate, if it has TLS.
	URL, CA string

	t       testing.TB
	options Options
	arrived chan Mail
	replies sync.Map // a recipient, or "" for all, to the *smtp.SMTPError that they are refused with
}

// Start starts a server that takes any mail.
func Start(t testing.TB) *Server { return StartWith(t, Options{}) }

// StartWith starts a server with TLS or a password.
func StartWith(t testing.TB, o Options) *Server {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	s := &Server{URL: "smtp://" + listener.Addr().String(), t: t, options: o, arrived: make(chan Mail, 1000)}
	server := smtp.NewServer(smtp.BackendFunc(func(*smtp.Conn) (smtp.Session, error) { return &session{server: s}, nil }))
	server.ErrorLog = log.New(io.Discard, "", 0)
	server.MaxLineLength = 1000
	switch {
	case o.TLS:
		s.URL = "smtps://" + listener.Addr().String()
		listener = tls.NewListener(listener, s.certify())
	case o.StartTLS:
		server.TLSConfig = s.certify()
	}
	go func() { _ = server.Serve(listener) }() // it ends with the listener
	t.Cleanup(func() {
		server.Close()
		listener.Close()
	})
	return s
}

// certify borrows httptest's certificate for 127.0.0.1, and writes it to the file CA.
func (s *Server) certify() *tls.Config {
	lender := httptest.NewTLSServer(nil)
	lender.Close()
	s.CA = filepath.Join(s.t.TempDir(), "ca.pem")
	if err := os.WriteFile(s.CA, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: lender.Certificate().Raw}), 0o644); err != nil {
		s.t.Fatal(err)
	}
	return &tls.Config{Certificates: lender.TLS.Certificates}
}

// Settings returns the line of server.yaml for a server that asks nothing of its clients.
func (s *Server) Settings() string {
	return "mail: {url: \"" + s.URL + "\", from: stet@example.org}\n"
}

// Refuse answers mail for a recipient, or all mail if that is "", with an SMTP code.
func (s *Server) Refuse(recipient string, code int) {
	s.replies.Store(recipient, &smtp.SMTPError{Code: code, Message: "not taken"})
}

// Accept undoes Refuse.
func (s *Server) Accept(recipient string) { s.replies.Delete(recipient) }

// Next waits for the oldest mail that it has not yet returned.
func (s *Server) Next() Mail {
	s.t.Helper()
	select {
	case m := <-s.arrived:
		return m
	case <-time.After(time.Minute):
		s.t.Fatal("no mail arrived")
		return Mail{}
	}
}

// Unread returns how many mails Next has yet to return.
func (s *Server) Unread() int { return len(s.arrived) }

func (s *Server) reply(recipient string) error {
	if refusal, found := s.replies.Load(recipient); found {
		return refusal.(error)
	}
	return nil
}

// A session is one connection.
type session struct {
	server   *Server
	loggedIn bool
	to       []string
}

func (s *session) AuthMechanisms() []string { return []string{sasl.Plain} }

func (s *session) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, user, password string) error {
		s.loggedIn = user == "stet" && password == s.server.options.Password
		if !s.loggedIn {
			return smtp.ErrAuthFailed
		}
		return nil
	}), nil
}

func (s *session) Mail(string, *smtp.MailOptions) error {
	if s.server.options.Password != "" && !s.loggedIn {
		return smtp.ErrAuthRequired
	}
	return s.server.reply("")
}

func (s *session) Rcpt(to string, _ *smtp.RcptOptions) error {
	if err := s.server.reply(to); err != nil {
		return err
	}
	s.to = append(s.to, to)
	return nil
}

func (s *session) Data(r io.Reader) error {
	message, err := mail.ReadMessage(r)
	if err != nil {
		return err
	}
	if message.Header.Get("Content-Transfer-Encoding") == "quoted-printable" {
		message.Body = quotedprintable.NewReader(message.Body)
	}
	body, err := io.ReadAll(message.Body)
	if err != nil {
		return err
	}
	subject, err := new(mime.WordDecoder).DecodeHeader(message.Header.Get("Subject"))
	if err != nil {
		return err
	}
	text := string(bytes.ReplaceAll(body, []byte("\r\n"), []byte("\n")))
	s.server.arrived <- Mail{To: strings.Join(s.to, ", "), Subject: subject, Body: text, Header: message.Header}
	return nil
}

func (s *session) Reset() { s.to = nil }

func (s *session) Logout() error { return nil }
