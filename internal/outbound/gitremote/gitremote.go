// Package gitremote runs git against another repository, and keeps the
// credentials for it out of arguments, errors and logs.
package gitremote

import (
	"bytes"
	"cmp"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/stet-content/stet/internal/base/gitcmd"
	"github.com/stet-content/stet/repo"
)

// longestRun ends a transfer that hangs where git has no time limit of its own.
const longestRun = time.Hour

// A Remote is a repository elsewhere.
type Remote struct {
	address       string // for git
	shown         string
	authorization string
	secrets       []string
}

// The last @ ends the credentials, so a password that was not escaped is still hidden.
var withCredentials = regexp.MustCompile(`^((?:\w+::)?[\w+.-]+://)(.*)@(.*)$`)

// New returns the remote at an address that git accepts. Over HTTP, a name and
// password in it are sent as a header instead.
func New(address string) Remote {
	r := Remote{address: address, shown: address}
	if parts := withCredentials.FindStringSubmatch(address); parts != nil {
		scheme, rest := parts[1], parts[3]
		name, password, _ := strings.Cut(parts[2], ":")
		r.shown, r.secrets = scheme+rest, []string{parts[2] + "@", password, unescape(password)}
		parsed, err := url.Parse(address)
		if (scheme == "http://" || scheme == "https://") && (err != nil || parsed.User != nil) {
			r.address = r.shown
			r.authorization = "Basic " + base64.StdEncoding.EncodeToString([]byte(unescape(name)+":"+unescape(password)))
		}
	}
	if before, query, found := strings.Cut(r.shown, "?"); found {
		r.shown, r.secrets = before, append(r.secrets, query)
	}
	return r
}

func unescape(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}

// WithToken returns the remote, signed in to with a Stet token.
func (r Remote) WithToken(token string) Remote {
	r.authorization, r.secrets = "Bearer "+token, append([]string{token}, r.secrets...)
	return r
}

// String returns the address without credentials.
func (r Remote) String() string { return r.shown }

// Refs lists the remote's refs.
func (r Remote) Refs(ctx context.Context, local *repo.Repo) (Refs, error) {
	listing, err := r.Run(ctx, local, "", []string{"ls-remote", "--refs"})
	refs := Refs{}
	for line := range strings.Lines(listing) {
		digits, name, _ := strings.Cut(strings.TrimSpace(line), "\t")
		if hash, err := repo.ParseHash(digits); err == nil {
			refs[repo.Ref(name)] = hash
		}
	}
	return refs, err
}

// Run runs a git command in local, with the remote between it and its refspecs.
// A relative path is from the folder that holds local.
func (r Remote) Run(ctx context.Context, local *repo.Repo, stdin string, command []string, refspecs ...string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, longestRun)
	defer cancel()
	args := slices.Concat([]string{"--git-dir", local.Dir()}, command, []string{"--", r.address}, refspecs)
	cmd := gitcmd.Command(ctx, filepath.Dir(local.Dir()), args...)
	var stdout, stderr bytes.Buffer
	cmd.Env, cmd.Stdin, cmd.Stdout, cmd.Stderr = append(cmd.Env, r.environment()...), strings.NewReader(stdin), &stdout, &stderr
	if err := cmd.Run(); err != nil {
		return "", errors.New(r.scrub(fmt.Sprintf("git %s: %s", command[0], cmp.Or(strings.Join(strings.Fields(stderr.String()), " "), err.Error()))))
	}
	return stdout.String(), nil
}

// environment configures git where other users of the machine cannot read it.
func (r Remote) environment() []string {
	config := [][2]string{{"core.fsync", "all"}, {"http.lowSpeedLimit", "1"}, {"http.lowSpeedTime", "120"}, {"advice.pushUpdateRejected", "false"}}
	if r.authorization != "" {
		// Git would send the header on to wherever a redirect points.
		config = append(config, [2]string{"http.extraHeader", "Authorization: " + r.authorization}, [2]string{"http.followRedirects", "false"})
	}
	count, _ := strconv.Atoi(os.Getenv("GIT_CONFIG_COUNT"))
	variables := []string{"GIT_TERMINAL_PROMPT=0", "LC_ALL=C", fmt.Sprint("GIT_CONFIG_COUNT=", count+len(config))}
	for i, pair := range config {
		variables = append(variables, fmt.Sprintf("GIT_CONFIG_KEY_%d=%s", count+i, pair[0]), fmt.Sprintf("GIT_CONFIG_VALUE_%d=%s", count+i, pair[1]))
	}
	return variables
}

func (r Remote) scrub(text string) string {
	for _, secret := range r.secrets {
		if secret != "" {
			text = strings.ReplaceAll(text, secret, "***")
		}
	}
	return fmt.Sprintf("%.1000s", text)
}
