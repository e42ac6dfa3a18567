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
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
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
	user           string   // the name to ask credential helpers about, if any
	secrets        []string // what to take out of errors
}

// The last @ ends the credentials, so a password that was not escaped is still hidden.
var withCredentials = regexp.MustCompile(`^((?:\w+::)?[\w+.-]+://)(.*)@(.*)$`)

// New returns the remote at an address that git accepts. Over HTTP, a name and
// password in it are sent as a header instead, and for a name alone Git's
// credential helpers are asked.
func New(address string) Remote {
	r := Remote{address: address, displayAddress: address}
	if parts := withCredentials.FindStringSubmatch(address); parts != nil {
		scheme := parts[1]
		credentials := parts[2]
		name, password, hasPassword := strings.Cut(credentials, ":")
		r.displayAddress = scheme + parts[3]
		r.secrets = []string{credentials + "@", unescape(credentials) + "@", password, unescape(password)}

		overHTTP := scheme == "http://" || scheme == "https://"
		// In a valid URL without a user, the @ is only part of the path.
		parsed, err := url.Parse(address)
		hasUser := err != nil || parsed.User != nil
		if overHTTP && hasUser {
			r.address = r.displayAddress
			if hasPassword {
				r.authorization = "Basic " + base64.StdEncoding.EncodeToString([]byte(unescape(name)+":"+unescape(password)))
			} else {
				r.user = unescape(name)
			}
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
// A relative path is from the folder that holds local. It never prompts, and
// returns what git printed even if it fails, as push --porcelain needs.
func (r Remote) Run(ctx context.Context, local *repo.Repo, stdin string, command []string, refspecs ...string) (string, error) {
	return r.run(ctx, filepath.Dir(local.Dir()), local, stdin, command, refspecs...)
}

// run is Run with relative paths from the folder dir.
func (r Remote) run(ctx context.Context, dir string, local *repo.Repo, stdin string, command []string, refspecs ...string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, maxRunTime)
	defer cancel()
	args := slices.Concat(command, []string{"--", r.address}, refspecs)
	cmd := gitcmd.OwnFrom(ctx, dir, local.Dir(), args...)
	var stdout, stderr bytes.Buffer
	cmd.Env = append(cmd.Env, r.environment()...)
	cmd.Stdin = strings.NewReader(stdin)
	cmd.Stdout = &stdout
	cmd.Stderr = &stderr
	err := cmd.Run()
	if err == nil {
		return stdout.String(), nil
	}
	if errors.Is(err, exec.ErrNotFound) {
		return "", gitcmd.NotInstalled()
	}
	said := strings.Join(strings.Fields(stderr.String()), " ")
	// Git has no exit code for this. Its words are fixed, as it runs with LC_ALL=C.
	if strings.Contains(said, "does not support --atomic") {
		return "", ErrNoAtomicPush
	}
	if ctx.Err() != nil {
		return stdout.String(), fmt.Errorf("git %s: %w", gitcmd.Subcommand(command), ctx.Err())
	}
	return stdout.String(), errors.New(r.redact(fmt.Sprintf("git %s: %s", gitcmd.Subcommand(command), cmp.Or(said, err.Error()))))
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
