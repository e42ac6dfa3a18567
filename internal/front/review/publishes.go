package review

import (
	"net/http"
	"net/url"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

// The pages about publishes.
const (
	PublishesPath = "/publishes"
	PublishPath   = "/publish"
)

// maxPublished is how many changes a publish's own page lists.
const maxPublished = 200

type publishLine struct {
	workspace.LogPublish
	Link    string
	Records []publishedRecord
	Others  int
}

type publishedRecord struct {
	recordLink
	Change workspace.Change
}

type publishesPage struct {
	Notice        *notice
	Publishes     []publishLine
	Newest, Older string
}

// publishLines names at most limit records of each publish.
func publishLines(v Visit, publishes []workspace.LogPublish, limit int) ([]publishLine, error) {
	lines := make([]publishLine, len(publishes))
	for i, p := range publishes {
		listed := p.Changes[:min(len(p.Changes), limit)]
		names, err := v.recordNames("", listed...)
		if err != nil {
			return nil, err
		}
		line := publishLine{LogPublish: p, Others: len(p.Changes) - len(listed) + p.Hidden + p.More}
		line.Link = v.link(PublishPath, url.Values{"commit": {p.Commit.String()}})
		for j, name := range names {
			line.Records = append(line.Records, publishedRecord{recordLink{name, v.historyLink("", name.Path)}, listed[j]})
		}
		lines[i] = line
	}
	return lines, nil
}

// Publishes lists the site's publishes, newest first.
func Publishes(v Visit) error {
	log, err := ask(v, workspace.Log{After: workspace.Cursor(v.query("after")), Limit: pageSize})
	if err != nil {
		return err
	}
	page := publishesPage{Notice: v.takeNotice()}
	if page.Publishes, err = publishLines(v, log.Publishes, maxNamed); err != nil {
		return err
	}
	page.Newest, page.Older = olderAndNewer(v, PublishesPath, log.Next)
	return v.render(http.StatusOK, "publishes", "Published", page)
}

// olderAndNewer returns the addresses of a list's first page and of its next, or "" for those that it lacks.
func olderAndNewer(v Visit, path string, next workspace.Cursor) (newest, older string) {
	if v.query("after") != "" {
		newest = path
	}
	if next != "" {
		older = v.link(path, url.Values{"after": {string(next)}})
	}
	return newest, older
}

func publishNamed(v Visit) (workspace.Revision, error) {
	if v.query("commit") == "" {
		return "", problem.New(problem.Usage, "no publish was named").Try("pick one from the list")
	}
	return workspace.Revision(v.query("commit")), nil
}

// Publish shows what one publish changed, and offers to undo it.
func Publish(v Visit) error {
	commit, err := publishNamed(v)
	if err != nil {
		return err
	}
	log, err := ask(v, workspace.Log{Commit: commit})
	if err != nil {
		return err
	}
	lines, err := publishLines(v, log.Publishes, maxPublished)
	if err != nil {
		return err
	}
	earlier, err := ask(v, workspace.Log{After: workspace.Cursor(lines[0].Commit.String()), Limit: 1})
	if err != nil {
		return err
	}
	page := struct {
		publishLine
		// First says that it began the site, so there is nothing to go back to.
		First bool
	}{lines[0], len(earlier.Publishes) == 0}
	return v.render(http.StatusOK, "publish", "A publish", page)
}

// Undo reverts a publish.
func Undo(v Visit) error {
	if err := ReadForm(v); err != nil {
		return err
	}
	commit, err := publishNamed(v)
	if err != nil {
		return err
	}
	result, err := ask(v, workspace.Revert{Commit: commit, Message: strings.TrimSpace(v.Request.PostForm.Get("message"))})
	if err != nil {
		return err
	}
	text := "Undid " + count(len(result.Changes), "change") + ", as a new publish."
	if len(result.Changes) == 0 {
		text = "Nothing needed to change."
	}
	v.redirectWithNotice(newNotice(text, workspace.Report{Warnings: result.Warnings}, result.Kept, nil), PublishesPath)
	return nil
}
