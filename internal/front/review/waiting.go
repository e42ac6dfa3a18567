package review

import (
	"slices"
	"time"

	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/workspace"
)

// maxNamed is how many records one row of the overview names.
const maxNamed = 3

// A waitingRow is all that waits for the visitor in one workspace.
type waitingRow struct {
	Workspace workspace.Name
	Link      string
	Tasks     []task
	Authors   []workspace.User
	// Why is the last thing that was said with a step of the review, if anything was.
	Why *workspace.Comment
	// Since is when the change that has waited longest began to.
	Since   time.Time
	Records []recordLink
	Others  int

	changes []workspace.Change
}

// A task is one thing to do to some of a workspace's changes.
type task struct {
	Text, Link string
	Status     workspace.Status
	Count      int
}

type recordLink struct {
	Name recordName
	Link string
}

// waitingRows returns a row for each workspace where something waits, the longest wait first.
func waitingRows(v Visit, site workspace.StatusResult) ([]*waitingRow, error) {
	var rows []*waitingRow
	byName := map[workspace.Name]*waitingRow{}
	for _, kind := range []struct {
		text    string
		status  workspace.Status
		show    filter
		pending []workspace.Pending
	}{
		{"To review", status.InReview, waiting, site.Waiting},
		{"To rework", status.Rejected, filter(status.Rejected), site.Rejected},
		{"To publish", status.Ready, filter(status.Ready), site.Ready},
	} {
		for _, p := range kind.pending {
			row := byName[p.Workspace]
			if row == nil {
				row = &waitingRow{Workspace: p.Workspace, Since: p.Since}
				byName[p.Workspace] = row
				rows = append(rows, row)
			}
			if len(row.Tasks) == 0 || row.Tasks[len(row.Tasks)-1].Text != kind.text {
				link := v.linkTo(place{Workspace: p.Workspace, Show: kind.show})
				row.Tasks = append(row.Tasks, task{Text: kind.text, Link: link, Status: kind.status})
			}
			row.add(p)
		}
	}
	for _, row := range rows {
		row.Link = v.linkTo(place{Workspace: row.Workspace})
		var err error
		if row.Records, err = draftLinks(v, row.Workspace, row.changes[:min(len(row.changes), maxNamed)]); err != nil {
			return nil, err
		}
		row.Others = len(row.changes) - len(row.Records)
	}
	slices.SortStableFunc(rows, func(a, b *waitingRow) int { return a.Since.Compare(b.Since) })
	return rows, nil
}

// add counts a change under the row's last task.
func (r *waitingRow) add(p workspace.Pending) {
	r.Tasks[len(r.Tasks)-1].Count++
	r.changes = append(r.changes, p.Change)
	if p.Since.Before(r.Since) {
		r.Since = p.Since
	}
	for _, author := range p.Authors {
		r.Authors = draft.WithUser(r.Authors, author)
	}
	why := reasonFor(p.Change)
	if why == nil {
		return
	}
	if r.Why == nil || why.Time.After(r.Why.Time) {
		r.Why = why
	}
}

// reasonFor returns the last thing that was said since a change was submitted or rejected, or nil.
func reasonFor(c workspace.Change) *workspace.Comment {
	for _, step := range slices.Backward(c.Trail) {
		if step.Text != "" {
			return &workspace.Comment{User: step.User, Time: step.Time, Text: shortened(step.Text)}
		}
		if step.Action == status.RequestApproval || step.Action == status.Reject {
			break
		}
	}
	return nil
}

func draftLinks(v Visit, name workspace.Name, changes []workspace.Change) ([]recordLink, error) {
	names, err := v.recordNames(name, changes...)
	links := make([]recordLink, len(names))
	for i, n := range names {
		links[i] = recordLink{n, v.linkTo(place{Workspace: name, Only: n.Path})}
	}
	return links, err
}
