package settings

import (
	"fmt"
	"net/url"
	"path/filepath"
	"strings"
	"time"
	"unicode"

	"github.com/stet-content/stet/internal/rules/strict"
)

// An Upstream is the hosted branch that live follows, and that publishes are pushed to.
type Upstream struct {
	URL string
	// Branch is "" for the host's default branch.
	Branch string
	// Every is the time between the daemon's fetches, and Timeout the limit on one fetch or push.
	Every, Timeout time.Duration
	// Secret is what the host signs its push webhook with. Without one, no webhook is accepted.
	Secret string
}

// NewUpstream returns the settings of an upstream, with the default times.
func NewUpstream(address, branch string) *Upstream {
	return &Upstream{URL: address, Branch: branch, Every: 30 * time.Second, Timeout: 30 * time.Second}
}

// YAML returns the lines of server.yaml that name the upstream.
func (u *Upstream) YAML() string {
	return fmt.Sprintf("upstream:\n  url: %q\n  branch: %q\n", u.URL, u.Branch)
}

func readUpstream(n strict.Node) *Upstream {
	if !n.Present() || !n.Only("url", "branch", "every", "timeout", "secret") {
		return nil
	}
	remote := n.Get("url").Required("git@example.org:team/site.git")
	address, ok := remote.Text()
	if ok && !isGitRemote(address) {
		remote.Fault("write a URL or a path that git clone accepts", "this is not a Git remote")
	}
	branch, ok := n.Get("branch").Text()
	if ok && !IsBranch(branch) {
		n.Get("branch").Fault("write its short name, as in main", "%q is not the name of a branch", branch)
	}
	u := NewUpstream(address, branch)
	u.Every = readDuration(n.Get("every"), u.Every)
	u.Timeout = readDuration(n.Get("timeout"), u.Timeout)
	u.Secret, _ = n.Get("secret").Text()
	return u
}

// IsBranch reports whether name can stand for one branch in a refspec. Git judges the finer rules.
func IsBranch(name string) bool {
	if name == "" || name[0] == '-' || strings.HasPrefix(name, "refs/") || strings.Contains(name, "..") {
		return false
	}
	return !strings.ContainsAny(name, ` ~^:?*[\`) && !strings.ContainsFunc(name, unicode.IsControl)
}

// refuseMirrorsAtUpstream keeps a mirror from sending drafts and comments to the host, which may be public.
func refuseMirrorsAtUpstream(mirrors strict.Node, u *Upstream, dir string) {
	if u == nil {
		return
	}
	for _, item := range mirrors.Items() {
		address, ok := item.Get("url").Text()
		if ok && repositoryAt(address, dir) == repositoryAt(u.URL, dir) {
			item.Get("url").Fault("remove this mirror, or give it a private repository of its own",
				"this is the upstream's repository, and a mirror would send it what is not published")
		}
	}
}

// repositoryAt returns a text that the usual spellings of one repository's
// address share, whatever the protocol, port and user. A path is from dir.
func repositoryAt(address, dir string) string {
	host, path := "", address
	if parsed, err := url.Parse(address); err == nil && strings.Contains(address, "://") {
		host, path = parsed.Hostname(), parsed.Path
	} else if before, after, found := strings.Cut(address, ":"); found && !strings.Contains(before, "/") {
		host, path = before[strings.LastIndex(before, "@")+1:], after
	}
	if host == "" {
		if !filepath.IsAbs(path) {
			path, _ = filepath.Abs(filepath.Join(dir, path)) // without a working folder, git fails too
		}
		if target, err := filepath.EvalSymlinks(path); err == nil {
			path = target
		}
	}
	path = strings.TrimSuffix(strings.Trim(path, "/"), ".git")
	return strings.ToLower(host + ":" + strings.Trim(path, "/"))
}
