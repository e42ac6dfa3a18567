package versions

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/rules/when"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// A LogPublish is one commit of live.
type LogPublish struct {
	Commit    repo.Hash    `json:"commit"`
	Time      time.Time    `json:"time"`
	Title     string       `json:"title"`
	Publisher content.User `json:"publisher"`
	// Workspace is "" for a commit that no publish made, such as an imported one.
	Workspace content.Workspace `json:"workspace"`
	Authors   []content.User    `json:"authors"`
	Approvers []content.User    `json:"approvers"`
	Changes   []report.Change   `json:"changes"`
	// Hidden counts the changes that the user may not read.
	Hidden int `json:"hidden,omitempty"`
	// More counts the changes that are left out. A Log of this Commit has them.
	More int `json:"more,omitempty"`
}

// changesListed keeps one large publish from swelling a page of the site's log.
const changesListed = 20

func (r LogRequest) ofSite(c *HistoryView, limit int) (result LogResult, err error) {
	seq := c.Tip()
	if r.After != "" {
		after, err := repo.ParseHash(string(r.After))
		if seq = c.SeqOf(after); err != nil || seq == 0 {
			return result, cmp.Or(c.Err(), noSuchPage(r.After))
		}
		seq--
	}
	for ; seq > 0 && len(result.Publishes) < limit && c.Tx.Ctx.Err() == nil; seq-- {
		result.Publishes = append(result.Publishes, c.logPublish(c.Publish(seq), changesListed))
	}
	if n := len(result.Publishes); seq > 0 && n > 0 {
		result.Next = request.Cursor(result.Publishes[n-1].Commit.String())
	}
	return result, cmp.Or(c.Err(), c.Tx.Ctx.Err())
}

func (r LogRequest) ofCommit(c *HistoryView) (LogResult, error) {
	publish, err := c.findPublish(r.Commit)
	if err != nil {
		return LogResult{}, err
	}
	logged := c.logPublish(publish, math.MaxInt)
	return LogResult{Publishes: []LogPublish{logged}}, c.Err()
}

func (c *HistoryView) logPublish(p history.Publish, most int) LogPublish {
	logged := LogPublish{Commit: p.Commit, Time: p.Time, Title: p.Title, Publisher: p.Publisher, Workspace: p.Workspace}
	logged.More = max(len(p.Threads)-most, 0)
	for _, thread := range p.Threads[:len(p.Threads)-logged.More] {
		now := c.Now(thread)
		if !c.reads(now) {
			logged.Hidden++
			continue
		}
		e := c.AsOf(thread, p.Seq)
		key := c.KeyOf(e)
		change := report.Change{
			ID: key.ID, Lang: key.Lang, Path: e.Path, From: e.From, Change: e.Kind,
			Status: status.PreviouslyPublished, Version: e.Version, Authors: e.Authors, Comments: e.Comments,
		}
		if now.Seq == e.Seq && now.Live() {
			change.Status = status.Published
		}
		logged.Changes = append(logged.Changes, change)
		logged.Authors, logged.Approvers = withUsers(logged.Authors, e.Authors), withUsers(logged.Approvers, e.Approvers)
	}
	if logged.Hidden > 0 || logged.More > 0 && !c.ReadsMessage(c.Tx.Guard, p.Seq) {
		logged.Title = ""
	}
	return logged
}

func withUsers(users, more []content.User) []content.User {
	for _, user := range more {
		users = draft.WithUser(users, user)
	}
	return users
}

// findPublish returns the commit of live whose hash starts with text.
func (c *HistoryView) findPublish(text request.Revision) (history.Publish, error) {
	commits, err := c.Tx.Site.Repo.Resolve(string(text))
	if err != nil {
		return history.Publish{}, err
	}
	var found []history.Seq
	for _, commit := range commits {
		if seq := c.SeqOf(commit); seq != 0 {
			found = append(found, seq)
		}
	}
	switch len(found) {
	case 1:
		return c.Publish(found[0]), c.Err()
	case 0:
		const recent = 5
		for seq := c.Tip(); seq > 0 && len(found) < recent; seq-- {
			found = append(found, seq)
		}
		return history.Publish{}, problem.New(problem.NotFound, "no publish has the commit %s", text).
			Try("to see them all, run: stet log\nthe latest are:\n%s", c.candidates(found))
	}
	return history.Publish{}, problem.New(problem.Usage, "%s could be any of %d publishes", text, len(found)).
		Try("name one of:\n%s", c.candidates(found))
}

func (c *HistoryView) candidates(publishes []history.Seq) string {
	lines := make([]string, len(publishes))
	for i, seq := range publishes {
		p := c.logPublish(c.Publish(seq), changesListed)
		lines[i] = strings.TrimRight(fmt.Sprintf("  %.12s  %s  %.60s", p.Commit, when.Format(p.Time.UTC()), p.Title), " ")
	}
	return strings.Join(lines, "\n")
}
