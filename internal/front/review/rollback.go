package review

import (
	"net/http"
	"net/url"
	"slices"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/workspace"
)

// namedVersions is how far back a comparison looks for its versions' names.
const namedVersions = 10_000

type comparePage struct {
	subject
	History    string
	Change     *workspace.Change
	Comparison comparison
	Rollback   *rollbackForm
}

type rollbackForm struct {
	Post   string
	Digest workspace.Digest
	// AsDraft says that the version must be reviewed again, in one of Workspaces.
	AsDraft    bool
	Workspaces []workspace.Name
}

func (v Visit) diffVersions(s subject, from, to workspace.Version) (workspace.DiffResult, error) {
	if from == "" || to == "" {
		return workspace.DiffResult{}, problem.New(problem.Usage, "a comparison needs two versions").Try("go back and pick both")
	}
	return ask(v, workspace.Diff{Scope: workspace.Scope{Workspace: s.Workspace}, Records: []workspace.Selector{s.Record}, From: from, To: to})
}

// Compare shows two versions of a record. If the first is live, it offers to roll back to the second.
func Compare(v Visit) error {
	s, log, err := v.log(namedVersions, "")
	if err != nil {
		return err
	}
	from, to := workspace.Version(v.query("from")), workspace.Version(v.query("to"))
	diff, err := v.diffVersions(s, from, to)
	if err != nil {
		return err
	}
	page := comparePage{subject: s, History: v.historyLink(s.Workspace, s.Path)}
	if len(diff.Changes) > 0 {
		d := diff.Changes[0]
		page.Change, page.Comparison = &d.Change, compare(d, nil, true)
		page.Comparison.Files = v.filesOf(d, fileRef{s.Path, s.Workspace, from, ""}, fileRef{s.Path, s.Workspace, to, ""})
	}
	page.Comparison.Before, page.Comparison.After = columnName(log.Versions, from), columnName(log.Versions, to)
	old, _ := findVersion(log.Versions, from)
	if target, found := findVersion(log.Versions, to); found && old.Status == status.Published && page.Change != nil {
		offers, err := v.rollbackOffers(s, target)
		if err != nil {
			return err
		}
		if asDraft := slices.Contains(offers.AsDraft, to); asDraft || slices.Contains(offers.Straight, to) {
			page.Rollback = &rollbackForm{v.linkAbout(s, RollbackPath, url.Values{"to": {string(to)}}), diff.Digest, asDraft, offers.Workspaces}
		}
	}
	return v.render(http.StatusOK, "compare", "Versions of "+string(s.Path), page)
}

func columnName(all []workspace.LogVersion, name workspace.Version) string {
	version, found := findVersion(all, name)
	switch {
	case !found:
		return string(name)
	case version.Status == status.Published:
		return versionName(version) + " (live)"
	}
	return versionName(version)
}

// Rollback brings back an old version, if it still differs from live as it was shown to.
func Rollback(v Visit) error {
	if err := ReadForm(v); err != nil {
		return err
	}
	s, log, err := v.log(namedVersions, "")
	if err != nil {
		return err
	}
	posted, to := v.Request.PostForm, workspace.Version(v.query("to"))
	live, found := findVersion(log.Versions, "live")
	if !found || posted.Get("digest") == "" {
		return stale()
	}
	into := workspace.Name(posted.Get("into"))
	result, err := ask(v, workspace.Rollback{
		Scope: workspace.Scope{Workspace: into}, Record: rooted(live.Path), To: to,
		Message: posted.Get("message"), Expect: workspace.Digest(posted.Get("digest")),
	})
	if err != nil {
		return err
	}
	text, name := "Nothing needed to change.", columnName(log.Versions, to)
	if len(result.Changes) > 0 && result.Commit.IsZero() {
		text = name + " is back as a draft in " + string(into) + "."
	} else if len(result.Changes) > 0 {
		text = name + " is live again, as a new version."
	}
	v.tell(newNotice(text, workspace.Report{Warnings: result.Warnings}, result.Kept, nil), v.historyLink(s.Workspace, s.Path))
	return nil
}
