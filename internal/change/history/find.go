package history

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/rules/when"
)

const (
	minPrefix     = 4  // characters of a version's name or a commit's hash
	maxCandidates = 10 // versions listed in a hint
)

// Find returns the version that text names: by its name or the start of it, its
// number, "live", a snapshot's title, or the commit that published it. A commit
// names the record as it went live then, whatever was done to that version later.
// The record is at path, for messages.
func (t Tree) Find(text content.Version, path content.Path) (*Version, error) {
	if i := slices.IndexFunc(t, func(v *Version) bool { return v.Name == text }); i >= 0 {
		return t[i], nil
	}
	var found Tree
	for _, v := range t {
		if v.isNamedBy(string(text)) {
			found = append(found, v)
		} else {
			found = append(found, v.asPublishedBy(string(text))...)
		}
	}
	switch len(found) {
	case 1:
		return found[0], nil
	case 0:
		return nil, problem.New(problem.NotFound, "it has no version %.80q", text).At(path).Try("its versions are:\n%s", t.candidates(path))
	}
	return nil, problem.New(problem.Usage, "%.80q could be any of %d versions", text, len(found)).At(path).
		Try("name one of:\n%s", found.candidates(path))
}

// isNamedBy reports whether text is the version's number, "live", its title as a snapshot, or the start of its name.
func (v *Version) isNamedBy(text string) bool {
	switch {
	case v.Number > 0 && text == strconv.Itoa(v.Number):
		return true
	case text == string(content.Live):
		return v.Status == status.Published
	case v.Status == status.Archived && text != "" && text == v.Title:
		return true
	}
	return matchesPrefix(string(v.Name), text) && !v.namedAfterChangedCommit(text)
}

// namedAfterChangedCommit reports whether text also names the commit that first
// published the version, and the version has been edited since. An imported version
// is named after its commit, and the user then means the content of that commit.
func (v *Version) namedAfterChangedCommit(text string) bool {
	return len(v.Entries) > 0 && v.Entries[0].File != v.File.File && matchesPrefix(v.Entries[0].Commit.String(), text)
}

// asPublishedBy returns copies of the version as the commits that text names left it.
func (v *Version) asPublishedBy(text string) (found Tree) {
	for _, e := range v.Entries {
		// The site's log gives an edit in place a name of its own.
		if matchesPrefix(e.Commit.String(), text) || string(e.Version) == text {
			then := *v
			then.File = e.Placed()
			then.Amendments = nil
			found = append(found, &then)
		}
	}
	return found
}

func matchesPrefix(name, text string) bool {
	return len(text) >= minPrefix && strings.HasPrefix(name, strings.ToLower(text))
}

// candidates lists the newest versions for a hint, one to a line.
func (t Tree) candidates(path content.Path) problem.Hint {
	var lines []string
	for _, v := range t[:min(len(t), maxCandidates)] {
		line := fmt.Sprintf("  %s  %s  %s  %.60s", v.Name, when.Format(v.Time.UTC()), v.Status, v.Title)
		lines = append(lines, strings.TrimRight(line, " "))
	}
	if more := len(t) - len(lines); more > 0 {
		return problem.Hintf("%s\n  and %d more; run: %s", strings.Join(lines, "\n"), more, problem.Stet("log", path))
	}
	return problem.Hintf("%s", strings.Join(lines, "\n"))
}
