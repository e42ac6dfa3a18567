// Package review is the review page: HTML for people who approve and publish
// without a terminal. It holds no rules. It makes the engine's requests as the
// visitor, and the server decides who reaches it.
package review

import (
	"errors"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/auth"
	"github.com/stet-content/stet/workspace"
)

// Where the pages are. Those that end in a slash are followed by a name.
const (
	WorkspacesPath = "/workspaces/"
	HistoryPath    = "/history"
	ComparePath    = "/compare"
	RollbackPath   = "/rollback"
	FilePath       = "/file"
	SignInPath     = "/sign-in"
	SignOutPath    = "/sign-out"
	StaticPath     = "/static/"
)

// A Visit is one request for a page, from someone whom the server has let in.
type Visit struct {
	Writer  http.ResponseWriter
	Request *http.Request
	auth.Caller
	// Auth signs browsers in and out.
	Auth *auth.Authenticator
}

// ask runs one of the engine's requests as the visitor.
func ask[R any](v Visit, request workspace.Request[R]) (R, error) {
	return request.Run(v.Request.Context(), v.Session)
}

func (v Visit) query(key string) string { return v.Request.URL.Query().Get(key) }

func (v Visit) workspace() workspace.Name {
	return workspace.Name(strings.TrimPrefix(v.Request.URL.Path, WorkspacesPath))
}

const formLimit = 1 << 20

// ReadForm reads what was posted into the request's PostForm.
func ReadForm(v Visit) error {
	v.Request.Body = http.MaxBytesReader(v.Writer, v.Request.Body, formLimit)
	err := v.Request.ParseForm()
	if _, large := errors.AsType[*http.MaxBytesError](err); large {
		return problem.New(problem.Invalid, "the form is over the limit of %d bytes", formLimit).Try("go back and write less")
	}
	if err != nil {
		return problem.New(problem.Usage, "the form could not be read").Try("go back and send it again")
	}
	return nil
}

func (v Visit) redirect(to string) { http.Redirect(v.Writer, v.Request, to, http.StatusSeeOther) }

// link returns an address with the values that are not empty. A preview's token goes with it.
func (v Visit) link(path string, values url.Values) string {
	query := url.Values{}
	for key := range values {
		if value := values.Get(key); value != "" {
			query.Set(key, value)
		}
	}
	if token := v.query(api.PreviewParameter); token != "" && v.Preview != "" {
		query.Set(api.PreviewParameter, token)
	}
	return (&url.URL{Path: path, RawQuery: query.Encode()}).String()
}

// A place is one page of a workspace's changes.
type place struct {
	Workspace workspace.Name
	Show      filter
	// Only narrows it to one change, which is then shown in full.
	Only workspace.Path
	Page int
	// Ticked are the changes that the visitor has ticked, on any page.
	Ticked tickList
}

func (p place) isOneChange() bool { return p.Only != "" }

// place returns the place that the address names.
func (v Visit) place() place {
	page, _ := strconv.Atoi(v.query("page")) // anything else is the first page
	return place{
		Workspace: v.workspace(),
		Show:      filter(v.query("show")),
		Only:      workspace.Path(v.query("only")),
		Page:      max(page, 1),
		Ticked:    tickList(v.query("ticked")),
	}
}

func (v Visit) linkTo(p place) string {
	values := url.Values{"show": {string(p.Show)}, "only": {string(p.Only)}, "ticked": {string(p.Ticked)}}
	if p.Page > 1 {
		values.Set("page", strconv.Itoa(p.Page))
	}
	return v.link(WorkspacesPath+string(p.Workspace), values)
}

func (v Visit) historyLink(name workspace.Name, path workspace.Path) string {
	return v.link(HistoryPath, url.Values{"record": {string(pathSelector(path))}, "workspace": {string(name)}})
}

// pathSelector names a record so that it cannot be taken for an ID.
func pathSelector(path workspace.Path) workspace.Selector { return workspace.Selector("/" + path) }
