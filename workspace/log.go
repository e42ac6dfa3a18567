package workspace

import (
	"cmp"
	"context"
	"time"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/repo"
)

// Log lists the site's publishes or one record's versions, newest first, a page at a time.
type Log struct {
	Scope
	// Record asks for a record's versions. It may be deleted, or be named by a path that it once had.
	Record Selector `json:"record,omitempty"`
	// Commit asks for one publish, with all of its changes.
	Commit Revision `json:"commit,omitempty"`
	// After is the Next of the page before.
	After Cursor `json:"after,omitempty"`
	// Limit is the size of a page: 100 unless given, and at most 10,000.
	Limit int `json:"limit,omitempty"`
}

// A LogResult has Publishes for the site, or else the rest for a record.
type LogResult struct {
	Report
	Publishes []LogPublish `json:"publishes"`

	ID       ID           `json:"id,omitempty"`
	Lang     Lang         `json:"lang,omitempty"`
	Path     Path         `json:"path,omitempty"`
	Versions []LogVersion `json:"versions"`
	// Translations come with the first page of an original.
	Translations []LogTranslation `json:"translations,omitempty"`

	// Next is set when there is more.
	Next Cursor `json:"next,omitempty"`
}

// A LogTranslation is the first page of a translation's own log.
type LogTranslation struct {
	Lang     Lang         `json:"lang"`
	Path     Path         `json:"path"`
	Versions []LogVersion `json:"versions"`
	Next     Cursor       `json:"next,omitempty"`
}

// A LogVersion is one version of a record.
type LogVersion struct {
	Version Version `json:"version"`
	// Parent is the version that it was made from, or "" for the first.
	Parent Version `json:"parent"`
	// Number counts the published versions from 1, and can stand for Version.
	Number    int       `json:"number,omitempty"`
	Status    Status    `json:"status"`
	Workspace Name      `json:"workspace"`
	Author    User      `json:"author"`
	Time      time.Time `json:"time"`
	// Title is a snapshot's, or the first line of the publish's message.
	Title string `json:"title"`

	Lang   Lang       `json:"lang,omitempty"`
	Path   Path       `json:"path"`
	From   Path       `json:"from,omitempty"`
	Change ChangeKind `json:"change,omitempty"` // a snapshot has none
	Commit repo.Hash  `json:"commit,omitzero"`

	Authors   []User    `json:"authors"`
	Approvers []User    `json:"approvers"`
	Publisher User      `json:"publisher,omitempty"`
	Comments  []Comment `json:"comments"`
	// Edits were made in place while it was published, and Amendments once it was old.
	Edits      []LogEdit `json:"edits,omitempty"`
	Amendments []LogEdit `json:"amendments,omitempty"`
}

// A LogEdit is a change to a version that made no new one.
type LogEdit struct {
	User   User      `json:"user"`
	Time   time.Time `json:"time"`
	Title  string    `json:"title"`
	Commit repo.Hash `json:"commit,omitzero"`
}

// Run reads history.
func (r Log) Run(ctx context.Context, s Session) (LogResult, error) {
	limit, err := historyPage(r.Limit)
	if err != nil {
		return LogResult{}, err
	}
	if r.Record != "" && r.Commit != "" {
		return LogResult{}, Problems{problem.New(problem.Usage, "a log is of one record or of one commit").Try("leave one of them out")}
	}
	return readIn(ctx, s, r.Workspace, func(b *branch) (LogResult, error) {
		c, err := b.op.chronicle()
		switch {
		case err != nil:
			return LogResult{}, err
		case r.Record != "":
			return r.ofRecord(c, b, limit)
		case r.Commit != "":
			return r.ofCommit(c)
		}
		return r.ofSite(c, limit)
	})
}

func historyPage(limit int) (int, error) {
	const usual, most = 100, 10_000
	if limit < 0 || limit > most {
		return 0, Problems{problem.New(problem.Usage, "a page holds 1 to %d entries, not %d", most, limit).Try("ask for fewer, and follow next for the rest")}
	}
	return cmp.Or(limit, usual), nil
}

func noSuchPage(after Cursor) error {
	return problem.New(problem.Usage, "no page of this listing ends at %.80q", after).Try("give the value of next from the page before, or start again")
}
