package server_test

import (
	"bufio"
	"context"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/client"
	"github.com/stet-content/stet/internal/front/server"
	"github.com/stet-content/stet/internal/front/server/servertest"
	"github.com/stet-content/stet/internal/front/socket"
	"github.com/stet-content/stet/internal/store/layout"
	"github.com/stet-content/stet/workspace"
)

func snapshot(t *testing.T, site layout.Site) map[string]string {
	files := map[string]string{}
	err := filepath.WalkDir(string(site), func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		info, err := entry.Info()
		if err == nil {
			files[path] = fmt.Sprint(info.Size(), info.ModTime())
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func TestServeRefusesBeforeItChangesAnything(t *testing.T) {
	t.Parallel()
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	site := servertest.NewSite(t, servertest.Files())
	for _, c := range []struct{ listen, settings, says string }{
		{taken.Addr().String(), "", "already in use"},
		{"7420", "", "not an address"},
		{"127.0.0.1:0", "tls: {cert: absent.pem, key: absent.pem}\n", "absent.pem"},
		{"127.0.0.1:0", "lisen: 127.0.0.1:0\n", "lisen"},
	} {
		servertest.Write(t, site.Settings(), c.settings, 0o600)
		before := snapshot(t, site)
		err := server.Run(t.Context(), server.Options{Site: site, Listen: c.listen})
		if err == nil || !strings.Contains(err.Error(), c.says) || problem.From(err)[0].Hint == "" {
			t.Errorf("got %v, want %q and a hint", err, c.says)
		}
		if !maps.Equal(before, snapshot(t, site)) {
			t.Errorf("%q changed the site", c.says)
		}
	}
}

func TestASecondServeNamesTheFirstAndLeavesItRunning(t *testing.T) {
	s := newScene(t)
	for _, listen := range []string{"127.0.0.1:0", strings.TrimPrefix(s.URL, "http://")} {
		err := server.Run(t.Context(), server.Options{Site: s.Site, Listen: listen})
		if err == nil || !strings.Contains(err.Error(), "already being served at "+s.URL) {
			t.Error(err)
		}
	}
	servertest.Do(t, s.Site, "", workspace.WhoAmI{})
}

func TestServeWaitsForACommandToFinish(t *testing.T) {
	t.Parallel()
	site := servertest.NewSite(t, servertest.Files())
	command, err := workspace.Open(t.Context(), string(site), workspace.Options{})
	if err != nil {
		t.Fatal(err)
	}
	brief, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	err = server.Run(brief, server.Options{Site: site, Listen: "127.0.0.1:0", Ready: func(string, string) { t.Error("served a locked site") }})
	if err != nil || brief.Err() == nil {
		t.Errorf("did not wait: %v", err)
	}
	go command.Close()
	servertest.Start(t, site)
}

func TestARequestInFlightFinishesBeforeTheStop(t *testing.T) {
	s := newScene(t)
	address := strings.TrimPrefix(s.URL, "http://")
	conn, err := net.Dial("tcp", address)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	const body = `{"title": "Last word"}`
	fmt.Fprintf(conn, "PATCH %s HTTP/1.1\r\nHost: stet\r\nAuthorization: Bearer %s\r\nContent-Length: %d\r\nExpect: 100-continue\r\n\r\n",
		launchDraft, s.editor, len(body))
	replies := bufio.NewReader(conn)
	next := func() int {
		response, err := http.ReadResponse(replies, nil)
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()
		return response.StatusCode
	}
	if status := next(); status != http.StatusContinue {
		t.Fatal(status)
	}
	stopped := make(chan error)
	go func() { stopped <- s.Stop() }()
	for !strings.Contains(s.Log(), "stopping") {
		time.Sleep(time.Millisecond)
	}
	if _, err := io.WriteString(conn, body); err != nil || next() != http.StatusOK {
		t.Fatal("the request was dropped", err)
	}
	if err := <-stopped; err != nil || socket.Exists(s.Site) {
		t.Errorf("stopped with %v, or left its socket", err)
	}
	if shown := servertest.Do(t, s.Site, "", workspace.Show{Scope: spring, Record: "launch", Field: "title"}); string(shown.Content) != "Last word\n" {
		t.Errorf("%q", shown.Content)
	}
}

func TestTLSComesFromTheSettings(t *testing.T) {
	donor := httptest.NewTLSServer(nil) // for its certificate, which is valid for 127.0.0.1
	donor.Close()
	key, err := x509.MarshalPKCS8PrivateKey(donor.TLS.Certificates[0].PrivateKey)
	if err != nil {
		t.Fatal(err)
	}
	site := servertest.NewSite(t, servertest.Files())
	cert := filepath.Join(string(site), "cert.pem")
	servertest.Write(t, cert, string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: donor.Certificate().Raw})), 0o600)
	servertest.Write(t, filepath.Join(string(site), "key.pem"), string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})), 0o600)
	servertest.Write(t, site.Settings(), "tls: {cert: cert.pem, key: key.pem}\n", 0o600)
	d := servertest.Start(t, site)
	remote := client.Options{Dir: t.TempDir(), Server: d.URL, Token: servertest.Token(t, site, "reader")}

	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	t.Setenv("GIT_SSL_CAINFO", "")
	if _, err := servertest.Try(t.Context(), remote, workspace.WhoAmI{}); err == nil || !strings.Contains(problem.From(err)[0].Hint, "sslCAInfo") {
		t.Errorf("an unknown certificate: %v", err)
	}
	config := filepath.Join(remote.Dir, "config")
	servertest.Write(t, config, fmt.Sprintf("[http %q]\nsslCAInfo = %q\n", d.URL, cert), 0o600)
	t.Setenv("GIT_CONFIG_GLOBAL", config)
	if me, err := servertest.Try(t.Context(), remote, workspace.WhoAmI{}); err != nil || me.User != "reader" || !strings.HasPrefix(d.URL, "https://") {
		t.Error(d.URL, me, err)
	}
}
