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
	"github.com/stet-content/stet/internal/store/ledger"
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
	// Unreviewed says how a change went live under a stage without approval, if one did: "in-place" for an admin's edit.
	Unreviewed ledger.Bypass `json:"unreviewed,omitempty"`
	// Upstream marks a commit that was made on the hosted branch. Its users are only the names that Git has.
	Upstream bool `json:"upstream,omitempty"`
	// Reported lists what Stet would have refused in such a commit, for those who may read everything.
	Reported []problem.Problem `json:"reported,omitempty"`
	// Hidden counts the changes that the user may not read.
	Hidden int `json:"hidden,omitempty"`
	// More counts the changes that are left out. A Log of this Commit has them.
	More int `json:"more,omitempty"`
}

// maxChangesListed keeps one large publish from swelling a page of the site's log.
const maxChangesListed = 20

// siteLog lists publishes, newest first. A cursor is the commit of a page's last publish.
func siteLog(h *HistoryView, after request.Cursor, limit int) (result LogResult, err error) {
	seq := h.past.Tip()
	if after != "" {
		commit, err := repo.ParseHash(string(after))
		seq = h.past.SeqOf(commit)
		if err != nil || seq == 0 {
			return result, cmp.Or(h.past.Err(), noSuchPage(after))
		}
		seq--
	}
	for ; seq > 0 && len(result.Publishes) < limit && h.Tx.Ctx.Err() == nil; seq-- {
		result.Publishes = append(result.Publishes, logPublish(h, h.past.Publish(seq), maxChangesListed))
	}
	if n := len(result.Publishes); seq > 0 && n > 0 {
		result.Next = request.Cursor(result.Publishes[n-1].Commit.String())
	}
	return result, cmp.Or(h.past.Err(), h.Tx.Ctx.Err())
}

func commitLog(h *HistoryView, commit request.Revision) (LogResult, error) {
	publish, err := findPublish(h, commit)
	if err != nil {
		return LogResult{}, err
	}
	logged := logPublish(h, publish, math.MaxInt)
	return LogResult{Publishes: []LogPublish{logged}}, h.past.Err()
}

// logPublish describes a publish, with as much as the user may read of its first maxChanges changes.
func logPublish(h *HistoryView, p history.Publish, maxChanges int) LogPublish {
	logged := LogPublish{Commit: p.Commit, Time: p.Time, Title: p.Title, Publisher: p.Publisher, Workspace: p.Workspace}
	logged.Upstream = p.Upstream
	if p.Upstream && h.Tx.ReadsAll {
		note, _ := h.Tx.Line.Note(p.Commit) // history was read from it
		logged.Reported = note.Report
	}
	logged.More = max(len(p.Threads)-maxChanges, 0)
	for _, thread := range p.Threads[:len(p.Threads)-logged.More] {
		now := h.past.Now(thread)
		if !h.reads(now) {
			logged.Hidden++
			continue
		}
		e := h.past.AsOf(thread, p.Seq)
		key := h.past.KeyOf(e)
		change := report.Change{
			ID: key.ID, Lang: key.Lang, Path: e.Path, From: e.From, Change: e.Kind,
			Status: status.PreviouslyPublished, Version: e.Version, Authors: e.Authors,
		}
		change.Trail, change.Comments = report.Trail(h.Tx, e.Trail, e.Comments)
		if !e.Plain {
			change.Trail = report.EndTrail(change.Trail, e.Approvers, e.Publisher, e.Time)
		}
		if now.Seq == e.Seq && now.Live() {
			change.Status = status.Published
		}
		logged.Changes = append(logged.Changes, change)
		logged.Unreviewed = cmp.Or(logged.Unreviewed, e.Bypass())
		logged.Authors = withUsers(logged.Authors, e.Authors)
		logged.Approvers = withUsers(logged.Approvers, e.Approvers)
	}
	// The title may name any of the records, including those that were left out.
	readsAll := logged.Hidden == 0
	if readsAll && logged.More > 0 {
		readsAll = h.past.ReadsMessage(h.Tx.Guard, p.Seq)
	}
	if !readsAll {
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
func findPublish(h *HistoryView, text request.Revision) (history.Publish, error) {
	commits, err := h.Tx.Site.Repo.Resolve(string(text))
	if err != nil {
		return history.Publish{}, err
	}
	var found []history.Seq
	for _, commit := range commits {
		if seq := h.past.SeqOf(commit); seq != 0 {
			found = append(found, seq)
		}
	}
	switch len(found) {
	case 1:
		return h.past.Publish(found[0]), h.past.Err()
	case 0:
		const listed = 5
		for seq := h.past.Tip(); seq > 0 && len(found) < listed; seq-- {
			found = append(found, seq)
		}
		return history.Publish{}, problem.New(problem.NotFound, "no publish has the commit %s", text).
			Try("to see them all, run: %s\nthe latest are:\n%s", problem.Stet("log"), listPublishes(h, found))
	}
	return history.Publish{}, problem.New(problem.Usage, "%s could be any of %d publishes", text, len(found)).
		Try("name one of:\n%s", listPublishes(h, found))
}

// listPublishes lists publishes for a hint, one to a line.
func listPublishes(h *HistoryView, publishes []history.Seq) string {
	lines := make([]string, len(publishes))
	for i, seq := range publishes {
		p := logPublish(h, h.past.Publish(seq), maxChangesListed)
		lines[i] = strings.TrimRight(fmt.Sprintf("  %.12s  %s  %.60s", p.Commit, when.Format(p.Time.UTC()), p.Title), " ")
	}
	return strings.Join(lines, "\n")
}
