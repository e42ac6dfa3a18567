package draft_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

func file(path content.Path, text string) draft.Placed {
	return draft.Placed{Path: path, File: repo.File{Hash: repo.HashBlob([]byte(text)), Mode: repo.Regular}}
}

func edited() *draft.Draft {
	return &draft.Draft{ID: "a", Base: file("a.yaml", "old"), Work: file("a.yaml", "new"), Status: status.Draft, Authors: []content.User{"editor"}}
}

func TestKindAndPath(t *testing.T) {
	a, b := file("a.yaml", "old"), file("b.yaml", "new")
	for _, tt := range []struct {
		draft   draft.Draft
		kind    draft.Kind
		path    content.Path
		wasLive bool
	}{
		{draft.Draft{Work: a}, draft.New, "a.yaml", false},
		{draft.Draft{Work: a, LastLive: a.File}, draft.New, "a.yaml", true},
		{draft.Draft{Base: a, Work: file("a.yaml", "new")}, draft.Modified, "a.yaml", true},
		{draft.Draft{Base: a, Work: b}, draft.Moved, "b.yaml", true},
		{draft.Draft{Base: a}, draft.Deleted, "a.yaml", true},
	} {
		if d := tt.draft; d.Kind() != tt.kind || d.Path() != tt.path || d.WasLive() != tt.wasLive {
			t.Errorf("got %s %s %v, want %s %s %v", d.Kind(), d.Path(), d.WasLive(), tt.kind, tt.path, tt.wasLive)
		}
	}
}

func TestTheDigestCoversTheChangeButNotItsReview(t *testing.T) {
	for _, tt := range []struct {
		name    string
		change  func(*draft.Draft)
		differs bool
	}{
		{"ID", func(d *draft.Draft) { d.ID = "b" }, true},
		{"language", func(d *draft.Draft) { d.Lang = "de" }, true},
		{"base", func(d *draft.Draft) { d.Base = file("a.yaml", "older") }, true},
		{"content", func(d *draft.Draft) { d.Work = file("a.yaml", "newer") }, true},
		{"path", func(d *draft.Draft) { d.Work.Path = "b.yaml" }, true},
		{"mode", func(d *draft.Draft) { d.Work.Mode = repo.Symlink }, true},
		{"folder", func(d *draft.Draft) { d.Under = "news" }, true},
		{"status", func(d *draft.Draft) { d.Status = status.Ready }, false},
		{"version", func(d *draft.Draft) { d.Version = draft.NewVersion() }, false},
		{"authors", func(d *draft.Draft) { d.Authors = nil }, false},
	} {
		d := edited()
		tt.change(d)
		if differs := d.Digest() != edited().Digest(); differs != tt.differs {
			t.Errorf("%s: the digest differs: %v", tt.name, differs)
		}
		if draft.DigestOf([]*draft.Draft{d, edited()}) != draft.DigestOf([]*draft.Draft{edited(), d}) {
			t.Errorf("%s: the digest of a set depends on its order", tt.name)
		}
	}
}

func TestRebasedCarriesOverOnlyWhatStillHeld(t *testing.T) {
	for name, held := range map[string]bool{"current": true, "outdated": false} {
		d := edited()
		digest := content.Digest("of an earlier edit")
		if held {
			digest = d.Digest()
		}
		d.Approvals = []draft.Approval{{Digest: digest}}
		d.Schedule = &draft.Schedule{Digest: digest}
		d.OwnBase = true

		got := d.Rebased(file("a.yaml", "live"), file("a.yaml", "merged"), "")
		if (got.Approvals[0].Digest == got.Digest()) != held || (got.Schedule.Digest == got.Digest()) != held || got.OwnBase {
			t.Errorf("%s: got %+v", name, got)
		}
		if d.Approvals[0].Digest != digest || d.Schedule.Digest != digest {
			t.Errorf("%s: the original draft was changed", name)
		}
	}
}

func TestAResolutionHoldsUntilTheDraftMovesAgain(t *testing.T) {
	here, elsewhere := file("a.yaml", "any text"), file("b.yaml", "new")
	for _, tt := range []struct {
		resolution        *draft.Resolution
		yields, overrules bool
	}{
		{nil, false, false},
		{&draft.Resolution{Work: here}, true, false},
		{&draft.Resolution{Work: here, Live: "live.yaml"}, false, true},
		{&draft.Resolution{Work: here, Live: "other.yaml"}, false, false},
		{&draft.Resolution{Work: elsewhere}, false, false},
		{&draft.Resolution{Work: elsewhere, Live: "live.yaml"}, false, false},
	} {
		d := edited()
		d.Resolution = tt.resolution
		if d.Yields() != tt.yields || d.Overrules("live.yaml") != tt.overrules {
			t.Errorf("%+v: yields %v, overrules %v", tt.resolution, d.Yields(), d.Overrules("live.yaml"))
		}
	}
}

func TestReplaceMakesASortedCopyWithItsOwnLookups(t *testing.T) {
	old := edited()
	marked := &draft.Draft{ID: "b", Base: file("b.yaml", "b")}
	moved := &draft.Draft{ID: "a", Base: old.Base, Work: file("b.yaml", "old")}
	before := (&draft.State{}).With([]*draft.Draft{marked, old})
	if before.At("a.yaml") != old {
		t.Fatal("the draft is not found at its path")
	}
	after := before.Replace([]*draft.Draft{old, nil}, []*draft.Draft{nil, moved})

	if !slices.Equal(before.Drafts, []*draft.Draft{old, marked}) || !slices.Equal(after.Drafts, []*draft.Draft{marked, moved}) {
		t.Errorf("before: %v, after: %v", before.Drafts, after.Drafts)
	}
	for i, tt := range []struct{ got, want *draft.Draft }{
		{after.At("a.yaml"), nil},
		{after.At("b.yaml"), moved},
		{after.At(""), nil},
		{after.From("a.yaml"), moved},
		{after.From("b.yaml"), marked},
		{after.Keyed(content.Key{ID: "a"})[0], moved},
	} {
		if tt.got != tt.want {
			t.Errorf("lookup %d gave %+v, want %+v", i, tt.got, tt.want)
		}
	}
}

func TestCheckName(t *testing.T) {
	for _, name := range []string{"spring", "2030", "a.b_c-d", "frühling", "cafe\u0301", "春", strings.Repeat("a", 100)} {
		if err := draft.CheckName(content.Workspace(name)); err != nil {
			t.Errorf("%q: %v", name, err)
		}
	}
	for _, name := range []string{"", "live", "LIVE", "head", "-a", ".a", "a.", "a..b", "a.lock", "a/b", "a b", "a@", strings.Repeat("a", 101)} {
		if err := draft.CheckName(content.Workspace(name)); problem.From(err).Kind() != problem.Usage {
			t.Errorf("%q: got %v, want a usage error", name, err)
		}
	}
}
