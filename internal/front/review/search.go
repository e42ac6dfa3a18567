package review

import (
	"net/http"

	"github.com/stet-content/stet/workspace"
)

// SearchPath is the page that finds records.
const SearchPath = "/search"

type searchPage struct {
	Words string
	Hits  []hitLine
	More  bool
}

type hitLine struct {
	recordLink
	// Workspace is set for a draft.
	Workspace workspace.Name
}

// Search finds records by title, path or ID. A draft leads to its review, and a record of live to its history.
func Search(v Visit) error {
	page := searchPage{Words: v.query("q")}
	found, err := ask(v, workspace.Search{Words: page.Words})
	if err != nil {
		return err
	}
	page.More = found.More
	for _, hit := range found.Hits {
		link := v.historyLink("", hit.Path)
		if hit.Workspace != "" {
			link = v.linkTo(place{Workspace: hit.Workspace, Only: hit.Path})
		}
		page.Hits = append(page.Hits, hitLine{recordLink{recordName{hit.Title, hit.Path}, link}, hit.Workspace})
	}
	return v.render(http.StatusOK, "search", "Find a record", page)
}
