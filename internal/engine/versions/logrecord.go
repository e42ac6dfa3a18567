package versions

import (
	"cmp"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/history"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
)

func recordLog(h *HistoryView, w *txn.Workspace, r LogRequest, limit int) (LogResult, error) {
	s, err := h.Find(w, r.Scope, r.Record)
	if err != nil {
		return LogResult{}, err
	}
	result := LogResult{ID: s.Key.ID, Lang: s.Key.Lang, Path: s.Path}
	result.Versions, result.Next, err = versionPage(h, s, r.After, limit)
	if err != nil {
		return result, err
	}
	// Translations come only with the first page of an original.
	if s.Key.Lang != "" || r.After != "" {
		return result, nil
	}
	for _, t := range translationsOf(h, w, s) {
		versions, next, err := versionPage(h, t, "", limit)
		if err != nil {
			return LogResult{}, err
		}
		if len(versions) > 0 {
			result.Translations = append(result.Translations, LogTranslation{Lang: t.Key.Lang, Path: t.Path, Versions: versions, Next: next})
		}
	}
	return result, nil
}

// translationsOf returns an original in each other language, whether or not it has versions there.
func translationsOf(h *HistoryView, w *txn.Workspace, original Subject) (all []Subject) {
	names := w.Live.Policy.Names
	for _, translation := range names.Translations(original.Path) {
		t := Subject{
			Key:   content.Key{ID: original.Key.ID, Lang: translation.Lang},
			Path:  w.Work.InLanguage(original.Path, translation.Lang),
			Place: w.Live.InLanguage(original.Place, translation.Lang),
		}
		if w.Live.Has(t.Place) && w.Live.Key(t.Place) == t.Key {
			t.thread = h.past.LastAt(t.Place)
		} else {
			t.thread = h.past.LastDeleted(t.Key)
		}
		if t.thread == 0 || h.reads(h.past.Now(t.thread)) {
			all = append(all, t)
		}
	}
	return all
}

// versionPage returns up to limit of a record's versions. A cursor is the name of a page's last version.
func versionPage(h *HistoryView, s Subject, after request.Cursor, limit int) (versions []LogVersion, next request.Cursor, err error) {
	tree, err := h.tree(s)
	if err != nil {
		return nil, "", err
	}
	start := slices.IndexFunc(tree, func(v *history.Version) bool { return v.Name == content.Version(after) }) + 1
	if after != "" && start == 0 {
		return nil, "", noSuchPage(after)
	}
	tree = tree[start:]
	if len(tree) > limit {
		tree = tree[:limit]
		next = request.Cursor(tree[limit-1].Name)
	}
	for _, v := range tree {
		versions = append(versions, logVersion(h.Tx, v, s.Key.Lang))
	}
	return versions, next, nil
}

func logVersion(tx *txn.Tx, v *history.Version, lang content.Lang) LogVersion {
	logged := LogVersion{
		Version: v.Name, Parent: v.Parent, Number: v.Number, Status: v.Status, Workspace: v.Workspace, Author: cmp.Or(v.Authors...),
		Time: v.Time, Title: v.Title, Lang: lang, Path: v.File.Path, From: v.From, Change: v.Kind,
		Authors: slices.Clone(v.Authors), Approvers: slices.Clone(v.Approvers), Discussion: discussionOf(tx, v),
	}
	logged.Trail, logged.Comments = report.Trail(tx, v.Trail, v.Comments)
	if len(v.Entries) > 0 {
		if first := v.Entries[0]; !first.Plain && !first.Upstream {
			logged.Trail = report.EndTrail(logged.Trail, v.Approvers, first.Publisher, first.Time)
		}
		logged.Commit = v.Entries[0].Commit
		logged.Publisher = v.Entries[0].Publisher
		logged.Unreviewed = v.Entries[0].Bypass()
		logged.Upstream = v.Entries[0].Upstream
		for _, e := range v.Entries[1:] {
			logged.Edits = append(logged.Edits, LogEdit{User: e.Publisher, Time: e.Time, Title: e.Title, Commit: e.Commit, Unreviewed: e.Bypass()})
		}
	}
	for _, a := range v.Amendments {
		logged.Amendments = append(logged.Amendments, LogEdit{User: a.User, Time: a.Time, Title: a.Message})
	}
	return logged
}
