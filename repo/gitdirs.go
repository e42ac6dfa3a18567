package repo

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
)

// gitDirs says where a repository's files are. The two folders differ only in
// a linked worktree, which has its own HEAD and shares the rest.
type gitDirs struct{ own, common string }

func findGitDirs(dir string) (gitDirs, error) {
	own, err := filepath.Abs(dir)
	if err != nil {
		return gitDirs{}, err
	}
	if dotGit := filepath.Join(own, ".git"); exists(dotGit) {
		own = dotGit
	}
	// In a submodule or a linked worktree, .git is a file that names the real folder.
	if info, err := os.Stat(own); err == nil && info.Mode().IsRegular() {
		if own, err = readPathFile(own, "gitdir: "); err != nil {
			return gitDirs{}, err
		}
	}
	dirs := gitDirs{own: own, common: own}
	if pointer := filepath.Join(own, "commondir"); exists(pointer) {
		if dirs.common, err = readPathFile(pointer, ""); err != nil {
			return gitDirs{}, err
		}
	}
	for _, needed := range []string{filepath.Join(dirs.own, "HEAD"), filepath.Join(dirs.common, "objects")} {
		_, err := os.Lstat(needed)
		if isAbsent(err) {
			return gitDirs{}, problem.New(problem.NotFound, "%s is not a Git repository", dir).
				Try("give the path of a checkout or of a bare repository")
		}
		if err != nil {
			return gitDirs{}, err
		}
	}
	return dirs, nil
}

// readPathFile returns the path that a file holds after prefix. If the prefix
// is missing, it returns the file's own path.
func readPathFile(pointer, prefix string) (string, error) {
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
func (dirs gitDirs) checkFormat() error {
	lines, err := readLines(filepath.Join(dirs.common, "config"))
	section := ""
	for _, line := range lines {
		line = normalizeConfigLine(line)
		if header, ok := strings.CutPrefix(line, "["); ok {
			section, line, _ = strings.Cut(header, "]")
		}
		if section != "extensions" {
			continue
		}
		key, value, _ := strings.Cut(line, "=")
		switch {
		case key == "objectformat" && value != "sha1":
			return problem.New(problem.Invalid, "%s names its objects by %s, and stet reads only SHA-1 repositories", dirs.common, value).
				Try("copy the history with git fast-export --all, into git fast-import in a repository made by git init --object-format=sha1")
		case key == "refstorage" && value != "files":
			return problem.New(problem.Invalid, "%s keeps its refs in the %s format, which stet cannot read", dirs.common, value).
				Try("git -C %s refs migrate --ref-format=files", problem.Shell(dirs.common))
		}
	}
	return err
}

// normalizeConfigLine drops the comment, quotes and spaces from a line of Git's
// config, and puts it in lower case.
func normalizeConfigLine(line string) string {
	if comment := strings.IndexAny(line, "#;"); comment >= 0 {
		line = line[:comment]
	}
	words := strings.Fields(strings.ReplaceAll(line, `"`, ""))
	return strings.ToLower(strings.Join(words, ""))
}

// shallowCommits returns the commits whose parents a shallow clone lacks.
func (dirs gitDirs) shallowCommits() (map[Hash]bool, error) {
	lines, err := readLines(filepath.Join(dirs.common, "shallow"))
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
