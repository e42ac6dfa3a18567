package sample_test

import (
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/rules/naming"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/internal/rules/schema"
	sample "github.com/stet-content/stet/sample-content"
)

func list(t *testing.T, files fs.FS) (paths []content.Path) {
	t.Helper()
	err := fs.WalkDir(files, ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			paths = append(paths, content.Path(path))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return paths
}

func read(path content.Path) ([]byte, error) { return fs.ReadFile(sample.Files(), string(path)) }

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func load(t *testing.T) (*policy.Policy, map[content.Path]*record.Value) {
	t.Helper()
	records := map[content.Path]*record.Value{}
	for _, path := range list(t, sample.Files()) {
		if naming.Default().MayBeRecord(path) {
			records[path] = must(record.Parse(path, must(read(path)), content.DefaultLimits())).Root
		}
	}
	return must(policy.Parse(must(read(content.PolicyPath)))), records
}

func TestEveryFileButTheGoSourceIsEmbedded(t *testing.T) {
	want := slices.DeleteFunc(list(t, os.DirFS(".")), func(p content.Path) bool {
		return p.Ext() == ".go" || strings.HasPrefix(p.Name(), ".")
	})
	if got := list(t, sample.Files()); !slices.Equal(got, want) {
		t.Errorf("embedded %v\nwant %v", got, want)
	}
}

func TestRecordsMeetTheirTypes(t *testing.T) {
	p, records := load(t)
	taken := map[string]content.Path{}
	take := func(path content.Path, words ...string) {
		key := strings.Join(words, " ")
		if other, ok := taken[key]; ok {
			t.Errorf("%s and %s share %s", path, other, key)
		}
		taken[key] = path
	}
	for path, root := range records {
		kind := p.TypeOf(path)
		original, lang := p.Names.Split(path)
		if id := root.At(kind.ID).Text; lang == "" {
			take(path, "id", id)
		} else if id != records[original].At(kind.ID).Text {
			t.Errorf("%s does not have its original's ID", path)
		}
		for _, u := range kind.Unique {
			if v := root.At(u.Field); v != nil {
				take(path, string(kind.Name), string(lang), u.Field.String(), u.Normalize(v.Text))
			}
		}
		if kind.Schema != "" {
			if faults := must(schema.Compile(kind.Schema, read)).Check(path, root); len(faults) > 0 {
				t.Error(faults)
			}
		}
	}
	for path, root := range records {
		for _, field := range p.TypeOf(path).References {
			if v := root.At(field); v != nil && taken["id "+v.Text] == "" {
				t.Errorf("%s refers to %q, which is no record", path, v.Text)
			}
		}
	}
}

func TestRolesHaveTheRightsThatTheCommentsPromise(t *testing.T) {
	p, records := load(t)
	pages := map[content.Path]*acl.Access{}
	for path, root := range records {
		access, faults := policy.ParseAccess(path, root.Get(policy.AccessField))
		if faults.Add(p.CheckAccess(access)...); len(faults) > 0 {
			t.Error(faults)
		}
		if access != nil {
			pages[path.Dir()] = access
		}
	}
	rules := p.Rules(func(page content.Path) *acl.Access { return pages[page] })
	for _, c := range []struct {
		user  content.User
		right acl.Right
		file  content.Path
		want  bool
	}{
		{"editor", acl.Publish, "news/launch.yaml", true},
		{"editor", acl.Delete, "press/annual-report.yaml", true},
		{"editor", acl.Edit, "guides/borrowing.yaml", true},
		{"editor", acl.Edit, "about.yaml", false},
		{"writer", acl.Create, "news/new.yaml", true},
		{"writer", acl.Publish, "news/launch.yaml", false},
		{"counsel", acl.Edit, "press/annual-report.yaml", false},
	} {
		if got := rules.Explain(c.user, c.right, acl.Target{Page: c.file.Dir(), File: c.file}); got.Allowed != c.want {
			t.Errorf("%s %s %s: %s", c.user, c.right, c.file, got.Reason)
		}
	}
	for _, user := range p.UserNames() {
		if !rules.ReadsAll(user, nil) {
			t.Errorf("%s cannot clone", user)
		}
	}
	if stages := p.StagesFor("press/annual-report.yaml"); len(stages) != 1 || !rules.Is("counsel", stages[0].Reviewers) {
		t.Errorf("counsel does not review the press page: %v", stages)
	}
}
