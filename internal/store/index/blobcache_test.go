package index

import (
	"fmt"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/repo"
)

// A sameSizeReader gives every hash a blob of the same size, and counts the reads.
type sameSizeReader struct {
	repo.Reader
	size, reads int
}

func (r *sameSizeReader) Blob(repo.Hash) ([]byte, error) {
	r.reads++
	return make([]byte, r.size), nil
}

func TestASecondPassReadsOnlyWhatWasNotKept(t *testing.T) {
	const files = readsBeforeKeeping + 100
	for _, c := range []struct {
		name               string
		size, budget, kept int
	}{
		{"within the budget", 10, 1000, 100},
		{"past the budget", 10, 300, 30},
		{"no budget", 10, 0, 0},
		{"large files", largestKept + 1, requestBudget, 0},
	} {
		objects := &sameSizeReader{size: c.size}
		cache := newBlobCache(objects, c.budget)
		for range 2 {
			for i := range files {
				if data, err := cache.Blob(repo.HashBlob(fmt.Append(nil, i))); err != nil || len(data) != c.size {
					t.Fatalf("%s: got %d bytes, %v", c.name, len(data), err)
				}
			}
		}
		if saved := 2*files - objects.reads; saved != c.kept {
			t.Errorf("%s: %d reads were saved, want %d", c.name, saved, c.kept)
		}
	}
}

func TestTheFirstAndTheLatestParsedRecordsAreKept(t *testing.T) {
	const files = keptParsed + 100
	at := func(i int) fileAt { return fileAt{path: content.Path(fmt.Sprint(i))} }
	cache := newBlobCache(nil, 0)
	for i := range files {
		cache.keepParsed(at(i), &record.Value{})
		cache.keepParsed(at(i), &record.Value{})
	}
	for i := range files {
		want := i < keptParsed || i >= files-recentParsed
		if got := cache.parsed[at(i)] != nil; got != want {
			t.Errorf("record %d is kept: %v", i, got)
		}
	}
}

func TestMoreParsedRecordsAreKeptOnlyWithinTheBudget(t *testing.T) {
	const size, inBudget = 10, keptParsed + 100
	const files = readsBeforeKeeping + inBudget + 100
	cache := newBlobCache(&sameSizeReader{size: size}, size*inBudget)
	cache.keepsMore = true
	for i := range files {
		file := repo.File{Hash: repo.HashBlob(fmt.Append(nil, i))}
		if _, err := cache.Blob(file.Hash); err != nil {
			t.Fatal(err)
		}
		cache.keepParsed(fileAt{file: file}, &record.Value{})
	}
	if got, want := len(cache.parsed), readsBeforeKeeping+inBudget+recentParsed; got != want {
		t.Errorf("%d are kept, want %d", got, want)
	}
}
