package folder

import (
	"slices"
	"strings"
	"sync"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/stet-content/stet/internal/base/content"
)

const (
	ignoreFile    = ".gitignore"
	maxIgnoreFile = 1 << 20
)

// An ignoreRule is one line of a .gitignore file.
type ignoreRule struct {
	glob                       string
	negated, anchored, dirOnly bool
}

// ignores are the rules in force in one folder. Its own file is read at the
// first question, since most folders have nothing new in them.
type ignores struct {
	parent *ignores
	folder content.Path
	all    bool // the folder itself is ignored
	rules  func() []ignoreRule
}

// enter returns the rules for d, which is the folder p inside that of ig. For
// the top folder ig is nil.
func (ig *ignores) enter(p content.Path, d *dir) *ignores {
	return &ignores{
		parent: ig, folder: p, all: ig != nil && ig.match(p, true),
		rules: sync.OnceValue(func() []ignoreRule { return readIgnoreFile(d) }),
	}
}

// match reports whether p, which is directly in the folder of ig, is ignored.
func (ig *ignores) match(p content.Path, isDir bool) bool {
	if ig.all {
		return true
	}
	for ; ig != nil; ig = ig.parent {
		for _, rule := range slices.Backward(ig.rules()) {
			subject := p.Name()
			if rule.anchored {
				subject = string(p.Rebase(ig.folder, ""))
			}
			if (isDir || !rule.dirOnly) && doublestar.MatchUnvalidated(rule.glob, subject) {
				return !rule.negated
			}
		}
	}
	return false
}

func readIgnoreFile(d *dir) []ignoreRule {
	info, err := d.Lstat(ignoreFile)
	if err != nil || !info.Mode().IsRegular() || info.Size() > maxIgnoreFile {
		return nil
	}
	data, _, err := read(d, ignoreFile, info, false)
	if err != nil {
		return nil
	}
	var rules []ignoreRule
	for line := range strings.Lines(strings.TrimPrefix(string(data), "\ufeff")) {
		if rule, ok := parseIgnoreRule(strings.TrimRight(line, "\r\n")); ok {
			rules = append(rules, rule)
		}
	}
	return rules
}

// gitGlob respells a pattern for doublestar, which has braces and lacks named
// classes. Escapes come first so that they are left alone.
var gitGlob = strings.NewReplacer(
	`\\`, `\\`, `\{`, `\{`, `\}`, `\}`, "{", `\{`, "}", `\}`,
	"[:digit:]", "0-9", "[:lower:]", "a-z", "[:upper:]", "A-Z", "[:alpha:]", "a-zA-Z",
	"[:alnum:]", "a-zA-Z0-9", "[:xdigit:]", "0-9a-fA-F", "[:space:]", " \t", "[:blank:]", " \t",
)

func parseIgnoreRule(line string) (rule ignoreRule, ok bool) {
	glob := strings.TrimRight(line, " ")
	if len(glob) < len(line) && strings.HasSuffix(glob, `\`) {
		glob += " "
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
