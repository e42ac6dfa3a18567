package workspace

import (
	"cmp"
	"slices"

	"github.com/stet-content/stet/internal/change/history"
)

func (r Log) ofRecord(c *chronicle, b *branch, limit int) (LogResult, error) {
	s, err := c.find(b, r.Scope, r.Record)
	if err != nil {
		return LogResult{}, err
	}
	result := LogResult{ID: s.key.ID, Lang: s.key.Lang, Path: s.path}
	if result.Versions, result.Next, err = c.page(s, r.After, limit); err != nil || s.key.Lang != "" || r.After != "" {
		return result, err
	}
	for _, t := range c.translations(b, s) {
		versions, next, err := c.page(t, "", limit)
		if err != nil {
			return LogResult{}, err
		}
		if len(versions) > 0 {
			result.Translations = append(result.Translations, LogTranslation{t.key.Lang, t.path, versions, next})
		}
	}
	return result, nil
}

// translations returns an original in each other language, whether or not it has versions there.
func (c *chronicle) translations(b *branch, original subject) (all []subject) {
	policy := b.Live.Policy
	if !original.path.MayBeRecord() || len(policy.Languages) < 2 {
		return nil
	}
	for _, lang := range policy.Languages[1:] {
		t := subject{key: original.key, path: policy.Translation(original.path, lang), place: policy.Translation(original.place, lang)}
		t.key.Lang = lang
		if t.thread = c.LastDeleted(t.key); b.Live.Has(t.place) && b.Live.Key(t.place) == t.key {
			t.thread = c.LastAt(t.place)
		}
		if t.thread == 0 || c.reads(c.Now(t.thread)) {
			all = append(all, t)
		}
	}
	return all
}

func (c *chronicle) page(s subject, after Cursor, limit int) (versions []LogVersion, next Cursor, err error) {
	tree, err := c.tree(s)
	if err != nil {
		return nil, "", err
	}
	start := slices.IndexFunc(tree, func(v *history.Version) bool { return v.Name == Version(after) }) + 1
	if after != "" && start == 0 {
		return nil, "", noSuchPage(after)
	}
	if tree = tree[start:]; len(tree) > limit {
		tree, next = tree[:limit], Cursor(tree[limit-1].Name)
	}
	for _, v := range tree {
		versions = append(versions, logVersion(v, s.key.Lang))
	}
	return versions, next, nil
}

func logVersion(v *history.Version, lang Lang) LogVersion {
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
