// Package ignore decides which files in a user's folder are not content: those
// that a .gitignore file names, and those that editors, operating systems and other tools leave.
package ignore

import (
	"iter"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/stet-content/stet/internal/base/content"
)

// FileName is the name of a file of rules.
const FileName = ".gitignore"

// A Pattern is one line of a .gitignore file, or the start of one in .gitattributes.
type Pattern struct {
	glob     string
	negated  bool // starts with "!", and brings back what an earlier line ignored
	anchored bool // matches a path from the file's folder, not a name at any depth
	dirOnly  bool // ends with "/"
}

// Matches reports whether the pattern, from a file in folder, names p itself.
func (rule Pattern) Matches(folder, p content.Path, isDir bool) bool {
	if rule.dirOnly && !isDir {
		return false
	}
	subject := p.Name()
	if rule.anchored {
		subject = string(p.Rebase(folder, ""))
	}
	return doublestar.MatchUnvalidated(rule.glob, subject)
}

// Rules are the patterns in force in one folder: its own and those above it.
type Rules struct {
	parent   *Rules
	folder   content.Path
	all      bool // the folder itself is ignored, and nothing in it can be brought back
	patterns func() []Pattern
}

// Enter returns the rules for the folder p, which is directly inside that of r.
// For the top folder r is nil.
//
// read returns the folder's .gitignore file, or nil. It is called at most once,
// and only when needed, since most folders have no new file to ask about.
func (r *Rules) Enter(p content.Path, read func() []byte) *Rules {
	return &Rules{
		parent:   r,
		folder:   p,
		all:      r != nil && r.Excludes(p, true),
		patterns: sync.OnceValue(func() []Pattern { return parse(read()) }),
	}
}

// Excludes reports whether a new file or folder at p, which is directly in the folder of r, is not content.
func (r *Rules) Excludes(p content.Path, isDir bool) bool {
	if r.Match(p, isDir) {
		return true
	}
	return IsLeftByTool(p.Name(), isDir) && !r.asksFor(p, isDir)
}

// Match reports whether p, which is directly in the folder of r, is ignored.
func (r *Rules) Match(p content.Path, isDir bool) bool {
	if r.all {
		return true
	}
	for rule := range r.matching(p, isDir) {
		return !rule.negated
	}
	return false
}

// asksFor reports whether a "!" line names p. One that ends in wildcards alone,
// such as "!*/" or "!news/**", is not meant for what tools leave.
func (r *Rules) asksFor(p content.Path, isDir bool) bool {
	for rule := range r.matching(p, isDir) {
		if !rule.negated {
			return false
		}
		if strings.Trim(path.Base(rule.glob), "*") != "" {
			return true
		}
	}
	return false
}

// matching yields the lines that match p. As in Git, the first decides: that
// of the deepest file, and in a file the last.
func (r *Rules) matching(p content.Path, isDir bool) iter.Seq[Pattern] {
	return func(yield func(Pattern) bool) {
		for level := r; level != nil; level = level.parent {
			for _, rule := range slices.Backward(level.patterns()) {
				if rule.Matches(level.folder, p, isDir) && !yield(rule) {
					return
				}
			}
		}
	}
}

func parse(data []byte) []Pattern {
	var patterns []Pattern
	for line := range strings.Lines(strings.TrimPrefix(string(data), "\ufeff")) {
		if rule, ok := ParsePattern(strings.TrimRight(line, "\r\n")); ok {
			patterns = append(patterns, rule)
		}
	}
	return patterns
}

// gitGlob respells a pattern for doublestar, which has braces and lacks named
// classes. Escapes come first so that they are left alone.
var gitGlob = strings.NewReplacer(
	`\\`, `\\`, `\{`, `\{`, `\}`, `\}`, "{", `\{`, "}", `\}`,
	"[:digit:]", "0-9", "[:lower:]", "a-z", "[:upper:]", "A-Z", "[:alpha:]", "a-zA-Z",
	"[:alnum:]", "a-zA-Z0-9", "[:xdigit:]", "0-9a-fA-F", "[:space:]", " \t", "[:blank:]", " \t",
)

// ParsePattern reports false for a comment, and for a pattern that is empty or malformed.
func ParsePattern(line string) (rule Pattern, ok bool) {
	glob := strings.TrimRight(line, " ")
	if len(glob) < len(line) && strings.HasSuffix(glob, `\`) {
		glob += " " // an escaped space at the end counts
	}
	if strings.HasPrefix(glob, "#") {
		return rule, false
	}
	glob, rule.negated = strings.CutPrefix(glob, "!")
	glob, rule.dirOnly = strings.CutSuffix(glob, "/")
	rule.anchored = strings.Contains(glob, "/")
	if strings.HasSuffix(glob, "/**") {
		glob += "/*" // all inside the folder, but not the folder itself
	}
	rule.glob = gitGlob.Replace(strings.TrimPrefix(glob, "/"))
	return rule, rule.glob != "" && doublestar.ValidatePattern(rule.glob)
}
