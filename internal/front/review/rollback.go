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

func diffVersions(v Visit, s subject, from, to workspace.Version) (workspace.DiffResult, error) {
	if from == "" || to == "" {
		return workspace.DiffResult{}, problem.New(problem.Usage, "a comparison needs two versions").Try("go back and pick both")
	}
	return ask(v, workspace.Diff{Scope: workspace.Scope{Workspace: s.Workspace}, Records: []workspace.Selector{s.Record}, From: from, To: to})
}

// Compare shows two versions of a record. If the first is live, it offers to roll back to the second.
func Compare(v Visit) error {
	s, log, err := v.readLog(namedVersions, "")
	if err != nil {
		return err
	}
	from, to := workspace.Version(v.query("from")), workspace.Version(v.query("to"))
	diff, err := diffVersions(v, s, from, to)
	if err != nil {
		return err
	}
	page := comparePage{subject: s, History: v.historyLink(s.Workspace, s.Path)}
	if len(diff.Changes) > 0 {
		d := diff.Changes[0]
		page.Change = &d.Change
		picture := func(source string, _ bool) string { return v.pictureLink(s.Workspace, s.Path, source, false) }
		page.Comparison = compare(d, nil, view{id: "change", full: true, picture: picture})
		before := fileRef{Path: s.Path, Workspace: s.Workspace, Version: from}
		after := fileRef{Path: s.Path, Workspace: s.Workspace, Version: to}
		page.Comparison.Files = v.filesOf(d, before, after)
	}
	page.Comparison.Before = columnName(log.Versions, from)
	page.Comparison.After = columnName(log.Versions, to)
	old, _ := findVersion(log.Versions, from)
	if target, found := findVersion(log.Versions, to); found && old.Status == status.Published && page.Change != nil {
		offers, err := v.rollbackOffers(s, target)
		if err != nil {
			return err
		}
		if asDraft := slices.Contains(offers.AsDraft, to); asDraft || slices.Contains(offers.Straight, to) {
			page.Rollback = &rollbackForm{
				Post:       v.linkAbout(s, RollbackPath, url.Values{"to": {string(to)}}),
				Digest:     diff.Digest,
				AsDraft:    asDraft,
				Workspaces: offers.Workspaces,
			}
		}
	}
	return v.render(http.StatusOK, "compare", "Versions of "+s.Name.String(), page)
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

// Rollback brings back an old version, unless live has changed since the comparison was shown.
func Rollback(v Visit) error {
	if err := ReadForm(v); err != nil {
		return err
	}
	s, log, err := v.readLog(namedVersions, "")
	if err != nil {
		return err
	}
	posted, to := v.Request.PostForm, workspace.Version(v.query("to"))
	live, found := findVersion(log.Versions, "live")
	if !found || posted.Get("digest") == "" {
		return stalePage()
	}
	into := workspace.Name(posted.Get("into"))
	result, err := ask(v, workspace.Rollback{
		Scope: workspace.Scope{Workspace: into}, Record: pathSelector(live.Path), To: to,
		Message: posted.Get("message"), Expect: workspace.Digest(posted.Get("digest")),
	})
	if err != nil {
		return err
	}
	var text string
	switch name := columnName(log.Versions, to); {
	case len(result.Changes) == 0:
		text = "Nothing needed to change."
	case result.Commit.IsZero():
		text = name + " is back as a draft in " + string(into) + "."
	default:
		text = name + " is live again, as a new version."
	}
	v.redirectWithNotice(newNotice(text, workspace.Report{Warnings: result.Warnings}, result.Kept, nil), v.historyLink(s.Workspace, s.Path))
	return nil
}
