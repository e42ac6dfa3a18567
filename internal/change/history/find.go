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
	shortestPrefix = 4
	mostCandidates = 10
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
		if v.answers(string(text)) {
			found = append(found, v)
		} else {
			found = append(found, v.publishedBy(string(text))...)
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

func (v *Version) answers(text string) bool {
	return v.Number > 0 && text == strconv.Itoa(v.Number) ||
		text == string(content.Live) && v.Status == status.Published ||
		v.Status == status.Archived && text == v.Title && text != "" && text != string(content.Live) ||
		starts(string(v.Name), text) && !v.namedAfterChangedCommit(text)
}

// namedAfterChangedCommit reports whether text is better read as the commit
// that the version is named after, because the two no longer have one content.
func (v *Version) namedAfterChangedCommit(text string) bool {
	return len(v.Entries) > 0 && v.Entries[0].File != v.File.File && starts(v.Entries[0].Commit.String(), text)
}

func (v *Version) publishedBy(text string) (found Tree) {
	for _, e := range v.Entries {
		// The site's log gives an edit in place a name of its own.
		if starts(e.Commit.String(), text) || string(e.Version) == text {
			then := *v
			then.File, then.Amendments = e.Placed(), nil
			found = append(found, &then)
		}
	}
	return found
}

func starts(name, text string) bool {
	return len(text) >= shortestPrefix && strings.HasPrefix(name, strings.ToLower(text))
}

func (t Tree) candidates(path content.Path) string {
	var lines []string
	for _, v := range t[:min(len(t), mostCandidates)] {
		line := fmt.Sprintf("  %s  %s  %s  %.60s", v.Name, when.Format(v.Time.UTC()), v.Status, v.Title)
		lines = append(lines, strings.TrimRight(line, " "))
	}
	if more := len(t) - len(lines); more > 0 {
		lines = append(lines, fmt.Sprintf("  and %d more; run: stet log %s", more, problem.Shell(path)))
	}
	return strings.Join(lines, "\n")
}
