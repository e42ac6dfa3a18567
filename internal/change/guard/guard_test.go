package guard_test

import (
	"strings"
	"testing"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/dev/fixture"
	"github.com/stet-content/stet/internal/store/index"
)

const policy = `format: 1
languages: [en, de]
users:
  admin: {admin: true}
  editor: {groups: [editors]}
  owner: {groups: [editors]}
  publisher: {groups: [editors]}
  counsel:
  reader:
types:
  notice: {match: "**/notice.yaml"}
grants:
  - {to: everyone, allow: [read]}
  - {to: anonymous, allow: [read], path: /news}
  - {to: editors, allow: [create, edit], path: /news}
  - {to: publisher, allow: [publish], path: /news}
  - {to: counsel, allow: [edit], types: [notice]}
  - {to: reader, allow: [create, edit], path: /planned}
  - {to: reader, allow: [edit], path: /news, scope: page}
workspaces:
  - {match: spring, owners: [owner], members: [editor], mounts: [/news, /about.yaml]}
`

const closedPage = "_access: {inherit: false, grants: [{to: counsel, allow: [read, edit]}]}\n"

func live(t *testing.T) *index.View {
	return fixture.New(t).Live(fixture.Files{
		"stet.yaml": policy, "about.yaml": "a: 1\n", "news/a.yaml": "a: 1\n", "news/2030/b.yaml": "a: 1\n",
		"news/closed/index.yaml": closedPage, "news/closed/c.yaml": "a: 1\n",
		"news/broken/index.yaml": "_access: [\n", "news/german/index.de.yaml": closedPage,
	})
}

func messages(list problem.List) string {
	var all []string
	for _, p := range list.Sorted() {
		all = append(all, p.Message)
	}
	return strings.Join(all, "; ")
}

func TestRightsGoByThePolicyAndLivePages(t *testing.T) {
	view := live(t)
	for _, c := range []struct {
		user  content.User
		right acl.Right
		path  content.Path
		want  bool
	}{
		{"admin", acl.Delete, "news/closed/c.yaml", true},
		{"editor", acl.Edit, "news/2030/b.yaml", true},
		{"editor", acl.Edit, "news", true},
		{"editor", acl.Edit, "about.yaml", false},
		{"editor", acl.Publish, "news/a.yaml", false},
		{"stranger", acl.Read, "about.yaml", false},
		{"", acl.Read, "news/a.yaml", false}, // its drafts and history are not for visitors
		{"counsel", acl.Edit, "news/notice.yaml", true},
		{"counsel", acl.Edit, "news/notice.de.yaml", true},
		{"counsel", acl.Edit, "news/a.yaml", false},
		// A closed page, one whose permissions cannot be read, and a translation's, which do not count.
		{"editor", acl.Read, "news/closed", false},
		{"editor", acl.Read, "news/closed/new/d.yaml", false},
		{"counsel", acl.Edit, "news/closed/c.yaml", true},
		{"editor", acl.Read, "news/broken/index.yaml", false},
		{"editor", acl.Read, "news/german/index.de.yaml", true},
		// A page that is not live counts as the nearest that is, unless the policy names it.
		{"reader", acl.Edit, "news/2030/b.yaml", false},
		{"reader", acl.Edit, "news/2031/b.yaml", true},
		{"reader", acl.Edit, "planned/deep/a.yaml", true},
		{"reader", acl.Edit, "unplanned/a.yaml", false},
	} {
		g := guard.New(view, c.user)
		allows := g.Allows(c.right, c.path)
		explained := g.Explain(c.right, c.path, "spring")
		refusals := g.Need(c.right, c.path, "shown.yaml")
		if allows != c.want || explained.Allowed != c.want || (refusals == nil) != c.want {
			t.Errorf("%q may %s %s: got %v, %+v and %v", c.user, c.right, c.path, allows, explained, refusals)
		}
		for _, p := range refusals {
			if p.Kind != problem.Denied || p.Path != "shown.yaml" || strings.Contains(p.Hint, string(c.path)) {
				t.Errorf("the refusal is not of the path shown: %+v", p)
			}
		}
	}
}

func TestAVisitorReadsOnlyWhatIsPublishedToThem(t *testing.T) {
	visitor := guard.New(live(t), "")
	for path, want := range map[content.Path]bool{"news/a.yaml": true, "about.yaml": false, "news/closed/c.yaml": false} {
		if visitor.ReadsPublished(path) != want || visitor.Explain(acl.Read, path, content.Live).Allowed != want {
			t.Errorf("%s: want %v", path, want)
		}
	}
}

func TestReadingAllIncludesClosedPages(t *testing.T) {
	view := fixture.New(t).Live(fixture.Files{"stet.yaml": policy, "closed/index.yaml": closedPage})
	for user, want := range map[content.User]bool{"admin": true, "counsel": true, "editor": false, "": false} {
		if got := guard.New(view, user).ReadsAll(); got != want {
			t.Errorf("%q: got %v", user, got)
		}
	}
}

func TestCreatingIsJudgedAtTheParentPage(t *testing.T) {
	editor := guard.New(live(t), "editor")
	for page, want := range map[content.Path]bool{"news": true, "news/new/deep": true, "": false, "news/closed": false} {
		if refusals := editor.NeedToCreate(page, page.Join("x.yaml")); (refusals == nil) != want {
			t.Errorf("under %q: got %v", page, refusals)
		}
	}
}

func TestAPagesDraftGoesByItsOwnAccess(t *testing.T) {
	view := live(t)
	closed := &acl.Access{Isolated: true}
	forCounsel := &acl.Access{Grants: []acl.Grant{{To: "counsel", Allow: []acl.Right{acl.Edit}}}}
	for _, c := range []struct {
		user   content.User
		path   content.Path
		page   bool
		access *acl.Access
		want   bool
	}{
		{"editor", "news/2030/index.yaml", true, nil, true},
		{"editor", "news/2030/index.yaml", true, closed, false},
		{"editor", "news/2030/b.yaml", false, closed, true},
		{"counsel", "news/2030/index.yaml", true, forCounsel, true},
		{"reader", "news/2030/index.yaml", true, nil, false},
		{"reader", "news/2031/index.yaml", true, nil, true},
		{"reader", "news/2031/index.yaml", true, closed, false},
	} {
		if got := guard.New(view, c.user).AllowsDraft(acl.Edit, c.path, c.page, c.access); got != c.want {
			t.Errorf("%s at %s with %+v: got %v", c.user, c.path, c.access, got)
		}
	}
}

func TestAMovedPageIsClosedAtItsNewPlace(t *testing.T) {
	view := live(t)
	editor := guard.New(view, "editor")
	moved := editor.WithMovedPage("news/moved", view.Access("news/closed"))
	if moved.Allows(acl.Read, "news/moved/c.yaml") || !editor.Allows(acl.Read, "news/moved/c.yaml") {
		t.Error("the page must be closed for the new guard, and for that one only")
	}
}

func TestAWorkspaceIsForItsOwnersAndMembers(t *testing.T) {
	view := live(t)
	for _, c := range []struct {
		user      content.User
		workspace content.Workspace
		want      bool
	}{
		{"owner", "spring", true}, {"editor", "spring", true}, {"admin", "spring", true}, {"reader", "spring", false},
		{"reader", "autumn", true}, {"reader", "live", true}, {"", "autumn", false},
	} {
		if refusals := guard.New(view, c.user).NeedMembership(c.workspace); (refusals == nil) != c.want {
			t.Errorf("%q in %s: got %v", c.user, c.workspace, refusals)
		}
	}
}

func TestMountsTakeInTranslations(t *testing.T) {
	editor := guard.New(live(t), "editor")
	for path, want := range map[content.Path]bool{
		"news/a.yaml": true, "about.yaml": true, "about.de.yaml": true, "": true, "about.fr.yaml": false, "newsletter/a.yaml": false,
	} {
		if refusals := editor.NeedMounts("spring", path); (refusals == nil) != want {
			t.Errorf("%q: got %v", path, refusals)
		}
		if editor.NeedMounts("autumn", path) != nil || editor.As("admin").NeedMounts("spring", path) != nil {
			t.Errorf("%q: mounts bind an admin, or a workspace that has none", path)
		}
	}
}

func TestPublishingNeedsRightsAtBothPlaces(t *testing.T) {
	view := live(t)
	const a = "news/a.yaml"
	for _, c := range []struct {
		user         content.User
		workspace    content.Workspace
		live, result content.Path
		right        acl.Right
		lacks        string
	}{
		{"publisher", "spring", a, a, acl.Publish, ""},
		{"publisher", "spring", "", a, acl.Publish, ""},
		{"publisher", "spring", a, "", acl.Publish, ""},
		{"admin", "spring", "about.yaml", "news/closed/a.yaml", acl.Publish, ""},
		{"editor", "spring", a, a, acl.Publish, "publish"},
		{"publisher", "spring", a, "a.yaml", acl.Publish, "edit publish"},
		{"publisher", "spring", "about.yaml", a, acl.Publish, "edit publish"},
		{"owner", "spring", a, a, acl.Publish, ""},
		{"owner", "autumn", a, a, acl.Publish, "publish"},
		{"owner", "spring", a, a, acl.Delete, "delete"},
		{"owner", "spring", a, "news/closed/a.yaml", acl.Publish, "edit read"},
	} {
		got := messages(guard.New(view, c.user).NeedToPublish(guard.Publication{Workspace: c.workspace, Live: c.live, Result: c.result, Shown: a, Right: c.right}))
		for _, right := range acl.Rights() {
			if strings.Contains(got, `"`+string(right)+`"`) != strings.Contains(c.lacks, string(right)) {
				t.Errorf("%+v: got %q", c, got)
				break
			}
		}
	}
}

func TestDeletingAClosedPageDoesNotOpenAWorkspacesCopy(t *testing.T) {
	const page, file = "closed/index.md", "closed/deep/c.yaml"
	for name, c := range map[string]struct {
		access  string
		changes []fixture.Change
		path    content.Path
		want    bool
	}{
		"untouched":              {closedPage, nil, file, true},
		"opened by a draft":      {closedPage, []fixture.Change{{From: page, To: page, Text: "---\na: 1\n---\n"}}, file, true},
		"its record is deleted":  {closedPage, []fixture.Change{{From: page}}, file, true},
		"a page that was open":   {"a: 1\n", nil, file, false},
		"a file on another page": {closedPage, nil, "about.yaml", false},
	} {
		r := fixture.New(t)
		base := r.Live(fixture.Files{"stet.yaml": policy, "about.yaml": "a: 1\n", page: "---\n" + c.access + "---\n", file: "a: 1\n"})
		now := r.Live(fixture.Files{"stet.yaml": policy, "about.yaml": "a: 1\n"})
		sides := r.Sides(now, base, c.changes...)
		if got := guard.New(now, "editor").HiddenByDeletedPage(sides, c.path); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
		if guard.New(now, "counsel").HiddenByDeletedPage(sides, c.path) || guard.New(now, "admin").HiddenByDeletedPage(sides, c.path) {
			t.Errorf("%s: someone who could read it is shut out", name)
		}
	}
}

func TestAccessIsTheSameWhereverItIsWritten(t *testing.T) {
	grant := func(right acl.Right, line int) *acl.Access {
		return &acl.Access{Line: line, Grants: []acl.Grant{{To: "editor", Allow: []acl.Right{right}, Line: line}}}
	}
	for i, c := range []struct {
		a, b *acl.Access
		want bool
	}{
		{nil, &acl.Access{Line: 3}, true},
		{nil, &acl.Access{Isolated: true}, false},
		{grant(acl.Read, 1), grant(acl.Read, 9), true},
		{grant(acl.Read, 1), grant(acl.Edit, 1), false},
		{grant(acl.Read, 1), nil, false},
	} {
		if got := guard.SameAccess(c.a, c.b); got != c.want {
			t.Errorf("case %d: got %v", i, got)
		}
	}
}
