package versions

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/engine/lookup"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/repo"
)

// TrashRequest has the fields of workspace.Trash, which documents them.
type TrashRequest struct {
	After request.Cursor
	Limit int
}

// TrashResult has the fields of workspace.TrashResult, which documents them.
type TrashResult struct {
	txn.Report
	Records []Trashed
	Hidden  int
	Next    request.Cursor
}

// Trashed is a deleted record.
type Trashed struct {
	ID        content.ID      `json:"id"`
	Lang      content.Lang    `json:"lang,omitempty"`
	Path      content.Path    `json:"path"`
	Version   content.Version `json:"version"`
	Time      time.Time       `json:"time"`
	Author    content.User    `json:"author"`
	Publisher content.User    `json:"publisher"`
	Commit    repo.Hash       `json:"commit"`
}

const trashCursor = "%d-%x"

// Trash lists the trash.
func Trash(ctx context.Context, s txn.Session, r TrashRequest) (TrashResult, error) {
	limit, err := historyPage(r.Limit)
	if err != nil {
		return TrashResult{}, err
	}
	var after history.Cursor
	if _, err := fmt.Sscanf(string(r.After)+"\n", trashCursor+"\n", &after.Seq, &after.Thread); r.After != "" && err != nil {
		return TrashResult{}, problem.From(noSuchPage(r.After))
	}
	return txn.Read(ctx, s, func(tx *txn.Tx) (result TrashResult, err error) {
		c, err := OpenHistory(tx)
		if err != nil {
			return result, err
		}
		for e := range c.Trash(after) {
			if len(result.Records) == limit {
				result.Next = request.Cursor(fmt.Sprintf(trashCursor, after.Seq, after.Thread))
				break
			}
			if after = (history.Cursor{Seq: e.Seq, Thread: e.Thread}); !c.reads(e) {
				result.Hidden++
				continue
			}
			result.Records = append(result.Records, Trashed{e.ID, e.Lang, e.Path, e.Version, e.Time, cmp.Or(e.Authors...), e.Publisher, e.Commit})
		}
		return result, c.Err()
	})
}

// findDeleted returns the deletions that text names: a folder's, or one record's and its translations'.
func (c *HistoryView) findDeleted(w *txn.Workspace, scope request.Scope, text request.Selector) ([]history.Entry, error) {
	lang, err := w.Live.Policy.ParseLang(scope.Lang)
	if err != nil {
		return nil, err
	}
	paths, _ := lookup.Paths(w, scope, text) // an ID need not be a path
	last := c.former(w, scope, text)
	if byID := c.Now(c.LastDeleted(content.Key{ID: content.ID(text), Lang: lang})); !last.Deleted() && byID.Deleted() && c.reads(byID) {
		last = byID
	}
	if !last.Deleted() || !slices.Contains(paths, last.Path) && lang == "" {
		for _, folder := range paths {
			if found := c.deletedUnder(folder); len(found) > 0 {
				return found, nil
			}
		}
	}
	if last.Deleted() {
		return c.withTranslations(last), nil
	}
	if path, err := lookup.Find(w, scope, text); err == nil {
		return nil, problem.New(problem.NotFound, "it is not in the trash").At(path).
			Try("stet discard drops a draft or a mark for deletion, and stet rollback brings back an old version")
	}
	return nil, cmp.Or(c.Err(), error(c.notInTrash(text)))
}

// deletedUnder returns what was deleted in a folder. If the folder itself is gone, that is what went with it.
func (c *HistoryView) deletedUnder(folder content.Path) (found []history.Entry) {
	gone, taken := !c.Tx.Live.IsFolder(folder), map[content.Path]bool{}
	for e := range c.Trash(history.Cursor{}) {
		if gone && len(found) > 0 && e.Seq != found[0].Seq {
			break
		}
		if e.Path != folder && e.Path.Within(folder) && !taken[e.Path] && c.reads(e) {
			found, taken[e.Path] = append(found, e), true
		}
	}
	slices.SortFunc(found, func(a, b history.Entry) int { return cmp.Compare(a.Path, b.Path) })
	return found
}

func (c *HistoryView) withTranslations(original history.Entry) []history.Entry {
	all := []history.Entry{original}
	for _, lang := range c.Tx.Live.Policy.Languages {
		if e := c.Now(c.LastDeleted(content.Key{ID: original.ID, Lang: lang})); original.Lang == "" && e.Deleted() && e.Seq == original.Seq {
			all = append(all, e)
		}
	}
	return all
}

func (c *HistoryView) notInTrash(text request.Selector) problem.Problem {
	const listed = 10
	var latest []string
	for e := range c.Trash(history.Cursor{}) {
		if len(latest) == listed {
			break
		}
		if c.reads(e) {
			latest = append(latest, "  "+string(e.Path))
		}
	}
	refusal := problem.New(problem.NotFound, "there is no record %q in the trash", text)
	if len(latest) == 0 {
		return refusal.Try("the trash is empty; to keep a record that is only marked for deletion, use stet discard")
	}
	return refusal.Try("to see it all, run: stet trash\nthe latest are:\n%s", strings.Join(latest, "\n"))
}
