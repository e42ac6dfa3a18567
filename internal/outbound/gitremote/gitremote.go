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

// maxRunTime ends a transfer that hangs where git has no time limit of its own.
const maxRunTime = time.Hour

// ErrNoAtomicPush is the error of a push --atomic to a remote that cannot do that.
var ErrNoAtomicPush = errors.New("the remote cannot take an atomic push")

// A Remote is a repository elsewhere.
type Remote struct {
	address        string // for git
	displayAddress string
	authorization  string   // the value of the HTTP header, if any
	secrets        []string // what to take out of errors
}

// The last @ ends the credentials, so a password that was not escaped is still hidden.
var withCredentials = regexp.MustCompile(`^((?:\w+::)?[\w+.-]+://)(.*)@(.*)$`)

// New returns the remote at an address that git accepts. Over HTTP, a name and
// password in it are sent as a header instead.
func New(address string) Remote {
	r := Remote{address: address, displayAddress: address}
	if parts := withCredentials.FindStringSubmatch(address); parts != nil {
		scheme := parts[1]
		credentials := parts[2]
		name, password, _ := strings.Cut(credentials, ":")
		r.displayAddress = scheme + parts[3]
		r.secrets = []string{credentials + "@", password, unescape(password)}

		overHTTP := scheme == "http://" || scheme == "https://"
		// In a valid URL without a user, the @ is only part of the path.
		parsed, err := url.Parse(address)
		hasUser := err != nil || parsed.User != nil
		if overHTTP && hasUser {
			r.address = r.displayAddress
			r.authorization = "Basic " + base64.StdEncoding.EncodeToString([]byte(unescape(name)+":"+unescape(password)))
		}
	}
	if before, query, found := strings.Cut(r.displayAddress, "?"); found {
		r.displayAddress = before
		r.secrets = append(r.secrets, query)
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
	r.authorization = "Bearer " + token
	r.secrets = append([]string{token}, r.secrets...)
	return r
}

// String returns the address without credentials.
func (r Remote) String() string { return r.displayAddress }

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

// FetchTip fetches the commit that ref names, without its history, into another repository than local.
func (r Remote) FetchTip(ctx context.Context, local, into *repo.Repo, ref repo.Ref) error {
	_, err := r.run(ctx, filepath.Dir(local.Dir()), into, "", []string{"fetch", "--quiet", "--no-tags", "--depth=1"}, string(ref))
	return err
}

// Run runs a git command in local, with the remote between it and its refspecs.
// A relative path is from the folder that holds local.
func (r Remote) Run(ctx context.Context, local *repo.Repo, stdin string, command []string, refspecs ...string) (string, error) {
	return r.run(ctx, filepath.Dir(local.Dir()), local, stdin, command, refspecs...)
}

// run is Run with relative paths from the folder dir.
func (r Remote) run(ctx context.Context, dir string, local *repo.Repo, stdin string, command []string, refspecs ...string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, maxRunTime)
	defer cancel()
	args := slices.Concat([]string{"--git-dir", local.Dir()}, command, []string{"--", r.address}, refspecs)
	cmd := gitcmd.Command(ctx, dir, args...)
	var stdout, stderr bytes.Buffer
	cmd.Env = append(cmd.Env, r.environment()...)
	cmd.Stdin = strings.NewReader(stdin)
	cmd.Stdout = &stdout
	cmd.Stderr = &stderr
	err := cmd.Run()
	if err == nil {
		return stdout.String(), nil
	}
	said := strings.Join(strings.Fields(stderr.String()), " ")
	// Git has no exit code for this. Its words are fixed, as it runs with LC_ALL=C.
	if strings.Contains(said, "does not support --atomic") {
		return "", ErrNoAtomicPush
	}
	return "", errors.New(r.redact(fmt.Sprintf("git %s: %s", command[0], cmp.Or(said, err.Error()))))
}

// environment configures git where other users of the machine cannot read it.
func (r Remote) environment() []string {
	type setting struct{ key, value string }
	config := []setting{
		{"core.fsync", "all"},
		{"http.lowSpeedLimit", "1"},
		{"http.lowSpeedTime", "120"},
		{"advice.pushUpdateRejected", "false"},
	}
	if r.authorization != "" {
		// Git would send the header on to wherever a redirect points.
		config = append(config, setting{"http.extraHeader", "Authorization: " + r.authorization}, setting{"http.followRedirects", "false"})
	}
	// These go after any that the operator has set in the same way.
	count, _ := strconv.Atoi(os.Getenv("GIT_CONFIG_COUNT"))
	variables := []string{"GIT_TERMINAL_PROMPT=0", "LC_ALL=C", fmt.Sprint("GIT_CONFIG_COUNT=", count+len(config))}
	for i, s := range config {
		variables = append(variables, fmt.Sprintf("GIT_CONFIG_KEY_%d=%s", count+i, s.key), fmt.Sprintf("GIT_CONFIG_VALUE_%d=%s", count+i, s.value))
	}
	return variables
}

// redact takes the secrets out of text, and shortens it for a log.
func (r Remote) redact(text string) string {
	for _, secret := range r.secrets {
		if secret != "" {
			text = strings.ReplaceAll(text, secret, "***")
		}
	}
	return fmt.Sprintf("%.1000s", text)
}
