package review

import (
	"net/http"

	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/workspace"
)

// TrashPath is the page of deleted records.
const TrashPath = "/trash"

type trashPage struct {
	Notice  *notice
	Records []trashLine
	Hidden  int
	// Workspaces are those that a record may be brought back into.
	Workspaces    []workspace.Summary
	Newest, Older string
}

type trashLine struct {
	workspace.Trashed
	recordLink
}

// Trash lists the deleted records, newest first.
func Trash(v Visit) error {
	trash, err := ask(v, workspace.Trash{After: workspace.Cursor(v.query("after")), Limit: pageSize})
	if err != nil {
		return err
	}
	list, err := ask(v, workspace.ListWorkspaces{})
	if err != nil {
		return err
	}
	changes := make([]workspace.Change, len(trash.Records))
	for i, r := range trash.Records {
		changes[i] = workspace.Change{ID: r.ID, Lang: r.Lang, Path: r.Path}
	}
	names, err := v.recordNames("", changes...)
	if err != nil {
		return err
	}
	page := trashPage{Notice: v.takeNotice(), Hidden: trash.Hidden, Workspaces: list.Workspaces}
	for i, r := range trash.Records {
		page.Records = append(page.Records, trashLine{r, recordLink{names[i], v.historyLink("", r.Path)}})
	}
	page.Newest, page.Older = olderAndNewer(v, TrashPath, trash.Next)
	return v.render(http.StatusOK, "trash", "Trash", page)
}

// Restore brings a deleted record back as a draft, and leads to it. With no
// workspace chosen it starts one, so that a visitor needs no terminal.
func Restore(v Visit) error {
	if err := ReadForm(v); err != nil {
		return err
	}
	posted := v.Request.PostForm
	into := workspace.Name(posted.Get("into"))
	starts := into == ""
	if starts {
		into = workspace.Name("restored-" + prefixOf(string(draft.NewVersion()), 6))
		if _, err := ask(v, workspace.CreateWorkspace{Name: into, NoFolder: true}); err != nil {
			return err
		}
	}
	scope := workspace.Scope{Workspace: into, Lang: workspace.Lang(posted.Get("lang"))}
	result, err := ask(v, workspace.Restore{Scope: scope, Record: workspace.Selector(posted.Get("record"))})
	madeDrafts := err == nil && result.Commit.IsZero()
	if starts && !madeDrafts {
		_, _ = ask(v, workspace.DeleteWorkspace{Name: into}) // at worst an empty workspace is left
	}
	if err != nil {
		return err
	}
	text, next := "It is back as a draft. It goes live once it is published.", v.linkTo(place{Workspace: into})
	if !madeDrafts {
		text, next = "It is live again, as its type has no drafts.", TrashPath
	}
	v.redirectWithNotice(newNotice(text, workspace.Report{Warnings: result.Warnings}, result.Kept, nil), next)
	return nil
}
