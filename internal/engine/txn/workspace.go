package txn

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

// A Workspace is a workspace within one operation. Live is one too, with no drafts.
type Workspace struct {
	*merge.Sides
	Tx *Tx
	// stored is the state that Git has, and ref where the branch's ref is.
	Stored  *draft.State
	Ref     repo.Hash
	Unsaved []site.Unsaved
	// guest marks a reviewer who is no member, and sees only what they review.
	Guest bool
}

// LiveWorkspace returns live as a workspace, to read it or to edit it in place.
func (tx *Tx) LiveWorkspace() *Workspace {
	state := &draft.State{Name: content.Live, Tip: tx.Live.Commit, Live: tx.Live.Commit}
	return &Workspace{Tx: tx, Stored: state, Sides: merge.NewSides(tx.Live, tx.Live.Tree, state)}
}

// Load returns a workspace as it is stored, or nil if there is none.
func (tx *Tx) Load(name content.Workspace) (*Workspace, error) {
	state, err := tx.Site.States.Load(name)
	if state == nil || err != nil {
		return nil, err
	}
	return tx.WorkspaceOf(state)
}

func (tx *Tx) WorkspaceOf(state *draft.State) (*Workspace, error) {
	tip, err := tx.Batch.Commit(state.Tip)
	if err != nil {
		return nil, err
	}
	w := &Workspace{Tx: tx, Stored: state, Sides: merge.NewSides(tx.Live, tx.Live.Other(tip.Tree), state)}
	if tx.Writes {
		w.Ref, err = tx.Site.Repo.Ref(draft.Branch(state.Name))
	}
	return w, err
}

// Admit lets in the workspace's members, and as guests those who review its drafts.
func (w *Workspace) Admit() error {
	refusal := w.Tx.Guard.NeedMembership(w.Name())
	if w.Guest = refusal != nil; w.Guest && !slices.ContainsFunc(w.State.Drafts, w.Shows) {
		return refusal
	}
	return nil
}

func (w *Workspace) Name() content.Workspace { return w.State.Name }

func (w *Workspace) IsLive() bool { return w.Name() == content.Live }

func (w *Workspace) Review(d *draft.Draft) guard.Review { return w.Tx.Guard.Review(d, w.Places(d)...) }

// Reads reports whether the user may read the file at a path of the workspace.
func (w *Workspace) Reads(path content.Path) bool {
	if w.IsLive() {
		return w.Tx.ReadsAll || w.Tx.Guard.ReadsPublished(path)
	}
	return (w.Tx.ReadsAll || w.Tx.Guard.Allows(acl.Read, w.PlaceOf(path))) && !w.Tx.Guard.ShutOut(w.Sides, path)
}

// Shows reports whether the user may see a draft.
func (w *Workspace) Shows(d *draft.Draft) bool {
	if w.Guest && !w.Tx.Guard.Named(w.Review(d)) {
		return false
	}
	return (w.Tx.ReadsAll || w.Tx.Guard.Allows(acl.Read, w.LivePlace(d))) && !w.Tx.Guard.ShutOut(w.Sides, d.Path())
}

// ShowsFile reports whether the user may see the workspace's file at path.
func (w *Workspace) ShowsFile(path content.Path) bool {
	if d := w.State.At(path); d != nil {
		return w.Shows(d)
	}
	return w.Reads(path)
}

// Plan merges every draft into live.
func (w *Workspace) Plan() (*merge.Plan, error) {
	return merge.Drafts(w.Tx.Batch, w.Sides, w.State.Drafts)
}

// Shown returns the drafts that the user may see.
func (w *Workspace) Shown(drafts []*draft.Draft) []*draft.Draft {
	return slices.DeleteFunc(slices.Clone(drafts), func(d *draft.Draft) bool { return !w.Shows(d) })
}

// NewWorkspace returns a workspace that is not stored yet.
func (tx *Tx) NewWorkspace(name content.Workspace) (*Workspace, error) {
	if err := draft.CheckName(name); err != nil {
		return nil, err
	}
	if refusal := tx.Guard.NeedMembership(name); refusal != nil {
		return nil, refusal
	}
	names, err := tx.Site.States.Names()
	if err != nil {
		return nil, err
	}
	for _, other := range names {
		if strings.EqualFold(string(other), string(name)) {
			return nil, problem.New(problem.Usage, "workspace %s exists already", other).
				Try("choose another name, or open it with: stet workspace open %s", other)
		}
	}
	w, err := tx.WorkspaceOf(&draft.State{
		Name: name, Creator: tx.Guard.User, Created: tx.Stamp(), Tip: tx.Live.Commit, Live: tx.Live.Commit,
	})
	if err != nil {
		return nil, err
	}
	w.SetState(w.State.With(nil))
	tx.Opened = w
	return w, nil
}

// Text returns a record's content for an event. An asset has none.
func (w *Workspace) Text(file draft.Placed) string {
	if e := w.Work.Describe(file.Path, file.File); e == nil || !e.Record {
		return ""
	}
	return string(w.Work.Data(file.File))
}

func (w *Workspace) UnsavedProblems(within func(content.Path) bool) problem.List {
	var list problem.List
	for _, u := range w.Unsaved {
		if within(u.Path) {
			list.Add(u.Problems...)
		}
	}
	return list
}

func Everywhere(content.Path) bool { return true }

func (w *Workspace) AddFile(data []byte, mode repo.Mode) repo.File {
	return repo.File{Hash: w.Tx.Batch.AddBlob(data), Mode: mode}
}

// Workspaces returns the workspaces that the user is let into.
func (tx *Tx) Workspaces() ([]*Workspace, error) {
	names, err := tx.Site.States.Names()
	if err != nil || tx.Guard.User == "" {
		return nil, err
	}
	var branches []*Workspace
	for _, name := range names {
		if preview := tx.Session.Preview; preview != "" && name != preview {
			continue
		}
		w, err := tx.Load(name)
		if err != nil {
			return nil, err
		}
		if w != nil && w.Admit() == nil {
			branches = append(branches, w)
		}
	}
	return branches, nil
}

// workspaceNames returns the workspaces that the user is a member of, for a hint.
func (tx *Tx) workspaceNames() []content.Workspace {
	names, _ := tx.Site.States.Names() // a hint can do without
	return slices.DeleteFunc(names, func(name content.Workspace) bool { return tx.Guard.NeedMembership(name) != nil })
}

func (tx *Tx) NoSuchWorkspace(name content.Workspace) error {
	refusal := problem.New(problem.NotFound, "there is no workspace %q", name)
	if nearest, near := problem.Nearest(name, tx.workspaceNames()); near {
		return refusal.Try("did you mean %s?", nearest)
	}
	return refusal.Try("to see the workspaces, run: stet workspace list\nto make this one, run: stet workspace create %s", problem.Shell(name))
}

func (tx *Tx) NeedWorkspace() error {
	const most = 5
	refusal := problem.New(problem.Usage, "this needs a workspace, as live has no drafts")
	names := tx.workspaceNames()
	if len(names) == 0 {
		return refusal.Try("make one, as in: stet workspace create spring")
	}
	var some []string
	for _, name := range names[:min(len(names), most)] {
		some = append(some, "-w "+string(name))
	}
	return refusal.Try("run it in a workspace's folder, or add %s", strings.Join(some, " or "))
}
