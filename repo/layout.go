package repo

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
)

// A layout says where a repository's files are. The two folders differ only in
// a linked worktree, which has its own HEAD and shares the rest.
type layout struct{ own, common string }

func findLayout(dir string) (layout, error) {
	own, err := filepath.Abs(dir)
	if err != nil {
		return layout{}, err
	}
	if dotGit := filepath.Join(own, ".git"); exists(dotGit) {
		own = dotGit
	}
	if info, err := os.Stat(own); err == nil && info.Mode().IsRegular() {
		if own, err = follow(own, "gitdir: "); err != nil {
			return layout{}, err
		}
	}
	at := layout{own, own}
	if pointer := filepath.Join(own, "commondir"); exists(pointer) {
		if at.common, err = follow(pointer, ""); err != nil {
			return layout{}, err
		}
	}
	for _, needed := range []string{filepath.Join(at.own, "HEAD"), filepath.Join(at.common, "objects")} {
		if _, err := os.Lstat(needed); isAbsent(err) {
			return layout{}, problem.New(problem.NotFound, "%s is not a Git repository", dir).
				Try("give the path of a checkout or of a bare repository")
		} else if err != nil {
			return layout{}, err
		}
	}
	return at, nil
}

// follow reads a file that holds a path. One without the prefix leads to itself.
func follow(pointer, prefix string) (string, error) {
	lines, err := readLines(pointer)
	if err != nil || len(lines) == 0 || !strings.HasPrefix(lines[0], prefix) {
		return pointer, err
	}
	return relativeTo(filepath.Dir(pointer), lines[0][len(prefix):]), nil
}

// relativeTo resolves dir's symlinks first, because path may start with "..".
func relativeTo(dir, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	if resolved, err := filepath.EvalSymlinks(dir); err == nil {
		dir = resolved
	}
	return filepath.Join(dir, path)
}

// checkFormat refuses the extensions that change how objects or refs are stored.
func (at layout) checkFormat() error {
	lines, err := readLines(filepath.Join(at.common, "config"))
	section := ""
	for _, line := range lines {
		line, _, _ = strings.Cut(strings.ReplaceAll(line, ";", "#"), "#")
		line = strings.ToLower(strings.Join(strings.Fields(strings.ReplaceAll(line, `"`, "")), ""))
		if header, ok := strings.CutPrefix(line, "["); ok {
			section, line, _ = strings.Cut(header, "]")
		}
		switch key, value, _ := strings.Cut(line, "="); {
		case section != "extensions":
		case key == "objectformat" && value != "sha1":
			return problem.New(problem.Invalid, "%s names its objects by %s, and stet reads only SHA-1 repositories", at.common, value).
				Try("copy the history with git fast-export --all, into git fast-import in a repository made by git init --object-format=sha1")
		case key == "refstorage" && value != "files":
			return problem.New(problem.Invalid, "%s keeps its refs in the %s format, which stet cannot read", at.common, value).
				Try("git -C %s refs migrate --ref-format=files", problem.Shell(at.common))
		}
	}
	return err
}

func (at layout) shallowCommits() (map[Hash]bool, error) {
	lines, err := readLines(filepath.Join(at.common, "shallow"))
	commits := map[Hash]bool{}
	for _, line := range lines {
		if h, err := ParseHash(line); err == nil {
			commits[h] = true
		}
	}
	return commits, err
}

// withAlternates appends objects, and every folder that it borrows from, to dirs.
func withAlternates(dirs []string, objects string) ([]string, error) {
	const maxAlternates = 64 // Symlinks can disguise a cycle.
	if slices.Contains(dirs, objects) || len(dirs) > maxAlternates {
		return dirs, nil
	}
	dirs = append(dirs, objects)
	lines, err := readLines(filepath.Join(objects, "info", "alternates"))
	for _, line := range lines {
		if unquoted, err := strconv.Unquote(line); err == nil && line[0] == '"' {
			line = unquoted
		} else if line[0] == '#' {
			continue
		}
		if dirs, err = withAlternates(dirs, relativeTo(objects, line)); err != nil {
			break
		}
	}
	return dirs, err
}

// readLines returns a file's non-empty lines. One that does not exist has none.
func readLines(path string) ([]string, error) {
	data, err := os.ReadFile(path)
	return strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' || r == '\r' }), unlessAbsent(err)
}
