package edit_test

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/dev/fixture"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

func TestPairSaysWhichRecordEachFileIs(t *testing.T) {
	about, contact := published["about.yaml"], published["contact.yaml"]
	for _, tt := range []struct {
		name    string
		drafts  []fixture.Change
		written fixture.Files
		removed []content.Path
		want    []string // "old path>new path"
	}{
		{name: "an edit", written: fixture.Files{"notes.yaml": "other: text\n"}, want: []string{"notes.yaml>notes.yaml"}},
		{name: "a new file", written: fixture.Files{"new.yaml": "id: new\n"}, want: []string{">new.yaml"}},
		{name: "a delete", removed: []content.Path{"contact.yaml"}, want: []string{"contact.yaml>"}},
		{
			name: "a move by ID, with all else changed", removed: []content.Path{"contact.yaml"},
			written: fixture.Files{"mail.yaml": "id: contact\nsomething: quite different from before\n"},
			want:    []string{"contact.yaml>mail.yaml"},
		},
		{
			name: "IDs count before paths", written: fixture.Files{"about.yaml": contact, "contact.yaml": about},
			want: []string{"about.yaml>contact.yaml", "contact.yaml>about.yaml"},
		},
		{
			name: "a copy does not take its source's record", written: fixture.Files{"a.yaml": contact, "contact.yaml": contact + "more: 1\n"},
			want: []string{">a.yaml", "contact.yaml>contact.yaml"},
		},
		{
			name: "an identical file", removed: []content.Path{"notes.yaml"}, written: fixture.Files{"memo.yaml": notes},
			want: []string{"notes.yaml>memo.yaml"},
		},
		{
			name: "a similar file with other line endings", removed: []content.Path{"notes.yaml"},
			written: fixture.Files{"memo.yaml": strings.ReplaceAll(notes+"five: 5\n", "\n", "\r\n")},
			want:    []string{"notes.yaml>memo.yaml"},
		},
		{
			name: "a file that shares less than half", removed: []content.Path{"notes.yaml"},
			written: fixture.Files{"memo.yaml": "one: first line\n"},
			want:    []string{">memo.yaml", "notes.yaml>"},
		},
		{
			name: "a similar file that holds an ID", removed: []content.Path{"notes.yaml"},
			written: fixture.Files{"memo.yaml": "id: memo\n" + notes},
			want:    []string{">memo.yaml", "notes.yaml>"},
		},
		{
			name: "empty files with different names", removed: []content.Path{"empty.txt"}, written: fixture.Files{"blank.txt": ""},
			want: []string{">blank.txt", "empty.txt>"},
		},
		{
			name: "a rewritten translation beside its moved original", removed: []content.Path{"about.yaml", "about.de.yaml"},
			written: fixture.Files{"us.yaml": about, "us.de.yaml": "ganz: anders\n"},
			want:    []string{"about.de.yaml>us.de.yaml", "about.yaml>us.yaml"},
		},
		{
			name: "a move whose delete was saved earlier", drafts: []fixture.Change{{From: "notes.yaml"}},
			written: fixture.Files{"memo.yaml": notes}, want: []string{"notes.yaml>memo.yaml"},
		},
		{
			name: "a file that only resembles an earlier delete", drafts: []fixture.Change{{From: "notes.yaml"}},
			written: fixture.Files{"memo.yaml": notes + "five: 5\n"}, want: []string{">memo.yaml"},
		},
		{
			name: "another ID at a deleted record's path", drafts: []fixture.Change{{From: "contact.yaml"}},
			written: fixture.Files{"contact.yaml": "id: other\n"}, want: []string{">contact.yaml"},
		},
	} {
		t.Run(tt.name, func(t *testing.T) {
			b := newBench(t, "editor", tt.drafts...)
			var changes []repo.Change
			for _, path := range slices.Sorted(maps.Keys(tt.written)) {
				changes = append(changes, repo.Change{Path: path, Old: b.Work.File(path), New: b.repo.File(path, tt.written[path]).File})
			}
			for _, path := range tt.removed {
				changes = append(changes, repo.Change{Path: path, Old: b.Work.File(path)})
			}
			var got []string
			for _, e := range b.Pair(changes) {
				got = append(got, string(cmp.Or(e.From, &draft.Draft{}).Path()+">"+e.To.Path))
			}
			slices.Sort(got)
			if !slices.Equal(got, tt.want) {
				t.Errorf("got %q, want %q", got, tt.want)
			}
		})
	}
}
