package push

import (
	"slices"
	"testing"

	"github.com/stet-content/stet/internal/dev/fixture"
	"github.com/stet-content/stet/repo"
)

func TestSearchBackFindsTheBoundaryWhereverItIs(t *testing.T) {
	r := fixture.New(t)
	tree := r.Live(nil).Hash
	by := repo.Signature{Name: "admin", Email: "admin@example.org", When: fixture.Now}
	history := []repo.Hash{{}} // oldest first, between two zeros
	for range 40 {
		history = append(history, r.AddCommit(repo.Commit{Tree: tree, Parents: history[len(history)-1:], Author: by, Committer: by}))
	}
	tip := history[len(history)-1]
	history = append(history, repo.Hash{})

	for newest := range len(history) - 1 {
		asked := 0
		got, err := searchBack(r, tip, func(commit repo.Hash) (bool, error) {
			asked++
			return slices.Index(history, commit) <= newest, nil
		})
		if want := (boundary{oldestFalse: history[newest+1], newestTrue: history[newest]}); err != nil || got != want {
			t.Errorf("true up to commit %d: got %v, %v; want %v", newest, got, err, want)
		}
		if asked > 12 {
			t.Errorf("true up to commit %d: asked of %d commits", newest, asked)
		}
	}
}
