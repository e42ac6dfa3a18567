package versions

import (
	"cmp"
	"context"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
)

// LabelsRequest has the fields of workspace.Labels, which documents them.
type LabelsRequest struct {
	request.Scope
	Changes []report.Change
}

// LabelsResult has the fields of workspace.LabelsResult, which documents them.
type LabelsResult struct {
	txn.Report
	Titles []string
	Names  map[content.User]string
}

// Labels returns what people call some records, and the users.
func Labels(ctx context.Context, s txn.Session, r LabelsRequest) (LabelsResult, error) {
	return txn.Read(ctx, s, func(tx *txn.Tx) (LabelsResult, error) {
		if err := tx.NeedUser(); err != nil {
			return LabelsResult{}, err
		}
		result := LabelsResult{Names: map[content.User]string{}}
		if s.Preview == "" { // a preview link is for outsiders
			for user, account := range tx.Live.Policy.Users {
				result.Names[user] = account.Name
			}
		}
		if len(r.Changes) == 0 {
			return result, nil
		}
		w, err := save.Open(tx, cmp.Or(r.Workspace, s.Preview))
		if err != nil {
			return LabelsResult{}, err
		}
		for _, change := range r.Changes {
			file, err := lastFile(w, content.Key{ID: change.ID, Lang: change.Lang})
			if err != nil {
				return LabelsResult{}, err
			}
			result.Titles = append(result.Titles, report.TitleOf(w, file))
		}
		return result, nil
	})
}

// lastFile returns a record's draft, or else its file on live, or else in the trash.
// It returns no file if the user may not read that.
func lastFile(w *txn.Workspace, key content.Key) (draft.Placed, error) {
	if drafts := w.Shown(w.State.Keyed(key)); len(drafts) > 0 {
		return cmp.Or(drafts[0].Work, drafts[0].Base), nil
	}
	if !w.IsLive() {
		return draft.Placed{}, nil
	}
	if path := w.Live.Find(key); path != "" {
		if !w.Reads(path) {
			return draft.Placed{}, nil
		}
		return draft.Placed{Path: path, File: w.Live.File(path)}, nil
	}
	h, err := OpenHistory(w.Tx)
	if err != nil {
		return draft.Placed{}, err
	}
	deletion := h.past.Now(h.past.LastDeleted(key))
	if !deletion.Deleted() || !h.reads(deletion) {
		return draft.Placed{}, h.past.Err()
	}
	file, err := h.rememberedFile(deletion)
	return draft.Placed{Path: deletion.Path, File: file}, err
}
