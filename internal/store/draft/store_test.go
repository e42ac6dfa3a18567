package draft_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/dev/fixture"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

var signature = repo.Signature{Name: "editor", Email: "editor@example.org", When: fixture.Now}

func TestAStoredStateReadsBackAndKeepsItsHistory(t *testing.T) {
	r, err := repo.Init(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	store, batch := draft.NewStore(r), r.Batch()
	d := edited()
	d.Base.Hash = batch.AddBlob([]byte("a base that live never had"))
	d.OwnBase = true
	d.Time = fixture.Now
	d.Comments = []draft.Comment{{User: "counsel", Time: fixture.Now, Action: "reject", Text: "no: \"1.0\"\n# and more"}}
	tree, err := batch.EditTree(repo.Hash{}, map[content.Path]repo.File{"a.yaml": {Hash: batch.AddBlob([]byte("new")), Mode: repo.Regular}})
	if err != nil {
		t.Fatal(err)
	}
	tip := batch.AddCommit(repo.Commit{Tree: tree, Author: signature, Committer: signature})
	state := &draft.State{Name: "spring", Tip: tip, Live: tip}

	for _, drafts := range [][]*draft.Draft{{edited()}, {d}} {
		previous := state.Commit
		state = state.With(drafts)
		if err := draft.AddState(batch, state, signature, "Save\n"); err != nil {
			t.Fatal(err)
		}
		if _, err := batch.Apply(repo.RefUpdate{Ref: draft.StateRef("spring"), Old: previous, New: state.Commit}); err != nil {
			t.Fatal(err)
		}
		got, err := store.Load("spring")
		if err != nil || !reflect.DeepEqual(got, state) {
			t.Fatalf("got %+v, %v; want %+v", got, err, state)
		}
		parents := slices.DeleteFunc([]repo.Hash{previous, tip}, repo.Hash.IsZero)
		if commit, err := r.Commit(state.Commit); err != nil || !slices.Equal(commit.Parents, parents) {
			t.Errorf("parents are %v, %v; want %v", commit.Parents, err, parents)
		}
	}
	// Apply writes only what the refs reach.
	if _, err := r.Blob(d.Base.Hash); err != nil {
		t.Errorf("the draft's own base is not stored: %v", err)
	}
	if names, err := store.Names(); err != nil || !slices.Equal(names, []content.Workspace{"spring"}) {
		t.Errorf("names are %v, %v", names, err)
	}
	for _, name := range []content.Workspace{"autumn", "../spring", ""} {
		if got, err := store.Load(name); got != nil || err != nil {
			t.Errorf("%q: got %+v, %v; want no workspace", name, got, err)
		}
	}
}

func TestReadRefusesWhatIsNoStateOfThisFormat(t *testing.T) {
	for _, tt := range []struct {
		files fixture.Files
		want  string
	}{
		{fixture.Files{}, "holds no workspace.yaml"},
		{fixture.Files{"workspace.yaml": "drafts: ["}, "cannot read workspace.yaml"},
		{fixture.Files{"workspace.yaml": "format: 99\nname: spring\n"}, "stored in format 99"},
	} {
		r := fixture.New(t)
		if _, err := draft.Read(r, r.Live(tt.files).Commit); err == nil || !strings.Contains(err.Error(), tt.want) {
			t.Errorf("got %v, want %q", err, tt.want)
		}
	}
}
