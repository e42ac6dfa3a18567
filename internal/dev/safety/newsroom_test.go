package safety

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

const policy = `format: 1
users:
  admin: {admin: true}
  editor: {groups: [staff]}
  counsel: {groups: [legal]}
grants:
  - {to: staff, allow: [read, create, edit, move, delete, publish]}
  - {to: legal, allow: [read]}
types:
  page: {match: "**/*.yaml", unique: [slug], references: [see]}
stages:
  - {name: legal, path: /press, reviewers: [legal]}
`

// A newsroom is a site with open news/, reviewed press/ and closed hr/, and the workspaces w and other.
type newsroom struct {
	*testing.T
	site                   *workspace.Site
	admin, editor, counsel workspace.Session
}

var w, other = workspace.Scope{Workspace: "w"}, workspace.Scope{Workspace: "other"}

func newNewsroom(t *testing.T) *newsroom {
	t.Helper()
	t.Parallel()
	n := &newsroom{T: t}
	source, dir := t.TempDir(), filepath.Join(t.TempDir(), "site")
	for path, text := range map[string]string{
		"stet.yaml":     policy,
		"news/a.yaml":   "id: a\nslug: a\ntitle: A\n\nbody: first\n",
		"news/b.yaml":   "id: b\nslug: b\ntitle: B\n",
		"press/p.yaml":  "id: p\nslug: p\ntitle: P\n",
		"hr/index.yaml": "id: hr\n_access: {inherit: false}\n",
		"hr/pay.yaml":   "id: pay\ntitle: Pay\n",
	} {
		n.check(os.MkdirAll(filepath.Dir(filepath.Join(source, path)), 0o777))
		n.check(os.WriteFile(filepath.Join(source, path), []byte(text), 0o666))
	}
	_, err := workspace.Init(t.Context(), dir, workspace.InitOptions{From: source})
	n.check(err)
	n.site, err = workspace.Open(t.Context(), dir, workspace.Options{})
	n.check(err)
	t.Cleanup(func() { n.check(n.site.Close()) })
	n.admin, n.editor, n.counsel = n.site.Operator("admin"), n.site.Operator("editor"), n.site.Operator("counsel")
	do(n, n.editor, workspace.CreateWorkspace{Name: "w"})
	do(n, n.editor, workspace.CreateWorkspace{Name: "other", NoFolder: true})
	return n
}

func (n *newsroom) check(err error) {
	n.Helper()
	if err != nil {
		n.Fatal(err)
	}
}

type request[R any] interface {
	Run(context.Context, workspace.Session) (R, error)
}

func do[R any](n *newsroom, s workspace.Session, r request[R]) R {
	n.Helper()
	result, err := r.Run(n.Context(), s)
	n.check(err)
	return result
}

func refused[R any](n *newsroom, s workspace.Session, r request[R], words string) {
	n.Helper()
	if _, err := r.Run(n.Context(), s); err == nil || !strings.Contains(err.Error(), words) {
		n.Fatalf("%T gave %v, want a refusal with %q", r, err, words)
	}
}

func (n *newsroom) set(in workspace.Scope, record workspace.Selector, set workspace.Assignment) workspace.EditResult {
	n.Helper()
	return do(n, n.editor, workspace.Set{Scope: in, Record: record, Set: []workspace.Assignment{set}})
}

// publish sets one field through the workspace other, and returns the commit.
func (n *newsroom) publish(record workspace.Selector, set workspace.Assignment) workspace.Revision {
	n.Helper()
	do(n, n.editor, workspace.UpdateWorkspace{Name: "other"})
	n.set(other, record, set)
	return workspace.Revision(do(n, n.editor, workspace.Publish{Scope: other}).Commit.String())
}

// pass submits and approves all of w.
func (n *newsroom) pass() {
	n.Helper()
	do(n, n.editor, workspace.Review{Scope: w, Step: workspace.Submit})
	do(n, n.counsel, workspace.Review{Scope: w, Step: workspace.Approve})
}

func (n *newsroom) setPolicy(text string) workspace.EditResult {
	n.Helper()
	return do(n, n.admin, workspace.Save{Record: "/stet.yaml", Content: new([]byte(text)), ForceCurrent: true})
}

func (n *newsroom) file(path string) string {
	return filepath.Join(n.site.Dir(), filepath.FromSlash(path))
}

func (n *newsroom) read(path string) string {
	n.Helper()
	data, err := os.ReadFile(n.file(path))
	n.check(err)
	return string(data)
}

func (n *newsroom) status() workspace.StatusResult {
	n.Helper()
	return do(n, n.editor, workspace.GetStatus{Scope: w})
}

func (n *newsroom) warns(warnings problem.List, words string, want bool) {
	n.Helper()
	if strings.Contains(warnings.Error(), words) != want {
		n.Errorf("the warnings are %q; want %q among them: %t", warnings, words, want)
	}
}

// undoOf returns the commit that a printed undo names.
func undoOf(command string) workspace.Revision {
	_, commit, _ := strings.Cut(command, "--from ")
	return workspace.Revision(commit)
}
