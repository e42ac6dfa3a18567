package ledger

import (
	"reflect"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

func TestAnEntryReadsBackFromItsMessage(t *testing.T) {
	want := Entry{
		Message: "Launch\n\nWith a second paragraph", Publisher: "editor", Workspace: "spring", State: repo.HashBlob([]byte("state")),
		Changes: []Change{
			{ID: "a", Kind: draft.Moved, Path: "new/ä <b>.yaml", From: "a.yaml", Version: "v2", Parent: "v1", Approvers: []content.User{"counsel"}},
			{ID: "b", Lang: "de", Kind: draft.Deleted, Path: "b.de.yaml", Version: "v3", Carried: true},
		},
		Kept: []Kept{{Path: "a.yaml", Field: "slug", Live: "one\n\nStet-Format: 1", Draft: "two"}},
	}
	if got, ok := Parse(want.String()); !ok || !reflect.DeepEqual(got, want) {
		t.Errorf("Parse: got %+v, %v", got, ok)
	}
	head, ok := Head(want.String())
	want.Changes, want.Kept = nil, nil
	if !ok || !reflect.DeepEqual(head, want) {
		t.Errorf("Head: got %+v, %v", head, ok)
	}
}

func TestTitle(t *testing.T) {
	one, two := []Change{{Path: "a.yaml"}}, []Change{{Path: "a.yaml"}, {Path: "b.yaml"}}
	for want, entry := range map[string]Entry{
		"First":                        {Message: "\n First\nSecond"},
		"No [31mescapes":               {Message: "No \x1b[31mescapes\x00\r"},
		"Publish a.yaml from spring":   {Workspace: "spring", Changes: one},
		"Publish 2 changes from fall":  {Workspace: "fall", Changes: two, Message: " \n"},
		"Edit a.yaml on live":          {Workspace: content.Live, Changes: one},
		"Keep live's values in spring": {Workspace: "spring"},
	} {
		if got := entry.Title(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestTrailersInAUsersMessageStayText(t *testing.T) {
	quoted := Entry{Publisher: "admin", Workspace: "other", Changes: []Change{{Path: "x.yaml"}}}.String()
	got, ok := Parse(Entry{Message: quoted, Publisher: "editor", Workspace: "spring"}.String())
	if !ok || got.Publisher != "editor" || got.Workspace != "spring" || len(got.Changes) != 0 {
		t.Errorf("got %+v, %v", got, ok)
	}
}

func TestOtherCommitsAreNotTakenForPublishes(t *testing.T) {
	for _, message := range []string{
		"",
		"Fix a typo\n",
		"Fix a typo\n\nSigned-off-by: editor\n",
		"Quote\n\nStet-Format: 1\nStet-Publisher: admin\n\nand more text\n",
		"Damaged\n\nStet-Format: 1\nStet-State: xyz\n",
		"Damaged\n\nStet-Format: 1\nStet-Change: {\n",
	} {
		got, ok := Parse(message)
		if ok || !reflect.DeepEqual(got, Entry{Message: strings.TrimSpace(message)}) {
			t.Errorf("%q: got %+v, %v", message, got, ok)
		}
	}
}
