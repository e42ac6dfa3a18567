package save

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/folder"
)

// Folder saves the edits in the workspace's folder, as the user who opened
// it. Those that are refused stay on disk, and are listed in b.unsaved.
func Folder(w *txn.Workspace) error {
	if !w.HasFolder() {
		return nil
	}
	w.Tx.WillFollow(w.State)
	f, found, err := scanFolder(w)
	if err != nil || len(found) == 0 {
		w.Tx.Site.Folders.NoteRefused(w.Name(), site.RefusedEdits{})
		return err
	}
	ed := Editor(w, w.State.Folder.Opener)
	ed.Gone = func(path content.Path) bool {
		_, err := os.Lstat(filepath.Join(w.Tx.Site.Layout.Folder(w.Name()), filepath.FromSlash(string(path))))
		return err != nil
	}
	changes, foundAt, refused := rebaseFolderEdits(w, ed, found)
	edits, err := saveSome(w, ed, ed.Pair(changes))
	if err != nil {
		return err
	}
	for _, e := range edits {
		for _, path := range e.Sources {
			refused[foundAt[path]] = append(refused[foundAt[path]], e.Problems...)
		}
	}
	var saved []folder.Edit
	for _, one := range found {
		if problems := refused[one.Path]; len(problems) > 0 {
			one.Data = nil
			w.Unsaved = append(w.Unsaved, site.Unsaved{one, notSaved(problems)})
		} else {
			saved = append(saved, one)
		}
	}
	w.Tx.Site.Folders.NoteRefused(w.Name(), site.RefusedEdits{w.Tx.Guard.User, w.Unsaved})
	if err := keepBases(w, saved); err != nil {
		return err
	}
	return f.Accept(saved)
}

func scanFolder(w *txn.Workspace) (*folder.Folder, []folder.Edit, error) {
	f, err := w.Tx.Site.Folders.Of(w.Name())
	if err != nil {
		return nil, nil, err
	}
	found, err := f.Scan(w.Tx.Ctx)
	if !f.Known() {
		if err = f.Adopt(w.Tx.Ctx, w.FolderView()); err == nil {
			found, err = f.Scan(w.Tx.Ctx)
		}
	}
	return f, found, err
}

func notSaved(problems problem.List) problem.List {
	marked := slices.Clone(problems)
	for i := range marked {
		marked[i].Message = "not saved: " + marked[i].Message
	}
	return marked
}

// keepInFolder widens a partly opened folder to the files that were saved from it.
func keepInFolder(state *draft.State, edits []*edit.Edit) {
	for _, e := range edits {
		if opened := state.Folder; opened != nil && len(e.Sources) > 0 && !e.To.IsZero() && !opened.Holds(e.To.Path) {
			state.Folder = &draft.Folder{Opener: opened.Opener, Paths: append(slices.Clip(opened.Paths), e.To.Path)}
		}
	}
}

// ReadIn is read for a request about one workspace, whose folder is saved first.
func ReadIn[R any, P txn.Reporting[R]](ctx context.Context, s txn.Session, name content.Workspace, do func(*txn.Workspace) (R, error)) (R, error) {
	if name == "" {
		name = s.Preview
	}
	saved, left := folderForReader(ctx, s, name)
	return txn.Read[R, P](ctx, s, func(tx *txn.Tx) (R, error) {
		w, err := Open(tx, name)
		if err != nil {
			var none R
			return none, err
		}
		w.Unsaved, tx.Report = left, saved
		return do(w)
	})
}

// folderForReader saves a workspace's folder for a reader, who waits for the writer
// only if the folder has edits that nobody has looked at.
func folderForReader(ctx context.Context, s txn.Session, name content.Workspace) (txn.Report, []site.Unsaved) {
	if state, _ := s.Site.States.Load(name); state == nil || state.Folder == nil || s.Remote && s.User == "" {
		return txn.Report{}, nil // the read that follows reports any error
	}
	if !s.Site.TryAcquire() {
		if last, current := lastRefused(ctx, s, name); current {
			return txn.Report{}, last
		}
		if s.Site.Acquire(ctx) != nil {
			return txn.Report{}, nil
		}
	}
	tx, err := txn.WriteAndRelease(ctx, s, func(tx *txn.Tx) error {
		_, err := Open(tx, name)
		return err
	})
	if tx.Opened == nil {
		return txn.Report{}, nil
	}
	tx.Warn(notSaved(problem.From(err))...)
	return tx.Report, tx.Opened.Unsaved
}

// lastRefused returns the folder's edits if they are all known to be refused.
func lastRefused(ctx context.Context, s txn.Session, name content.Workspace) (left []site.Unsaved, current bool) {
	f, err := s.Site.Folders.Of(name)
	if err != nil {
		return nil, false
	}
	found, err := f.Scan(ctx)
	last := s.Site.Folders.LastRefused(name)
	same := slices.EqualFunc(found, last.Unsaved, func(a folder.Edit, b site.Unsaved) bool { return a.Path == b.Path && a.File == b.File })
	if err != nil || !same || last.Reader == s.User || !s.Remote && s.User == "" {
		return last.Unsaved, err == nil && same
	}
	// They were worded for another reader, and may name what this one cannot read.
	for _, u := range last.Unsaved {
		u.Problems = problem.List{problem.New(u.Problems.Kind(), "not saved").At(u.Path).Try("for the reason, run: stet status")}
		left = append(left, u)
	}
	return left, true
}

// AllFolders saves every open folder, unless the daemon is watching them.
func AllFolders(ctx context.Context, s txn.Session) {
	if s.Site.Running.Load() {
		return
	}
	names, _ := s.Site.States.Names() // the read that follows reports any error
	for _, name := range names {
		folderForReader(ctx, s, name)
	}
}
