package inspect

import (
	"context"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/engine/report"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
)

// SearchRequest has the fields of workspace.Search, which documents them.
type SearchRequest struct {
	Words string
}

// SearchResult has the fields of workspace.SearchResult, which documents them.
type SearchResult struct {
	txn.Report
	Hits []SearchHit
	More bool
}

// A SearchHit is a file of live or, with a Workspace, a draft.
type SearchHit struct {
	Workspace content.Workspace `json:"workspace,omitempty"`
	Path      content.Path      `json:"path"`
	Title     string            `json:"title"`
}

const maxHits = 50

// Search finds the drafts and the files of live that have all the words in their
// title or path, and the record that has them as its ID. No index holds titles,
// so it reads records until it has enough.
func Search(ctx context.Context, s txn.Session, r SearchRequest) (SearchResult, error) {
	return txn.Read(ctx, s, func(tx *txn.Tx) (SearchResult, error) {
		if err := tx.NeedUser(); err != nil {
			return SearchResult{}, err
		}
		workspaces, err := tx.Workspaces()
		f := finder{words: strings.Fields(searchable(r.Words))}
		if err != nil || len(f.words) == 0 {
			return SearchResult{}, err
		}
		for _, w := range workspaces {
			for _, d := range w.Shown(w.State.Drafts) {
				if !d.Work.IsZero() && !f.result.More {
					f.consider(w, d.Work, false)
				}
			}
		}
		live := tx.LiveWorkspace()
		byID := live.Live.Find(content.Key{ID: content.ID(strings.TrimSpace(r.Words))})
		for path, file := range live.Live.Files("") {
			if f.result.More || ctx.Err() != nil {
				break
			}
			if live.Reads(path) {
				f.consider(live, draft.Placed{Path: path, File: file}, path == byID)
			}
		}
		return f.result, ctx.Err()
	})
}

type finder struct {
	words  []string
	result SearchResult
}

// consider adds a file to the hits if it has all the words, or is wanted anyway.
func (f *finder) consider(w *txn.Workspace, file draft.Placed, wanted bool) {
	hit := SearchHit{Path: file.Path, Title: report.TitleOf(w, file)}
	if !w.IsLive() {
		hit.Workspace = w.Name()
	}
	text := searchable(hit.Title + " " + string(hit.Path))
	for _, word := range f.words {
		if !wanted && !strings.Contains(text, word) {
			return
		}
	}
	if len(f.result.Hits) == maxHits {
		f.result.More = true
		return
	}
	f.result.Hits = append(f.result.Hits, hit)
}

// searchable drops case and accents, so that "cafe" finds "Café".
func searchable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(text))
}
