package inspect

import (
	"context"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/outbound/journal"
	"github.com/stet-content/stet/internal/outbound/mail"
	"github.com/stet-content/stet/internal/outbound/notice"
	"github.com/stet-content/stet/internal/store/draft"
)

// Readers shows a site to the mail sender as each of its users sees it.
type Readers struct{ Site *site.Site }

// Reader returns a user, and what the event stream would show them of some events.
func (r Readers) Reader(ctx context.Context, user content.User, events []journal.Event) (mail.Reader, error) {
	var reader mail.Reader
	err := r.as(ctx, user, func(tx *txn.Tx) (err error) {
		users := tx.Live.Policy.Users
		reader.Email = users[user].Email
		reader.Users = make(map[content.User]string, len(users))
		for name, entry := range users {
			reader.Users[name] = entry.Name
		}
		reader.Events, err = visibleEvents(tx, events)
		return err
	})
	return reader, err
}

// Titles returns the titles of the records that sections list, as the user may read them now.
func (r Readers) Titles(ctx context.Context, user content.User, sections []notice.Section) (map[content.Path]string, error) {
	titles := map[content.Path]string{}
	err := r.as(ctx, user, func(tx *txn.Tx) error {
		for _, section := range sections {
			w := workspaceOf(tx, section)
			if w == nil {
				continue // a mail can do with paths
			}
			for _, listed := range section.Listed() {
				if w.ShowsFile(listed.Path) {
					titles[listed.Path] = report.TitleOf(w, draft.Placed{Path: listed.Path, File: w.Work.File(listed.Path)})
				}
			}
		}
		return nil
	})
	return titles, err
}

// workspaceOf returns where a section's records are, or nil if the user cannot look there.
func workspaceOf(tx *txn.Tx, section notice.Section) *txn.Workspace {
	if !section.IsAboutDrafts() {
		return tx.LiveWorkspace()
	}
	w, err := tx.Load(section.Workspace)
	if w == nil || err != nil || w.Admit() != nil {
		return nil
	}
	return w
}

// as runs a read as a user. It does nothing if the policy no longer names them.
func (r Readers) as(ctx context.Context, user content.User, read func(*txn.Tx) error) error {
	_, err := txn.Read(ctx, txn.Remote(r.Site, user), func(tx *txn.Tx) (txn.Report, error) {
		return txn.Report{}, read(tx)
	})
	if problem.From(err).Kind() == problem.Denied {
		return nil
	}
	return err
}
