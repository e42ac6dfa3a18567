package client

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/stet-content/stet/internal/base/gitcmd"
	"github.com/stet-content/stet/internal/base/problem"
)

// storedToken asks Git's credential helper for the password of the server's
// repository. It never prompts, as what is published may need no token.
func storedToken(ctx context.Context, dir string, server *url.URL) string {
	cmd := gitcmd.Command(ctx, dir, "-c", "credential.interactive=false", "credential", "fill")
	gitcmd.Unattended(cmd)
	cmd.Stdin = strings.NewReader("url=" + server.String() + repoPath + "\n\n")
	out, err := cmd.Output()
	if err != nil {
		return ""
	}
	for line := range strings.Lines(string(out)) {
		if password, ok := strings.CutPrefix(line, "password="); ok {
			return strings.TrimSpace(password)
		}
	}
	return ""
}

// trustAsGitDoes adds the certificates that Git is told to trust for a server,
// so that stet works wherever git fetch does.
func trustAsGitDoes(ctx context.Context, dir string, server *url.URL) (*tls.Config, error) {
	if server.Scheme != "https" {
		return nil, nil
	}
	address := "https://" + server.Host + server.EscapedPath() + repoPath
	file := cmp.Or(os.Getenv("GIT_SSL_CAINFO"), git(ctx, dir, "config", "--type=path", "--get-urlmatch", "http.sslCAInfo", address))
	if file == "" {
		return nil, nil
	}
	if top, _, ok := checkoutAround(dir); ok && !filepath.IsAbs(file) {
		file = filepath.Join(top, file)
	}
	pool, err := x509.SystemCertPool()
	if err != nil {
		pool = x509.NewCertPool()
	}
	if pem, err := os.ReadFile(file); err != nil || !pool.AppendCertsFromPEM(pem) {
		return nil, problem.New(problem.Failed, "cannot read a certificate from %s", file).
			Try("correct http.sslCAInfo in Git's settings, or GIT_SSL_CAINFO")
	}
	return &tls.Config{RootCAs: pool, MinVersion: tls.VersionTLS12}, nil
}
