package review

import (
	"net/http"
	"net/url"
	"slices"
	"strconv"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/workspace"
)

const versionsPerPage = 50

type historyPage struct {
	subject
	Notice        *notice
	Versions      []versionLine
	Translations  []recordLink
	Newest, Older string
}

// A subject is a record whose history is shown, and the workspace that it is looked up in.
type subject struct {
	Name      recordName
	Path      workspace.Path
	Workspace workspace.Name
	// Record is its name in a form.
	Record workspace.Selector
}

type versionLine struct {
	workspace.LogVersion
	Name    string
	Graph   graph
	Threads []thread
	// Origin names the version that it was made from, if the page has that.
	Origin string
	// Changes, Rollback, Open and Unpublish are the addresses of its buttons, or "" for those that it lacks.
	Changes, Rollback, Open, Unpublish string
}

// readLog reads the versions of the record that the address names.
func (v Visit) readLog(limit int, after string) (subject, workspace.LogResult, error) {
	name, record := workspace.Name(v.query("workspace")), v.query("record")
	if record == "" {
		return subject{}, workspace.LogResult{}, problem.New(problem.Usage, "no record was named").Try("give a path or an ID")
	}
	log, err := ask(v, workspace.Log{Scope: workspace.Scope{Workspace: name}, Record: workspace.Selector(record), After: workspace.Cursor(after), Limit: limit})
	if err != nil {
		return subject{}, log, err
	}
	// Live's title comes first. A record that was never live has only its draft's.
	change := workspace.Change{ID: log.ID, Lang: log.Lang, Path: log.Path}
	names, err := v.recordNames("", change)
	if err == nil && names[0].Title == "" && name != "" {
		names, err = v.recordNames(name, change)
	}
	if err != nil {
		return subject{}, log, err
	}
	return subject{Name: names[0], Path: log.Path, Workspace: name, Record: pathSelector(log.Path)}, log, nil
}

// linkAbout returns an address that names the same record and workspace.
func (v Visit) linkAbout(s subject, path string, values url.Values) string {
	values.Set("record", string(s.Record))
	values.Set("workspace", string(s.Workspace))
	return v.link(path, values)
}

// History draws a record's versions as their tree.
func History(v Visit) error {
	s, log, err := v.readLog(versionsPerPage, v.query("after"))
	if err != nil {
		return err
	}
	offers, err := v.rollbackOffers(s, log.Versions...)
	if err != nil {
		return err
	}
	page := historyPage{subject: s, Notice: v.takeNotice()}
	for i, g := range drawTree(log.Versions) {
		page.Versions = append(page.Versions, v.versionLine(s, log.Versions, log.Versions[i], g, offers))
	}
	for _, t := range log.Translations {
		page.Translations = append(page.Translations, recordLink{recordName{Path: t.Path}, v.historyLink(s.Workspace, t.Path)})
	}
	if v.query("after") != "" {
		page.Newest = v.historyLink(s.Workspace, s.Path)
	}
	if log.Next != "" {
		page.Older = v.linkAbout(s, HistoryPath, url.Values{"after": {string(log.Next)}})
	}
	return v.render(http.StatusOK, "history", "History of "+s.Name.String(), page)
}

func (v Visit) versionLine(s subject, all []workspace.LogVersion, version workspace.LogVersion, g graph, offers workspace.RollbackOffersResult) versionLine {
	line := versionLine{LogVersion: version, Name: versionName(version), Graph: g, Threads: threadsOf(version.Discussion)}
	compare := func(from workspace.Version) string {
		return v.linkAbout(s, ComparePath, url.Values{"from": {string(from)}, "to": {string(version.Version)}})
	}
	if before := predecessor(all, version); before != "" {
		line.Changes = compare(before)
	}
	if parent, found := findVersion(all, version.Parent); found {
		line.Origin = versionName(parent)
	}
	if slices.Contains(offers.Straight, version.Version) || slices.Contains(offers.AsDraft, version.Version) {
		line.Rollback = compare("live")
	}
	if version.Status == status.Published && version.Change != draft.Deleted {
		line.Unpublish = v.unpublishLink(version.Path)
	}
	if version.Status.Pending() {
		line.Open = v.linkTo(place{Workspace: version.Workspace, Only: version.Path})
	}
	return line
}

func (v Visit) rollbackOffers(s subject, versions ...workspace.LogVersion) (workspace.RollbackOffersResult, error) {
	request := workspace.RollbackOffers{Scope: workspace.Scope{Workspace: s.Workspace}, Record: s.Record}
	for _, version := range versions {
		if version.Change != draft.Deleted {
			request.Versions = append(request.Versions, version.Version)
		}
	}
	return ask(v, request)
}

// predecessor returns the version that one replaced on live, or else the one that it was made from.
func predecessor(all []workspace.LogVersion, v workspace.LogVersion) workspace.Version {
	if i := slices.IndexFunc(all, func(older workspace.LogVersion) bool { return v.Number > 1 && older.Number == v.Number-1 }); i >= 0 {
		return all[i].Version
	}
	return v.Parent
}

func findVersion(all []workspace.LogVersion, name workspace.Version) (workspace.LogVersion, bool) {
	i := slices.IndexFunc(all, func(v workspace.LogVersion) bool {
		if name == "live" {
			return v.Status == status.Published
		}
		return v.Version == name
	})
	if i < 0 {
		return workspace.LogVersion{}, false
	}
	return all[i], true
}

func versionName(v workspace.LogVersion) string {
	switch {
	case v.Number > 0:
		return "Version " + strconv.Itoa(v.Number)
	case v.Status.Pending():
		return "Draft in " + string(v.Workspace)
	}
	return "Snapshot " + prefixOf(string(v.Version), 7)
}
