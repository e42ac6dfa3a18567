package policy

import (
	"os"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/naming"
)

// head takes two lines, so that what a test adds starts on the third.
const head = "format: 1\nusers: {admin: {admin: true}, editor: {groups: [editors]}, counsel: }\n"

const full = `format: 1
languages: [en, de]
users:
  editor: {name: Sample Editor, email: editor@example.org, groups: [editors]}
  root: {admin: true}
  admin: {admin: true}
grants:
  - {to: everyone, allow: [read]}
  - {to: editors, allow: [create, edit], path: /news/, scope: children, types: [article]}
types:
  article:
    match: news/**
    id: meta.key
    unique:
      - slug
      - {field: title, within: folder, on_publish: update, ignore_case: true}
    references: [author]
    schema: /schemas/article.json
  setting: {match: settings/**, id: false, versioned: false}
stages:
  - {name: copy}
  - {name: legal, path: /press, reviewers: [editors, root], approvals: 2, locked: false, self_approval: true}
workspaces:
  - {match: spring-*, owners: [editor], members: [editors], mounts: [/news]}
on_delete: conflict
`

func parse(t testing.TB, text string) *Policy {
	t.Helper()
	p, err := Parse([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func sameScheme(a, b *naming.Scheme) bool { return reflect.DeepEqual(a, b) }

func TestEveryKeyIsReadHoweverTheFileIsSaved(t *testing.T) {
	admin, editors := User{Account: acl.Account{Admin: true}}, []acl.Subject{"editors"}
	want := &Policy{
		Names: naming.New(naming.Options{Languages: []content.Lang{"en", "de"}}),
		Users: map[content.User]User{
			"editor": {"Sample Editor", "editor@example.org", acl.Account{Groups: editors}}, "root": admin, "admin": admin,
		},
		Grants: []acl.Grant{
			{To: acl.Everyone, Allow: []acl.Right{acl.Read}, Scope: acl.PageAndDescendants, File: "stet.yaml", Line: 8},
			{
				To: "editors", Allow: []acl.Right{acl.Create, acl.Edit}, Path: "news", Scope: acl.Children,
				Types: []acl.TypeName{"article"}, File: "stet.yaml", Line: 9,
			},
		},
		Types: []*Type{{
			Name: "article", ID: record.Field{{Key: "meta"}, {Key: "key"}}, WritesID: true, Versioned: true, Schema: "schemas/article.json",
			Unique:     []Unique{{record.Key("slug"), WithinType, false, false, false}, {record.Key("title"), WithinFolder, true, true, false}},
			References: []record.Field{record.Key("author")},
		}, {Name: "setting"}},
		Stages: []Stage{
			{Name: "copy", Approvals: 1, Locked: true, Line: 21},
			{Name: "legal", Path: "press", Reviewers: []acl.Subject{"editors", "root"}, Approvals: 2, SelfApproval: true, Line: 22},
		},
		Workspaces:      []WorkspaceRule{{"spring-*", []acl.Subject{"editor"}, editors, []content.Path{"news"}}},
		DeleteConflicts: true,
	}
	for _, text := range []string{full, "\uFEFF" + strings.ReplaceAll(full, "\n", "\r\n")} {
		got := parse(t, text)
		if diff := cmp.Diff(want, got, cmpopts.IgnoreUnexported(Policy{}, Type{}), cmp.Comparer(sameScheme)); diff != "" {
			t.Error(diff)
		}
		if got.FirstAdmin() != "root" || !cmp.Equal(got.UserNames(), []content.User{"editor", "root", "admin"}) {
			t.Errorf("users are not in file order: %v", got.UserNames())
		}
	}
}

func TestStarterHasOneAdminAndValidExamples(t *testing.T) {
	if p := parse(t, string(Starter())); p.FirstAdmin() != "admin" || len(p.Users) != 1 || len(p.Grants) != 0 {
		t.Errorf("got %+v", p)
	}
	p := parse(t, regexp.MustCompile(`(?m)^( *)# ([a-z]+:|  )`).ReplaceAllString(string(Starter()), "$1$2"))
	if len(p.Users) != 3 || len(p.Types) != 1 || len(p.Stages) != 1 || len(p.Workspaces) != 1 {
		t.Errorf("with its examples in force, got %+v", p)
	}
}

func TestExampleInTheDocsIsValid(t *testing.T) {
	page, err := os.ReadFile("../../../docs/reference/policy.md")
	if err != nil {
		t.Fatal(err)
	}
	if p := parse(t, strings.TrimPrefix(strings.Split(string(page), "```")[1], "yaml")); len(p.Stages) == 0 {
		t.Error("the first example is not a whole policy")
	}
}

func TestFaultsNameTheirLineAndCause(t *testing.T) {
	const users = "format: 1\nusers:\n  admin: {admin: true}\n  "
	for _, c := range []struct {
		text string
		line int
		want string
	}{
		{"users: {admin: {admin: true}}", 1, `"format" is missing`},
		{"format: 1", 1, `"users" is missing`},
		{"- format", 1, "must be a map"},
		{"format: 2\nroles: {}", 1, "reads only format 1"},
		{"format: 1\nusers: {editor: {}}", 2, "no user is an admin"},
		{"format: 1\nusers: [admin]", 2, "must be a map"},
		{head + "format: 1", 3, "format"},
		{head + "# r\xe9vision\nstages: [{name: a, path: /caf\xc3\xa9}]", 4, `not UTF-8, so "/café" may be misread`},
		{head + "grnats: []", 3, `did you mean "grants"`},
		{head + "on_delete: lose", 3, "use one of wins, conflict"},
		{head + "languages: [en, EN]", 3, "listed twice"},
		{head + "languages: [en, d.e]", 3, "not a language code"},
		{users + "everyone: {}", 4, "built in"},
		{users + `"a\nb": {}`, 4, "cannot be the name"},
		{users + "a/b: {}", 4, "cannot be the name"},
		{users + "a: {groups: [admin]}", 4, "cannot also be a group"},
		{users + "a: {groups: [anonymous]}", 4, "built in"},
		{users + "a: {name: 'A <b>'}", 4, "in a commit"},
		{users + "a: {admin: 'true'}", 4, "true or false"},
		{head + "grants:\n- allow: [read]\n  to: editrs", 5, `did you mean "editors"`},
		{head + "grants: [{to: editor, allow: [raed]}]", 3, `did you mean "read"`},
		{head + "grants: [{to: editor, allow: [overrule]}]", 3, "the nearest is"},
		{head + "grants: [{to: editor}]", 3, `"allow" is missing`},
		{head + "grants: [{to: editor, allow: read, scope: childs}]", 3, `"children"`},
		{head + "grants: [{to: editor, allow: read, types: [article]}]", 3, "no type is declared"},
		{head + "grants: [{to: editor, allow: read, types: []}]", 3, "types is empty"},
		{head + "grants: [{to: editor, allow: read, path: }]", 3, "is empty"},
		{head + "grants: [{to: editor, allow: read, path: ../x}]", 3, "inside the content"},
		{head + "grants: {to: editor, allow: read}", 3, "must be a list"},
		{head + "types: {a: {}}", 3, `"match" is missing`},
		{head + "types: {a: {match: 'x/[a'}}", 3, "not a valid pattern"},
		{head + "types: {a: {match: []}}", 3, "matches nothing"},
		{head + "types: {a: {match: x, id: true}}", 3, "not a field"},
		{head + "types: {a: {match: x, references: ['a[']}}", 3, "not a field"},
		{head + "types: {a: {match: x, schema: /}}", 3, "not a schema"},
		{head + "types: {a: {match: x, unique: [b, b]}}", 3, "listed twice"},
		{head + "types: {a: {match: x, unique: [{field: b, within: foldr}]}}", 3, `did you mean "folder"`},
		{head + "stages: [{path: /x}]", 3, `"name" is missing`},
		{head + "stages: [{name: a, path: 'press/**'}]", 3, "is a pattern"},
		{head + "stages:\n- {name: a}\n- {name: a}", 5, "two stages"},
		{head + "stages: [{name: a, approvals: 0}]", 3, "at least 1"},
		{head + "stages: [{name: a, reviewers: [editor, editors], approvals: 2}]", 3, "can never pass"},
		{head + "stages: [{name: a, reviewers: [editor, consel], approvals: 2}]", 3, `did you mean "counsel"`},
		{head + "stages: [{name: a, reviewers: [anonymous]}]", 3, "unknown user or group"},
		{head + "workspaces: [{match: a, owners: [edtor]}]", 3, `did you mean "editor"`},
	} {
		_, err := Parse([]byte(c.text))
		faults := problem.From(err)
		if len(faults) != 1 {
			t.Errorf("%s\ngot %v, want one fault", c.text, err)
			continue
		}
		p := faults[0]
		if p.Kind != problem.Invalid || p.Path != "stet.yaml" || p.Line != c.line || p.Hint == "" || !strings.Contains(p.Message+p.Hint, c.want) {
			t.Errorf("%s\ngot %#v, want %q on line %d", c.text, p, c.want, c.line)
		}
	}
}

func TestEveryFaultIsListedAtOnce(t *testing.T) {
	_, err := Parse([]byte(head + "colour: red\ngrants: [{to: x, allow: [y]}]\nstages: [{name: a, locked: 3}]"))
	var fields []string
	for _, p := range problem.From(err) {
		fields = append(fields, p.Field)
	}
	if diff := cmp.Diff([]string{"colour", "grants[0].allow[0]", "grants[0].to", "stages[0].locked"}, fields); diff != "" {
		t.Error(diff)
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"", head, full, head + "---\na: 1", head + "grants: [~, a, []]\ntypes: {a: ~}\nstages: [~]"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := Parse(data)
		if err == nil && (!p.Rules(nil).IsAdmin(p.FirstAdmin()) || p.TypeOf("news/a.de.yaml") == nil) {
			t.Error("accepted a policy that cannot be used")
		}
		for _, fault := range problem.From(err) {
			if fault.Kind != problem.Invalid || fault.Path != content.PolicyPath {
				t.Errorf("%#v", fault)
			}
		}
	})
}
