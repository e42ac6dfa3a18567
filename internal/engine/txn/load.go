package txn

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/merge"
	"github.com/stet-content/stet/internal/store/draft"
)

// LiveWorkspace returns live as a workspace, to read it or to edit it in place.
func (tx *Tx) LiveWorkspace() *Workspace {
	state := &draft.State{Name: content.Live, Tip: tx.Live.Commit, Live: tx.Live.Commit}
	return &Workspace{Tx: tx, Stored: state, Sides: merge.NewSides(tx.Live, tx.Live.Tree, state)}
}

// Load returns a workspace as it is stored, or nil if there is none. It checks
// no rights and saves no folder: a request gets its workspace from save.Open.
func (tx *Tx) Load(name content.Workspace) (*Workspace, error) {
	state, err := tx.Site.States.Load(name)
	if state == nil || err != nil {
		return nil, err
	}
	return tx.WorkspaceOf(state)
}

// WorkspaceOf is Load for a state that was read already.
func (tx *Tx) WorkspaceOf(state *draft.State) (*Workspace, error) {
	tip, err := tx.Batch.Commit(state.Tip)
	if err != nil {
		return nil, err
	}
	sides := sidesOf(tx, tx.Live, tip.Tree, state)
	w := &Workspace{Tx: tx, Stored: sides.State, Sides: sides}
	if tx.Writes {
		w.Ref, err = tx.Site.Repo.Ref(draft.Branch(state.Name))
	}
	return w, err
}

// Workspaces returns the workspaces that admit the user.
func (tx *Tx) Workspaces() ([]*Workspace, error) {
	names, err := tx.Site.States.Names()
	if err != nil || tx.Guard.User == "" {
		return nil, err
	}
	var admitted []*Workspace
	for _, name := range names {
		if preview := tx.Session.Preview; preview != "" && name != preview {
			continue
		}
		w, err := tx.Load(name)
		if err != nil {
			return nil, err
		}
		// It is nil if it was deleted since the names were read.
		if w != nil && w.Admit() == nil {
			admitted = append(admitted, w)
		}
	}
	return admitted, nil
}

// NewWorkspace starts a workspace from live, in memory, and makes it the opened one.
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
		// A name is also a file's name, and some file systems ignore case.
		if strings.EqualFold(string(other), string(name)) {
			return nil, problem.New(problem.Usage, "workspace %s exists already", other).
				Try("choose another name, or open it with: %s", problem.Stet("workspace", "open", other))
		}
	}
	w, err := tx.WorkspaceOf(&draft.State{
		Name:    name,
		Creator: tx.Guard.User,
		Created: tx.Stamp(),
		Tip:     tx.Live.Commit,
		Live:    tx.Live.Commit,
	})
	if err != nil {
		return nil, err
	}
	w.SetState(w.State.With(nil)) // a copy, which Store takes for a change
	tx.Opened = w
	return w, nil
}

// NoSuchWorkspace says that a workspace does not exist, and which may have been meant.
func (tx *Tx) NoSuchWorkspace(name content.Workspace) error {
	refusal := problem.New(problem.NotFound, "there is no workspace %q", name)
	if nearest, near := problem.Nearest(name, ownWorkspaces(tx)); near {
		return refusal.Try("did you mean %s?", nearest)
	}
	return refusal.Try("to see the workspaces, run: %s\nto make this one, run: %s",
		problem.Stet("workspace", "list"), problem.Stet("workspace", "create", name))
}

// NeedWorkspace refuses a request that was made on live, and suggests some workspaces.
func (tx *Tx) NeedWorkspace() error {
	const maxSuggestions = 5
	refusal := problem.New(problem.Usage, "this needs a workspace, as live has no drafts")
	names := ownWorkspaces(tx)
	if len(names) == 0 {
		return refusal.Try("make one, as in: %s", problem.Stet("workspace", "create", "spring"))
	}
	var flags []string
	for _, name := range names[:min(len(names), maxSuggestions)] {
		flags = append(flags, "-w "+string(name))
	}
	return refusal.Try("run it in a workspace's folder, or add %s", strings.Join(flags, " or "))
}

// ownWorkspaces returns the workspaces that the user is a member of, for a hint.
func ownWorkspaces(tx *Tx) []content.Workspace {
	names, _ := tx.Site.States.Names() // a hint can do without
	return slices.DeleteFunc(names, func(name content.Workspace) bool { return tx.Guard.NeedMembership(name) != nil })
}
