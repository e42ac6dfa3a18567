package save

import (
	"cmp"
	"maps"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/dev/fixture"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/folder"
	"github.com/stet-content/stet/repo"
)

func TestAFolderEditIsMergedWithWhatTheBranchDidMeanwhile(t *testing.T) {
	const written = "id: a\none: 1\ntwo: 2\n" // what Stet wrote into the folder
	const edited = "id: a\none: edited\ntwo: 2\n"
	const secondField = "id: a\none: 1\ntwo: changed\n"
	const both = "id: a\none: edited\ntwo: changed\n"
	for _, tt := range []struct {
		name    string
		opener  content.User // admin, if empty
		branch  []fixture.Change
		onDisk  string // "" if the user deleted the file
		want    fixture.Files
		refused problem.Kind
	}{
		{name: "nothing", onDisk: edited, want: fixture.Files{"a.yaml": edited}},
		{name: "the same edit", branch: []fixture.Change{{From: "a.yaml", To: "a.yaml", Text: edited}}, onDisk: edited},
		{name: "another field", branch: []fixture.Change{{From: "a.yaml", To: "a.yaml", Text: secondField}}, onDisk: edited, want: fixture.Files{"a.yaml": both}},
		{name: "a move", branch: []fixture.Change{{From: "a.yaml", To: "b.yaml"}}, onDisk: edited, want: fixture.Files{"b.yaml": edited}},
		{name: "a move and another field", branch: []fixture.Change{{From: "a.yaml", To: "b.yaml", Text: secondField}}, onDisk: edited, want: fixture.Files{"b.yaml": both}},
		{name: "the same field", branch: []fixture.Change{{From: "a.yaml", To: "a.yaml", Text: "id: a\none: other\ntwo: 2\n"}}, onDisk: edited, refused: problem.Conflict},
		{name: "a delete", branch: []fixture.Change{{From: "a.yaml"}}, onDisk: edited, refused: problem.Conflict},
		{name: "an edit of what the user deleted", branch: []fixture.Change{{From: "a.yaml", To: "a.yaml", Text: secondField}}, refused: problem.Conflict},
		{name: "an edit that the opener may not read", opener: "editor", branch: []fixture.Change{{From: "a.yaml", To: "a.yaml", Text: secondField}}, onDisk: edited, refused: problem.Denied},
	} {
		t.Run(tt.name, func(t *testing.T) {
			r := fixture.New(t)
			live := r.Live(fixture.Files{"a.yaml": written})
			w := &txn.Workspace{Sides: r.Sides(live, live, tt.branch...), Tx: &txn.Tx{Batch: r.Batch, Live: live}}
			file := folder.Edit{Path: "a.yaml", Base: live.File("a.yaml")}
			if tt.onDisk != "" {
				file.Data = []byte(tt.onDisk)
				file.File = repo.File{Hash: repo.HashBlob(file.Data), Mode: repo.Regular}
			}

			rebased := rebaseFolderEdits(w, guard.New(live, cmp.Or(tt.opener, "admin")), []folder.Edit{file})

			got := fixture.Files{}
			for _, change := range rebased.changes {
				got[change.Path] = string(w.Work.Data(change.New))
				if onDisk := rebased.pathOnDisk[change.Path]; onDisk != file.Path {
					t.Errorf("the change of %s is traced to %q", change.Path, onDisk)
				}
			}
			if !maps.Equal(got, tt.want) {
				t.Errorf("changes are %q, want %q", got, tt.want)
			}
			if refused := rebased.refused[file.Path]; refused.Kind() != tt.refused {
				t.Errorf("problems are %v, want kind %q", refused, tt.refused)
			}
		})
	}
}
