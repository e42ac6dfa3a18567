// Package layout knows where things are in a site's folder.
package layout

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
)

// A Site is the absolute path of a site's folder.
type Site string

// Repo is the bare repository.
func (s Site) Repo() string { return filepath.Join(string(s), "repo.git") }

// Hooks holds the operator's executables.
func (s Site) Hooks() string { return filepath.Join(string(s), "hooks") }

// Builds holds the checkouts and logs of the build and preview hooks.
func (s Site) Builds() string { return filepath.Join(string(s), "builds") }

// Settings is the operator's server.yaml.
func (s Site) Settings() string { return filepath.Join(string(s), "server.yaml") }

// SetAside holds edits that Stet had to take out of a folder.
func (s Site) SetAside() string { return filepath.Join(string(s), "set-aside") }

// Private returns a path under .stet: the lock, the socket, tokens and caches.
func (s Site) Private(names ...string) string {
	return filepath.Join(append([]string{string(s), ".stet"}, names...)...)
}

// Folder is where a branch's files are when it is open.
func (s Site) Folder(name content.Workspace) string {
	if name == content.Live {
		return filepath.Join(string(s), "live")
	}
	return filepath.Join(string(s), "workspaces", string(name))
}

// Exists reports whether s holds a site.
func (s Site) Exists() bool {
	_, err := os.Stat(filepath.Join(s.Repo(), "HEAD"))
	return err == nil
}

// A Position is where a folder lies in a site.
type Position struct {
	Site      Site
	Workspace content.Workspace // content.Live in live/; "" outside any branch's folder
	Dir       content.Path      // inside the branch's folder
}

// Find looks for a site at dir and above it, as Git looks for a repository.
func Find(dir string) (Position, bool) {
	dir, err := filepath.Abs(dir)
	if err == nil {
		dir, err = filepath.EvalSymlinks(dir)
	}
	if err != nil {
		return Position{}, false
	}
	var found Position
	for at := dir; ; at = filepath.Dir(at) {
		// Content can hold a folder that looks like a site. It must not be
		// taken for one, or its hooks would run: the site around it wins.
		if site := Site(at); site.Exists() {
			here := site.position(dir)
			insideContent := here.Workspace != "" || strings.HasPrefix(dir, site.Builds()+string(filepath.Separator))
			if found.Site == "" || insideContent {
				found = here
			}
		}
		if at == filepath.Dir(at) {
			return found, found.Site != ""
		}
	}
}

// position locates dir, which is s or lies under it.
func (s Site) position(dir string) Position {
	rel := strings.Trim(filepath.ToSlash(strings.TrimPrefix(dir, string(s))), "/")
	top, rest, _ := strings.Cut(rel, "/")
	switch top {
	case "live":
		return Position{Site: s, Workspace: content.Live, Dir: content.Path(rest)}
	case "workspaces":
		name, rest, _ := strings.Cut(rest, "/")
		return Position{Site: s, Workspace: content.Workspace(name), Dir: content.Path(rest)}
	}
	return Position{Site: s}
}
