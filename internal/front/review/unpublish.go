package review

import (
	"cmp"
	"net/url"
	"slices"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/workspace"
)

// UnpublishPath is the page that takes a record off live, or takes back its expiry.
const UnpublishPath = "/unpublish"

// An expiryLine is a live record that is to be unpublished.
type expiryLine struct {
	workspace.Expiry
	Name recordName
	Link string
}

type expiryList struct {
	Lines []expiryLine
	More  int
}

// expiryList names the first of the expiries. Those that were refused are overdue, so they are among them.
func (v Visit) expiryList(all []workspace.Expiry) (expiryList, error) {
	shown := all[:min(len(all), pageSize)]
	changes := make([]workspace.Change, len(shown))
	for i, e := range shown {
		changes[i] = workspace.Change{ID: e.ID, Lang: e.Lang, Path: e.Path}
	}
	names, err := v.recordNames("", changes...)
	if err != nil {
		return expiryList{}, err
	}
	list := expiryList{More: len(all) - len(shown)}
	for i, e := range shown {
		list.Lines = append(list.Lines, expiryLine{e, names[i], v.unpublishLink(e.Path)})
	}
	return list, nil
}

func (v Visit) unpublishLink(path workspace.Path) string {
	return v.link(UnpublishPath, url.Values{"record": {string(pathSelector(path))}})
}

// postedTime returns a form's local time with the offset that the script found for it, or "" if it was left empty.
func postedTime(posted url.Values, name string) workspace.When {
	if posted.Get(name) == "" {
		return ""
	}
	return workspace.When(posted.Get(name) + cmp.Or(posted.Get(name+"-offset"), "Z"))
}

type unpublishPage struct {
	subject
	Here, History string
	Expiry        *workspace.Expiry
	Workspaces    []workspace.Summary
	Refusals      problemList
	// Into and Until are what was chosen, after a refusal.
	Into  workspace.Name
	Until string
}

// UnpublishForm shows a live record's expiry, and offers to unpublish it.
func UnpublishForm(v Visit) error { return v.showUnpublish(nil) }

func (v Visit) showUnpublish(refusal error) error {
	s, _, err := v.readLog(1, "")
	if err != nil {
		return err
	}
	site, err := ask(v, workspace.GetStatus{})
	if err != nil {
		return err
	}
	page := unpublishPage{
		subject:    s,
		Here:       v.unpublishLink(s.Path),
		History:    v.historyLink("", s.Path),
		Workspaces: site.Workspaces,
		Refusals:   newProblemList(problem.From(refusal)),
		Into:       workspace.Name(v.Request.PostForm.Get("into")),
		Until:      v.Request.PostForm.Get("until"),
	}
	if i := slices.IndexFunc(site.Expiring, func(e workspace.Expiry) bool { return e.Path == s.Path }); i >= 0 {
		page.Expiry = &site.Expiring[i]
	}
	return v.render(api.Status(refusal), "unpublish", "Unpublish "+s.Name.String(), page)
}

// Unpublish does what a button of that page says.
func Unpublish(v Visit) error {
	if err := ReadForm(v); err != nil {
		return err
	}
	s, _, err := v.readLog(1, "")
	if err != nil {
		return err
	}
	posted := v.Request.PostForm
	if posted.Get("action") == "withdraw" {
		if _, err := ask(v, workspace.Review{Step: workspace.Withdraw, Records: []workspace.Selector{s.Record}}); err != nil {
			return v.showUnpublish(err)
		}
		v.redirectWithNotice(&notice{Text: "It no longer expires, and stays live."}, v.historyLink("", s.Path))
		return nil
	}

	into := workspace.Name(posted.Get("into"))
	result, err := ask(v, workspace.Unpublish{Scope: workspace.Scope{Workspace: into}, Record: s.Record, At: postedTime(posted, "until")})
	text, next := "It is off the live site, and a draft here. Publishing that brings it back.", v.linkTo(place{Workspace: into})
	switch {
	case err == nil && result.At != nil:
		text, next = "It will be unpublished at that time.", v.historyLink("", s.Path)
	case err != nil && result.Drafted:
		text = "It is still live. Its delete is drafted here, and unpublishes it once it is approved and published."
		if posted.Get("until") != "" {
			text = "It is still live, and the time is not set yet. Its delete is drafted here: once that is approved, schedule it for that time."
		}
		result.Report = workspace.Report{}
	case err != nil:
		return v.showUnpublish(err)
	}
	v.redirectWithNotice(newNotice(text, result.Report, nil, nil), next)
	return nil
}
