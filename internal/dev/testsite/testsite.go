// Package testsite makes real sites in temporary folders, for the engine's tests.
package testsite

import (
	"maps"
	"os"
	"path/filepath"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/engine/records"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/save"
	"github.com/stet-content/stet/internal/engine/setup"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/engine/workspaces"
)

// Files maps paths to their content.
type Files map[content.Path]string

// Workspace is the name of the workspace that New makes.
const Workspace content.Workspace = "spring"

// Scope is the scope of a request in Workspace.
var Scope = request.Scope{Workspace: Workspace}

// policy lets visitors read news/, and editor read and change it. Only admin reads the rest.
const policy = `format: 1
languages: [en, de]
users:
  admin: {admin: true}
  editor: {}
grants:
  - {to: anonymous, allow: [read], path: /news}
  - {to: editor, allow: [read, create, edit, move, delete], path: /news}
`

// New returns an open site with files on live, and an empty Workspace with no folder.
func New(t testing.TB, files Files) *site.Site {
	t.Helper()
	source := t.TempDir()
	all := Files{content.PolicyPath: policy}
	maps.Copy(all, files)
	for path, text := range all {
		name := filepath.Join(source, filepath.FromSlash(string(path)))
		Check(t, os.MkdirAll(filepath.Dir(name), 0o777))
		Check(t, os.WriteFile(name, []byte(text), 0o666))
	}
	dir := filepath.Join(t.TempDir(), "site")
	_, err := setup.Init(t.Context(), dir, setup.InitOptions{From: source})
	Check(t, err)
	s, err := txn.OpenSite(t.Context(), dir, site.Options{})
	Check(t, err)
	t.Cleanup(func() { Check(t, s.Close()) })
	_, err = workspaces.Create(t.Context(), Admin(s), workspaces.CreateRequest{Name: Workspace, NoFolder: true})
	Check(t, err)
	return s
}

// Admin returns the operator's session.
func Admin(s *site.Site) txn.Session { return txn.Operator(s, "") }

// Save makes text the draft of the record at path in Workspace.
func Save(t testing.TB, s *site.Site, path request.Selector, text string) {
	t.Helper()
	_, err := records.Save(t.Context(), Admin(s), records.SaveRequest{Scope: Scope, Record: path, Content: new([]byte(text))})
	Check(t, err)
}

// Read calls do with a workspace, or live, as the session sees it.
func Read(t testing.TB, s txn.Session, name content.Workspace, do func(*txn.Workspace)) {
	t.Helper()
	_, err := save.ReadIn(t.Context(), s, name, func(w *txn.Workspace) (txn.Report, error) {
		do(w)
		return txn.Report{}, nil
	})
	Check(t, err)
}

// Drafts returns the paths of the drafts in Workspace.
func Drafts(t testing.TB, s *site.Site) (paths []content.Path) {
	t.Helper()
	Read(t, Admin(s), Workspace, func(w *txn.Workspace) {
		for _, d := range w.State.Drafts {
			paths = append(paths, d.Path())
		}
	})
	return paths
}

// Live returns the file at path in the site's folder live/.
func Live(t testing.TB, s *site.Site, path content.Path) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(s.Layout.Folder(content.Live), filepath.FromSlash(string(path))))
	Check(t, err)
	return string(data)
}

// Check ends the test if err is not nil.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
