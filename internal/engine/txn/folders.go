package txn

import (
	"context"
	"fmt"
	"os"
	"slices"
	"sync"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/folder"
	"github.com/stet-content/stet/repo"
)

// WillFollow has a workspace's folder, if it has one, brought up to date after the operation.
func (tx *Tx) WillFollow(state *draft.State) {
	if state.Folder != nil && !slices.Contains(tx.follow, state.Name) {
		tx.follow = append(tx.follow, state.Name)
	}
}

// followLive brings live/ to a commit.
func (tx *Tx) followLive(ctx context.Context, hash repo.Hash) {
	err := func() error {
		commit, err := tx.Site.Repo.Commit(hash)
		if err != nil {
			return err
		}
		f, err := tx.Site.Folders.Of(content.Live)
		if err != nil {
			return err
		}
		strays, err := f.Follow(ctx, folder.View{Tree: commit.Tree})
		tx.TellOperator(strays)
		return err
	}()
	if err != nil {
		tx.WarnAndRetryLater("update live/", err)
	}
}

// TellOperator reports what happened on the site's own disk, which is no concern of a remote user.
func (tx *Tx) TellOperator(warnings problem.List) {
	for _, w := range warnings {
		tx.Site.Log.Warn(w.Error())
	}
	if tx.Session.Remote {
		tx.Site.Folders.Hold(warnings)
	} else {
		tx.Warn(warnings...)
	}
}

// followWorkspaces brings the folders that willFollow named to their branches.
func (tx *Tx) followWorkspaces(ctx context.Context) {
	if len(tx.follow) == 0 {
		return
	}
	// Live may have moved, and with it what each folder's opener may read.
	_, err := Begin(ctx, Operator(tx.Site, ""), false, func(now *Tx) error {
		for _, name := range tx.follow {
			w, err := now.Load(name)
			if err != nil {
				return err
			}
			if w == nil || !w.HasFolder() {
				continue
			}
			f, err := tx.Site.Folders.Of(name)
			if err != nil {
				return err
			}
			skipped, err := f.Follow(ctx, w.FolderView())
			if tx.TellOperator(skipped); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		tx.WarnAndRetryLater("update the workspace's folder", err)
	}
}

// HasFolder reports whether the workspace is open. To remove its folder by hand is to close it.
func (w *Workspace) HasFolder() bool {
	if w.State.Folder == nil {
		return false
	}
	info, err := os.Stat(w.Tx.Site.Layout.Folder(w.Name()))
	return err == nil && info.IsDir()
}

// FolderView returns what the folder holds: the parts that were opened, as far as its opener may read them.
func (w *Workspace) FolderView() folder.View {
	opened := w.State.Folder
	opener := w.Tx.Guard.As(opened.Opener)
	readsAll := opener.ReadsAll()
	view := folder.View{Tree: w.Work.Hash}
	if opener.IsAdmin() && len(opened.Paths) == 0 {
		return view
	}
	view.Stamp = fmt.Sprintf("%q", opened.Paths)
	if !readsAll {
		view.Stamp += fmt.Sprint(opened.Opener, w.Live.File(content.PolicyPath).Hash, w.Live.Tally.Grants)
	}
	var mu sync.Mutex // a view of live serves one goroutine at a time
	view.Shows = func(path content.Path) bool {
		mu.Lock()
		defer mu.Unlock()
		return opened.Holds(path) && (readsAll || opener.Allows(acl.Read, w.PlaceOf(path))) && !opener.ShutOut(w.Sides, path)
	}
	return view
}

// liveScanLimit is the size up to which live/ is searched for stray edits when
// nothing watches it. A larger one is checked file by file as it is updated.
const liveScanLimit = 2000

// CheckLiveFolder sets aside what was edited in live/, and tells the operator.
func CheckLiveFolder(ctx context.Context, s Session) problem.List {
	f, err := s.Site.Folders.Of(content.Live)
	if s.Remote || err != nil {
		return nil
	}
	if (f.Watched() || f.Len() <= liveScanLimit) && s.Site.TryAcquire() {
		s.Site.CheckLiveAndRelease(ctx, f)
	}
	return s.Site.Folders.TakeHeld()
}

// SetAsideDir makes a new place for files that are taken out of the workspace's folder.
func SetAsideDir(w *Workspace) (string, error) {
	parent := w.Tx.Site.Layout.SetAside()
	if err := os.MkdirAll(parent, 0o777); err != nil {
		return "", err
	}
	return os.MkdirTemp(parent, w.Tx.Now.UTC().Format(folder.ShelfTime)+"-"+string(w.Name())+"-")
}
