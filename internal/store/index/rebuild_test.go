package index

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/progress"
)

func TestARebuildThatIsStoppedLeavesNoWrongAnswer(t *testing.T) {
	s := newSite(t, 1)
	// Enough referrers that they take more than one write.
	const links = 100
	files := map[content.Path]string{}
	for i := range rowsPerWrite/links + 1 {
		var text strings.Builder
		for link := range links {
			fmt.Fprintf(&text, "- link%d\n", link)
		}
		files[content.Path(fmt.Sprintf("a/%d.yaml", i))] = fmt.Sprintf("slug: s%d\nlinks:\n%s- two\n", i, &text)
	}
	tip := s.commit(files)
	for _, task := range []string{"indexing", "storing the index"} {
		ctx, stop := context.WithCancel(t.Context())
		err := s.index.Follow(progress.With(ctx, func(now string, _, _ int) {
			if now == task {
				stop()
			}
		}), s.batch, tip)
		if stop(); !errors.Is(err, context.Canceled) {
			t.Fatalf("stopped while %s, it returned %v", task, err)
		}
		s.reopen(func() {})
		s.check(tip)
	}
	s.follow(tip)
	s.check(tip)
	if reads := s.blobsReadToView(tip); reads > 0 {
		t.Errorf("after the rebuild a view still reads %d files", reads)
	}
}
