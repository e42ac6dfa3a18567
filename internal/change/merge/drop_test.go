package merge_test

import (
	"fmt"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
)

func TestWhatTheWorkspaceHoldsOnceDraftsAreDropped(t *testing.T) {
	nested := files{"p/index.yaml": page, "p/q/index.yaml": second, "p/q/a.yaml": a}
	deleteNested := drafts{deleted("p/index.yaml"), deleted("p/q/index.yaml"), deleted("p/q/a.yaml")}
	for name, c := range map[string]struct {
		scenario
		drop []content.Path // all, if none
		want []string       // a draft's path, and then that of the file that comes back
	}{
		"a new record goes": {
			scenario: scenario{drafts: drafts{added("a.yaml", a)}},
			want:     []string{"a.yaml -> "},
		},
		"a record goes back to its page, wherever the workspace has that": {
			scenario: scenario{
				base:   files{"p/index.yaml": page, "p/a.yaml": a},
				drafts: drafts{moved("p/index.yaml", "q/index.yaml"), moved("p/a.yaml", "z.yaml")},
			},
			drop: []content.Path{"z.yaml"},
			want: []string{"z.yaml -> q/a.yaml"},
		},
		"pages that live deleted too do not come back": {
			scenario: scenario{base: nested, live: files{}, drafts: deleteNested},
			want:     []string{"p/index.yaml -> ", "p/q/a.yaml -> ", "p/q/index.yaml -> "},
		},
		"they do for a record that comes back under them": {
			scenario: scenario{base: nested, live: files{"a.yaml": a}, drafts: deleteNested},
			want:     []string{"p/index.yaml -> p/index.yaml", "p/q/a.yaml -> p/q/a.yaml", "p/q/index.yaml -> p/q/index.yaml"},
		},
		"and for a draft that began under them": {
			scenario: scenario{base: nested, live: files{}, drafts: deleteNested},
			drop:     []content.Path{"p/index.yaml", "p/q/index.yaml"},
			want:     []string{"p/index.yaml -> p/index.yaml", "p/q/index.yaml -> p/q/index.yaml"},
		},
		"and for a file that stays under them": {
			scenario: scenario{base: nested, live: files{}, drafts: drafts{edited("p/index.yaml", page+"title: P\n")}},
			want:     []string{"p/index.yaml -> p/index.yaml"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			_, sides := c.sides(t)
			var got []string
			for d, file := range sides.Dropped(draftsAt(sides, c.drop...)) {
				got = append(got, fmt.Sprintf("%s -> %s", d.Path(), file.Path))
			}
			wantLines(t, "files", got, c.want)
		})
	}
}

// The time should grow with the number of pages, not with its square.
func BenchmarkDroppingPagesThatLiveDeleted(b *testing.B) {
	for _, pages := range []int{500, 4000} {
		b.Run(fmt.Sprint(pages), func(b *testing.B) {
			s := scenario{base: files{}, live: files{}}
			for i := range pages {
				path := content.Path(fmt.Sprintf("p%d/index.yaml", i))
				s.base[path] = fmt.Sprintf("id: p%d\n", i)
				s.drafts = append(s.drafts, deleted(path))
			}
			_, sides := s.sides(b)
			for b.Loop() {
				sides.Dropped(sides.State.Drafts)
			}
		})
	}
}
