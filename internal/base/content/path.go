package content

import (
	"errors"
	"fmt"
	"path"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Path is a slash-separated place in the content, without a leading slash.
// The root is "".
type Path string

// PolicyPath is where the policy lives.
const PolicyPath Path = "stet.yaml"

// IDsPath is where Stet keeps the IDs of moved records that hold none.
const IDsPath Path = "stet.ids.yaml"

const (
	maxName = 255
	maxPath = 1024
)

// ParsePath reads a path as users write it, with or without outer slashes.
func ParsePath(text string) (Path, error) {
	clean := path.Clean(strings.TrimLeft(text, "/"))
	if clean == "." {
		return "", nil
	}
	return Path(clean), Path(clean).Validate()
}

// Validate reports why p could not be checked out safely on every system.
func (p Path) Validate() error {
	if len(p) > maxPath {
		return fmt.Errorf("the path is longer than %d bytes", maxPath)
	}
	if !utf8.ValidString(string(p)) {
		return errors.New("the path is not valid UTF-8")
	}
	for name := range strings.SplitSeq(string(p), "/") {
		switch {
		case name == "" || name == "." || name == "..":
			return errors.New("the path must stay inside the content, with no empty, . or .. parts")
		case len(name) > maxName:
			return fmt.Errorf("a name in the path is longer than %d bytes", maxName)
		case strings.ContainsFunc(name, unicode.IsControl) || strings.Contains(name, `\`):
			return errors.New("the path has a control character or a backslash")
		case isGitDir(name):
			return errors.New("the name .git is reserved")
		}
	}
	return nil
}

// isGitDir also knows the spellings that HFS+ and NTFS treat as .git.
func isGitDir(name string) bool {
	name = SimplestName(name)
	return strings.EqualFold(name, ".git") || strings.EqualFold(name, "git~1") // its short name on NTFS
}

// SimplestName returns a file's name without what HFS+ or NTFS would ignore in it.
func SimplestName(name string) string {
	// HFS+ ignores invisible characters.
	name = strings.Map(func(r rune) rune {
		if r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r) {
			return -1
		}
		return r
	}, name)
	// NTFS ignores a stream's name and trailing dots and spaces.
	name, _, _ = strings.Cut(name, ":")
	return strings.TrimRight(name, ". ")
}

// Dir returns the folder that holds p. The root's is the root.
func (p Path) Dir() Path {
	return p[:max(strings.LastIndexByte(string(p), '/'), 0)]
}

// Name returns the last part of p.
func (p Path) Name() string {
	return string(p[strings.LastIndexByte(string(p), '/')+1:])
}

// Join returns the path of name inside the folder p.
func (p Path) Join(name string) Path {
	if p == "" || name == "" {
		return p + Path(name)
	}
	return p + "/" + Path(name)
}

// Within reports whether p is folder or lies under it.
func (p Path) Within(folder Path) bool {
	rest, ok := strings.CutPrefix(string(p), string(folder))
	if !ok {
		return false
	}
	// Only whole names count: newsletter is not within news.
	return folder == "" || rest == "" || rest[0] == '/'
}

// Rebase returns where p ends up when from, which it is within, moves to dest.
func (p Path) Rebase(from, dest Path) Path {
	return dest.Join(strings.TrimPrefix(string(p[len(from):]), "/"))
}

// Ext returns p's extension as written, with its dot.
func (p Path) Ext() string { return path.Ext(string(p)) }
