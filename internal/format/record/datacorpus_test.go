package record

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
)

func TestRealMergesOfJSONAndTOMLKeepCommentsAndOftenMatchTheirAuthors(t *testing.T) {
	for ext, least := range map[string]int{".json": 23, ".toml": 9} {
		path := content.Path("r" + ext)
		same := 0
		for _, name := range corpusFiles(t, "text-merges/*/*/base"+ext) {
			s := Sides{sibling(name, "base"+ext), sibling(name, "ours"+ext), sibling(name, "theirs"+ext)}
			docs, ok := openSides(path, s, defaults)
			got := Merge(path, s, defaults)
			merged, err := openDocument(path, got.Data, defaults)
			if !ok || err != nil || slices.Contains(conflictFields(got), "") {
				t.Errorf("%s did not merge by field: %v", name, err)
				continue
			}
			if len(got.Conflicts) > 0 {
				continue
			}
			comments := each(docs, func(d document) map[string]int { return tally(d.root.AllComments()) })
			for _, comment := range slices.Concat(docs.ours.root.AllComments(), docs.theirs.root.AllComments()) {
				removed := comments.base[comment] > 0 && min(comments.ours[comment], comments.theirs[comment]) == 0
				if !removed && !strings.Contains(merged.text, comment) {
					t.Errorf("%s lost the comment %q", name, comment)
				}
			}
			authors, err := Parse(path, sibling(name, "result"+ext), defaults)
			if err == nil && unordered(merged.record.Root) == unordered(authors.Root) {
				same++
			}
		}
		if same < least {
			t.Errorf("%s: %d have the author's values, want %d", ext, same, least)
		}
	}
}

func TestEveryFieldOfRealSitesCanBeSetAndCopiedBack(t *testing.T) {
	files := 0
	visit := func(name string, _ fs.DirEntry, _ error) error {
		path := content.Path(filepath.Base(name))
		data, _ := os.ReadFile(name)
		if format, _ := FormatOf(path); format == FormatYAML || !hasFields(path, data) {
			return nil
		}
		r, err := Parse(path, data, defaults)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			return nil
		}
		files++
		for _, p := range r.Root.Pairs[:min(len(r.Root.Pairs), 3)] {
			changed, err := Set(path, data, Key(p.Key), Text("new"), defaults)
			if err == nil {
				changed, err = CopyField(path, changed, data, Key(p.Key), defaults)
			}
			if err != nil || string(changed) != string(data) {
				t.Errorf("%s, %s: %v", name, p.Key, err)
			}
		}
		return nil
	}
	for _, site := range corpusFiles(t, "generators/*") {
		if err := filepath.WalkDir(site, visit); err != nil {
			t.Fatal(err)
		}
	}
	if files == 0 {
		t.Error("no file was read")
	}
}
