package workspace

import (
	"context"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/repo"
)

// A Summary is a workspace at a glance. It counts only the drafts that the user may read.
type Summary struct {
	Name    Name      `json:"name"`
	Commit  repo.Hash `json:"commit"`
	Creator User      `json:"creator"`
	// Folder is where it is open, for the operator. Edits there are made as Opener.
	Folder   string         `json:"folder,omitempty"`
	Opener   User           `json:"opener,omitempty"`
	Changes  int            `json:"changes"`
	Statuses map[Status]int `json:"statuses"`
	// Waiting counts the drafts that wait for the user's approval.
	Waiting int `json:"waiting"`
	// Behind says that live has moved since it was last merged in.
	Behind bool `json:"behind"`
}

// A WorkspaceResult is what a request did to a workspace as a whole.
type WorkspaceResult struct {
	Report
	Workspace Summary    `json:"workspace"`
	Changed   bool       `json:"changed"`
	Conflicts []Conflict `json:"conflicts,omitempty"`
	// Undo is the command that brings back a deleted workspace.
	Undo string `json:"undo,omitempty"`
}

// ListWorkspaces lists the workspaces that the user may work in or review.
type ListWorkspaces struct{}

// A WorkspacesResult lists workspaces by name.
type WorkspacesResult struct {
	Report
	Workspaces []Summary `json:"workspaces"`
}

// Run lists the workspaces.
func (ListWorkspaces) Run(ctx context.Context, s Session) (WorkspacesResult, error) {
	s.saveFolders(ctx)
	return read(ctx, s, func(op *operation) (WorkspacesResult, error) {
		if err := op.needUser(); err != nil {
			return WorkspacesResult{}, err
		}
		branches, err := op.branches()
		return WorkspacesResult{Workspaces: summaries(branches)}, err
	})
}

// saveFolders saves every open folder, unless the daemon is watching them.
func (s Session) saveFolders(ctx context.Context) {
	if s.site.running.Load() {
		return
	}
	names, _ := s.site.states.Names() // the read that follows reports any error
	for _, name := range names {
		s.saveFolder(ctx, name)
	}
}

// branches returns the workspaces that the user is let into.
func (op *operation) branches() ([]*branch, error) {
	names, err := op.site.states.Names()
	if err != nil || op.guard.User == "" {
		return nil, err
	}
	var branches []*branch
	for _, name := range names {
		if preview := op.session.preview; preview != "" && name != preview {
			continue
		}
		b, err := op.load(name)
		if err != nil {
			return nil, err
		}
		if b != nil && b.admit() == nil {
			branches = append(branches, b)
		}
	}
	return branches, nil
}

func summaries(branches []*branch) []Summary {
	all := make([]Summary, len(branches))
	for i, b := range branches {
		all[i] = b.summary()
	}
	return all
}

func (b *branch) summary() Summary {
	summary := Summary{
		Name: b.name(), Commit: b.State.Tip, Creator: b.State.Creator,
		Statuses: map[Status]int{}, Behind: b.State.Live != b.Live.Commit,
	}
	if !b.op.session.remote && b.hasFolder() {
		summary.Folder, summary.Opener = b.op.site.layout.Folder(b.name()), b.State.Folder.Opener
	}
	for _, d := range b.shown(b.State.Drafts) {
		review := b.review(d)
		summary.Changes++
		if summary.Statuses[review.Status]++; b.op.guard.Awaited(review) {
			summary.Waiting++
		}
	}
	return summary
}

// workspaceNames returns the workspaces that the user is a member of, for a hint.
func (op *operation) workspaceNames() []Name {
	names, _ := op.site.states.Names() // a hint can do without
	return slices.DeleteFunc(names, func(name Name) bool { return op.guard.NeedMembership(name) != nil })
}

func (op *operation) noSuchWorkspace(name Name) error {
	refusal := problem.New(problem.NotFound, "there is no workspace %q", name)
	if nearest, near := problem.Nearest(name, op.workspaceNames()); near {
		return refusal.Try("did you mean %s?", nearest)
	}
	return refusal.Try("to see the workspaces, run: stet workspace list\nto make this one, run: stet workspace create %s", problem.Shell(name))
}

func (op *operation) needWorkspace() error {
	const most = 5
	refusal := problem.New(problem.Usage, "this needs a workspace, as live has no drafts")
	names := op.workspaceNames()
	if len(names) == 0 {
		return refusal.Try("make one, as in: stet workspace create spring")
	}
	var some []string
	for _, name := range names[:min(len(names), most)] {
		some = append(some, "-w "+string(name))
	}
	return refusal.Try("run it in a workspace's folder, or add %s", strings.Join(some, " or "))
}
