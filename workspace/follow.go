package workspace

import (
	"context"
	"fmt"
	"os"
	"slices"
	"sync"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/folder"
	"github.com/stet-content/stet/repo"
)

// willFollow has a workspace's folder, if it has one, brought up to date after the operation.
func (op *operation) willFollow(state *draft.State) {
	if state.Folder != nil && !slices.Contains(op.follow, state.Name) {
		op.follow = append(op.follow, state.Name)
	}
}

// followLive brings live/ to a commit.
func (op *operation) followLive(ctx context.Context, hash repo.Hash) {
	err := func() error {
		commit, err := op.site.repo.Commit(hash)
		if err != nil {
			return err
		}
		f, err := op.site.folders.of(content.Live)
		if err != nil {
			return err
		}
		strays, err := f.Follow(ctx, folder.View{Tree: commit.Tree})
		op.tellOperator(strays)
		return err
	}()
	if err != nil {
		op.fellShort("update live/", err)
	}
}

// tellOperator reports what happened on the site's own disk, which is no concern of a remote user.
func (op *operation) tellOperator(warnings Problems) {
	for _, w := range warnings {
		op.site.log.Warn(w.Error())
	}
	if op.session.remote {
		op.site.folders.hold(warnings)
	} else {
		op.warn(warnings...)
	}
}

// followWorkspaces brings the folders that willFollow named to their branches.
func (op *operation) followWorkspaces(ctx context.Context) {
	if len(op.follow) == 0 {
		return
	}
	// Live may have moved, and with it what each folder's opener may read.
	_, err := op.site.Operator("").operate(ctx, false, func(now *operation) error {
		for _, name := range op.follow {
			b, err := now.load(name)
			if err != nil {
				return err
			}
			if b == nil || !b.hasFolder() {
				continue
			}
			f, err := op.site.folders.of(name)
			if err != nil {
				return err
			}
			skipped, err := f.Follow(ctx, b.folderView())
			if op.tellOperator(skipped); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		op.fellShort("update the workspace's folder", err)
	}
}

// hasFolder reports whether the workspace is open. To remove its folder by hand is to close it.
func (b *branch) hasFolder() bool {
	if b.State.Folder == nil {
		return false
	}
	info, err := os.Stat(b.op.site.layout.Folder(b.name()))
	return err == nil && info.IsDir()
}

// folderView returns what the folder holds: the parts that were opened, as far as its opener may read them.
func (b *branch) folderView() folder.View {
	opened := b.State.Folder
	opener := b.op.guard.As(opened.Opener)
	readsAll := opener.ReadsAll()
	view := folder.View{Tree: b.Work.Hash}
	if opener.IsAdmin() && len(opened.Paths) == 0 {
		return view
	}
	view.Stamp = fmt.Sprintf("%q", opened.Paths)
	if !readsAll {
		view.Stamp += fmt.Sprint(opened.Opener, b.Live.File(content.PolicyPath).Hash, b.Live.Tally.Grants)
	}
	var mu sync.Mutex // a view of live serves one goroutine at a time
	view.Shows = func(path Path) bool {
		mu.Lock()
		defer mu.Unlock()
		return opened.Holds(path) && (readsAll || opener.Allows(acl.Read, b.PlaceOf(path))) && !opener.ShutOut(b.Sides, path)
	}
	return view
}

// sweepLimit is the size up to which live/ is searched for stray edits when
// nothing watches it. A larger one is checked file by file as it is updated.
const sweepLimit = 2000

// sweepLive sets aside what was edited in live/, and tells the operator.
func (s Session) sweepLive(ctx context.Context) Problems {
	f, err := s.site.folders.of(content.Live)
	if s.remote || err != nil {
		return nil
	}
	if (f.Watched() || f.Len() <= sweepLimit) && s.site.tryAcquire() {
		s.site.sweepAndRelease(ctx, f)
	}
	return s.site.folders.takeHeld()
}

func (s *Site) sweepAndRelease(ctx context.Context, live *folder.Folder) {
	defer s.release()
	strays, err := live.Sweep(ctx)
	for _, stray := range strays {
		s.log.Warn(stray.Error())
	}
	if s.folders.hold(strays); err != nil && ctx.Err() == nil {
		s.log.Warn("cannot check live/ for edits", "error", err)
		s.settled = repo.Hash{}
	}
}
