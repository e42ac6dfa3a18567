package workspace

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/edit"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/folder"
)

// An unsaved edit stays in the folder, with the reasons.
type unsaved struct {
	folder.Edit
	problems Problems
}

// saveFolder saves the edits in the workspace's folder, as the user who opened
// it. Those that are refused stay on disk, and are listed in b.unsaved.
func (b *branch) saveFolder() error {
	if !b.hasFolder() {
		return nil
	}
	b.op.willFollow(b.State)
	f, found, err := scanFolder(b)
	if err != nil || len(found) == 0 {
		b.op.site.folders.noteRefused(b.name(), refusals{})
		return err
	}
	ed := b.editor(b.State.Folder.Opener)
	ed.Gone = func(path Path) bool {
		_, err := os.Lstat(filepath.Join(b.op.site.layout.Folder(b.name()), filepath.FromSlash(string(path))))
		return err != nil
	}
	changes, foundAt, refused := freshen(b, ed, found)
	edits, err := b.saveSome(ed, ed.Pair(changes))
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
			b.unsaved = append(b.unsaved, unsaved{one, notSaved(problems)})
		} else {
			saved = append(saved, one)
		}
	}
	b.op.site.folders.noteRefused(b.name(), refusals{b.op.guard.User, b.unsaved})
	if err := keepBases(b, saved); err != nil {
		return err
	}
	return f.Accept(saved)
}

func scanFolder(b *branch) (*folder.Folder, []folder.Edit, error) {
	f, err := b.op.site.folders.of(b.name())
	if err != nil {
		return nil, nil, err
	}
	found, err := f.Scan(b.op.ctx)
	if !f.Known() {
		if err = f.Adopt(b.op.ctx, b.folderView()); err == nil {
			found, err = f.Scan(b.op.ctx)
		}
	}
	return f, found, err
}

func notSaved(problems Problems) Problems {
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

func (b *branch) unsavedProblems(within func(Path) bool) Problems {
	var list Problems
	for _, u := range b.unsaved {
		if within(u.Path) {
			list.Add(u.problems...)
		}
	}
	return list
}

func everywhere(Path) bool { return true }

// readIn is read for a request about one workspace, whose folder is saved first.
func readIn[R any, P reporting[R]](ctx context.Context, s Session, name Name, do func(*branch) (R, error)) (R, error) {
	if name == "" {
		name = s.preview
	}
	saved, left := s.saveFolder(ctx, name)
	return read[R, P](ctx, s, func(op *operation) (R, error) {
		b, err := op.open(name)
		if err != nil {
			var none R
			return none, err
		}
		b.unsaved, op.report = left, saved
		return do(b)
	})
}

// saveFolder saves a workspace's folder for a reader, who waits for the writer
// only if the folder has edits that nobody has looked at.
func (s Session) saveFolder(ctx context.Context, name Name) (Report, []unsaved) {
	if state, _ := s.site.states.Load(name); state == nil || state.Folder == nil || s.remote && s.user == "" {
		return Report{}, nil // the read that follows reports any error
	}
	if !s.site.tryAcquire() {
		if last, current := s.lastRefused(ctx, name); current {
			return Report{}, last
		}
		if s.site.acquire(ctx) != nil {
			return Report{}, nil
		}
	}
	op, err := s.writeAndRelease(ctx, func(op *operation) error {
		_, err := op.open(name)
		return err
	})
	if op.branch == nil {
		return Report{}, nil
	}
	op.warn(notSaved(problem.From(err))...)
	return op.report, op.branch.unsaved
}

// lastRefused returns the folder's edits if they are all known to be refused.
func (s Session) lastRefused(ctx context.Context, name Name) (left []unsaved, current bool) {
	f, err := s.site.folders.of(name)
	if err != nil {
		return nil, false
	}
	found, err := f.Scan(ctx)
	last := s.site.folders.lastRefused(name)
	same := slices.EqualFunc(found, last.unsaved, func(a folder.Edit, b unsaved) bool { return a.Path == b.Path && a.File == b.File })
	if err != nil || !same || last.reader == s.user || !s.remote && s.user == "" {
		return last.unsaved, err == nil && same
	}
	// They were worded for another reader, and may name what this one cannot read.
	for _, u := range last.unsaved {
		u.problems = Problems{problem.New(u.problems.Kind(), "not saved").At(u.Path).Try("for the reason, run: stet status")}
		left = append(left, u)
	}
	return left, true
}
