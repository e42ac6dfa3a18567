// Package attributes reads .gitattributes files, to store line ends as Git would.
package attributes

import (
	"slices"
	"strconv"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/gitfiles"
	"github.com/stet-content/stet/internal/store/folder/ignore"
)

// A state is what an attribute is for a path: one of these, or the text after "=".
type state string

// No value has a space, so none is mistaken for these.
const (
	set         state = " set"
	unset       state = " unset"
	unspecified state = " unspecified"
)

type assignment struct {
	name  string
	state state
}

// A rule is one line of a file.
type rule struct {
	pattern     ignore.Pattern
	assignments []assignment
}

// A Tree answers for any path in a tree of files. It serves one goroutine.
type Tree struct {
	read   func(content.Path) []byte
	rules  map[content.Path][]rule // by folder
	macros map[string][]assignment
}

// NewTree takes a function that returns the .gitattributes file at a path, or nil.
func NewTree(read func(content.Path) []byte) *Tree {
	return &Tree{
		read:   read,
		rules:  map[content.Path][]rule{},
		macros: map[string][]assignment{"binary": {{"text", unset}}},
	}
}

// Read returns the file of attributes at path among files, or nil. Git follows no link there.
func Read(files ignore.Files, path content.Path) []byte {
	if file := files.File(path); file.Mode.IsFile() {
		return files.Data(file)
	}
	return nil
}

// of returns a file's attributes. The deepest folder decides each, and in it the last line.
func (t *Tree) of(path content.Path) map[string]state {
	t.rulesOf("") // which defines the macros
	states := map[string]state{}
	for at := path; at != ""; at = at.Dir() {
		folder := at.Dir()
		for _, r := range slices.Backward(t.rulesOf(folder)) {
			if r.pattern.Matches(folder, path, false) {
				t.assign(states, r.assignments)
			}
		}
	}
	return states
}

// assign fills in the attributes that are not decided yet.
func (t *Tree) assign(states map[string]state, assignments []assignment) {
	for _, a := range slices.Backward(assignments) {
		if _, decided := states[a.name]; decided {
			continue
		}
		states[a.name] = a.state
		if a.state == set {
			t.assign(states, t.macros[a.name])
		}
	}
}

func (t *Tree) rulesOf(folder content.Path) []rule {
	rules, known := t.rules[folder]
	if known {
		return rules
	}
	text := strings.TrimPrefix(string(t.read(folder.Join(gitfiles.AttributesName))), "\ufeff")
	for line := range strings.SplitSeq(text, "\n") {
		glob, assignments := parseLine(line)
		if macro, isMacro := strings.CutPrefix(glob, "[attr]"); isMacro {
			if folder == "" {
				t.macros[macro] = assignments
			}
			continue
		}
		if pattern, ok := ignore.ParsePattern(glob); ok && !strings.HasPrefix(glob, "!") {
			rules = append(rules, rule{pattern, assignments})
		}
	}
	t.rules[folder] = rules
	return rules
}

// parseLine returns no glob for a line that Git skips.
func parseLine(line string) (glob string, assignments []assignment) {
	words := strings.Fields(line)
	if len(words) == 0 || len(line) > gitfiles.MaxAttributesLine {
		return "", nil
	}
	glob = words[0]
	words = words[1:]
	line = strings.TrimSpace(line)
	if quoted, err := strconv.QuotedPrefix(line); err == nil && line[0] == '"' {
		glob, _ = strconv.Unquote(quoted) // QuotedPrefix has found it valid
		words = strings.Fields(line[len(quoted):])
	}
	for _, word := range words {
		a := parseAssignment(word)
		if !isValidName(a.name) {
			return "", nil
		}
		assignments = append(assignments, a)
	}
	return glob, assignments
}

func parseAssignment(word string) assignment {
	name, value, hasValue := strings.Cut(word, "=")
	switch {
	case word[0] == '-':
		return assignment{name[1:], unset}
	case word[0] == '!':
		return assignment{name[1:], unspecified}
	case hasValue:
		return assignment{name, state(value)}
	}
	return assignment{name, set}
}

func isValidName(name string) bool {
	const allowed = "abcdefghijklmnopqrstuvwxyz0123456789-._"
	return name != "" && name[0] != '-' && strings.Trim(strings.ToLower(name), allowed) == ""
}
