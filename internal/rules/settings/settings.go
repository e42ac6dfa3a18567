// Package settings reads server.yaml, the operator's settings for one site.
package settings

import (
	_ "embed"
	"errors"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/strict"
)

// Settings are a valid server.yaml, with defaults for what it leaves out.
type Settings struct {
	Listen string
	// URL is the public address, with no slash at its end, or "".
	URL string
	// CORS lists the origins whose pages may read the API.
	CORS []string
	// TLS has both files or neither. Load resolves them from server.yaml's folder.
	TLS         struct{ Cert, Key string }
	Limits      content.Limits
	HookTimeout time.Duration
	Builds      Builds
	Webhooks    []Webhook
	Mirrors     []Mirror
	// Mail and OIDC are nil unless they are set up.
	Mail *Mail
	OIDC *OIDC
	// Upstream is nil unless the site tracks a hosted branch.
	Upstream *Upstream
	// Primary is the URL in PrimaryFile, or "" unless the site is a replica.
	Primary string
}

// Default returns the settings of a site that has no server.yaml.
func Default() Settings {
	return Settings{
		Listen:      "127.0.0.1:7420",
		Limits:      content.DefaultLimits(),
		HookTimeout: 30 * time.Second,
		Builds:      Builds{Timeout: time.Hour},
	}
}

//go:embed starter.yaml
var starter string

// Starter returns a server.yaml that explains every key and sets none.
func Starter() []byte { return []byte(starter) }

// Load reads file, which need not exist. Its error lists every fault.
func Load(file string) (Settings, error) {
	s, err := readFile(file)
	if err == nil {
		s.Primary, err = Primary(filepath.Dir(file))
	}
	return s, err
}

func readFile(file string) (Settings, error) {
	place := content.Path(filepath.ToSlash(file))
	data, err := os.ReadFile(file)
	if errors.Is(err, fs.ErrNotExist) {
		return Default(), nil
	}
	if err != nil {
		return Settings{}, problem.New(problem.Failed, "cannot read the settings: %v", errors.Unwrap(err)).
			At(place).Try("make it a file that this user can read, or remove it to use the defaults")
	}
	root, err := strict.Parse(place, data)
	if err != nil {
		return Settings{}, err
	}
	root.Only("listen", "url", "cors", "tls", "limits", "hook_timeout", "builds", "oidc", "mail", "webhooks", "mirrors", "upstream")
	s := Default()
	s.Listen = readAddress(root.Get("listen"), s.Listen)
	s.TLS.Cert, s.TLS.Key = readTLS(root.Get("tls"), filepath.Dir(file))
	s.Limits = readLimits(root.Get("limits"))
	s.HookTimeout = readDuration(root.Get("hook_timeout"), s.HookTimeout)
	s.URL = readPublicURL(root.Get("url"))
	s.CORS = readOrigins(root.Get("cors"))
	s.OIDC = readOIDC(root.Get("oidc"))
	s.Mail = readMail(root.Get("mail"), filepath.Dir(file))
	s.Builds = readBuilds(root.Get("builds"), s.Builds)
	s.Webhooks = readWebhooks(root.Get("webhooks"))
	s.Mirrors = readMirrors(root.Get("mirrors"))
	s.Upstream = readUpstream(root.Get("upstream"))
	refuseMirrorsAtUpstream(root.Get("mirrors"), s.Upstream, filepath.Dir(file))
	if err := root.Faults().Err(); err != nil {
		return Settings{}, err
	}
	return s, nil
}

func readAddress(n strict.Node, otherwise string) string {
	address, ok := n.Text()
	if !ok {
		return otherwise
	}
	_, port, err := net.SplitHostPort(address)
	if err == nil {
		_, err = strconv.ParseUint(port, 10, 16)
	}
	if err != nil {
		n.Fault("write a host and a port up to 65535, as in 127.0.0.1:7420", "%q is not an address to listen on", address)
	}
	return address
}

func readTLS(n strict.Node, dir string) (cert, key string) {
	if !n.Only("cert", "key") {
		return "", ""
	}
	if !n.Get("cert").Present() && !n.Get("key").Present() {
		return "", ""
	}
	return readPEMName(n.Get("cert").Required("cert.pem"), dir), readPEMName(n.Get("key").Required("key.pem"), dir)
}

// readPEMName reads the name of a file, and resolves it from dir.
func readPEMName(n strict.Node, dir string) string {
	name, ok := n.Text()
	if ok && name == "" {
		n.Fault("name a PEM file", "the file name is empty")
	}
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(dir, name)
}

func readDuration(n strict.Node, otherwise time.Duration) time.Duration {
	text, ok := n.Text()
	if !ok {
		return otherwise
	}
	duration, err := time.ParseDuration(text)
	if err != nil || duration <= 0 {
		n.Fault("write a time above zero with its unit, as in 500ms, 30s or 2m", "%q is not a length of time", text)
	}
	return duration
}
