package versions

import (
	"cmp"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
)

func (r LogRequest) ofRecord(c *HistoryView, w *txn.Workspace, limit int) (LogResult, error) {
	s, err := c.Find(w, r.Scope, r.Record)
	if err != nil {
		return LogResult{}, err
	}
	result := LogResult{ID: s.Key.ID, Lang: s.Key.Lang, Path: s.Path}
	if result.Versions, result.Next, err = c.page(s, r.After, limit); err != nil || s.Key.Lang != "" || r.After != "" {
		return result, err
	}
	for _, t := range c.translations(w, s) {
		versions, next, err := c.page(t, "", limit)
		if err != nil {
			return LogResult{}, err
		}
		if len(versions) > 0 {
			result.Translations = append(result.Translations, LogTranslation{t.Key.Lang, t.Path, versions, next})
		}
	}
	return result, nil
}

// translations returns an original in each other language, whether or not it has versions there.
func (c *HistoryView) translations(w *txn.Workspace, original Subject) (all []Subject) {
	policy := w.Live.Policy
	if !original.Path.MayBeRecord() || len(policy.Languages) < 2 {
		return nil
	}
	for _, lang := range policy.Languages[1:] {
		t := Subject{Key: original.Key, Path: policy.Translation(original.Path, lang), Place: policy.Translation(original.Place, lang)}
		t.Key.Lang = lang
		if t.thread = c.LastDeleted(t.Key); w.Live.Has(t.Place) && w.Live.Key(t.Place) == t.Key {
			t.thread = c.LastAt(t.Place)
		}
		if t.thread == 0 || c.reads(c.Now(t.thread)) {
			all = append(all, t)
		}
	}
	return all
}

func (c *HistoryView) page(s Subject, after request.Cursor, limit int) (versions []LogVersion, next request.Cursor, err error) {
	tree, err := c.tree(s)
	if err != nil {
		return nil, "", err
	}
	start := slices.IndexFunc(tree, func(v *history.Version) bool { return v.Name == content.Version(after) }) + 1
	if after != "" && start == 0 {
		return nil, "", noSuchPage(after)
	}
	if tree = tree[start:]; len(tree) > limit {
		tree, next = tree[:limit], request.Cursor(tree[limit-1].Name)
	}
	for _, v := range tree {
		versions = append(versions, logVersion(v, s.Key.Lang))
	}
	return versions, next, nil
}

func logVersion(v *history.Version, lang content.Lang) LogVersion {
	logged := LogVersion{
		Version: v.Name, Parent: v.Parent, Number: v.Number, Status: v.Status, Workspace: v.Workspace, Author: cmp.Or(v.Authors...),
		Time: v.Time, Title: v.Title, Lang: lang, Path: v.File.Path, From: v.From, Change: v.Kind,
		Authors: slices.Clone(v.Authors), Approvers: slices.Clone(v.Approvers), Comments: slices.Clone(v.Comments),
	}
	if len(v.Entries) > 0 {
		logged.Commit, logged.Publisher = v.Entries[0].Commit, v.Entries[0].Publisher
		for _, e := range v.Entries[1:] {
			logged.Edits = append(logged.Edits, LogEdit{User: e.Publisher, Time: e.Time, Title: e.Title, Commit: e.Commit})
		}
	}
	for _, a := range v.Amendments {
		logged.Amendments = append(logged.Amendments, LogEdit{User: a.User, Time: a.Time, Title: a.Message})
	}
	return logged
}
