package repo

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
)

// Resolve returns the commits whose hashes start with prefix, in order of
// hash. The prefix is 4 to 40 hexadecimal digits.
func (r *Repo) Resolve(prefix string) ([]Hash, error) {
	digits := strings.ToLower(prefix)
	if len(digits) < 4 || len(digits) > 2*hashSize || strings.Trim(digits, "0123456789abcdef") != "" {
		return nil, problem.New(problem.Usage, "%.80q is not the start of a commit's hash", prefix).
			Try("give 4 to 40 hexadecimal digits")
	}
	objects, err := r.objects.startingWith(digits)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(objects, func(a, b Hash) int { return bytes.Compare(a[:], b[:]) })
	var commits []Hash
	for _, h := range slices.Compact(objects) {
		if _, err := r.Commit(h); err == nil {
			commits = append(commits, h)
		} else if !errors.Is(err, ErrMissing) {
			return nil, err
		}
	}
	return commits, nil
}

// IsAncestor reports whether the first commit is the second, or is in its history.
func (r *Repo) IsAncestor(ancestor, of Hash) (bool, error) {
	common, err := commonAncestors(r, ancestor, of)
	return slices.Contains(common, ancestor), err
}

// MergeBases returns the common ancestors of a and b that are not in the
// history of another, newest first. Unrelated commits have none. The cost
// follows how far the two have diverged, not the length of their history.
func (r *Repo) MergeBases(a, b Hash) ([]Hash, error) {
	common, err := commonAncestors(r, a, b)
	if err != nil {
		return nil, err
	}
	var bases []Hash
	for _, candidate := range common {
		covered := false
		for i := 0; i < len(common) && !covered; i++ {
			if common[i] == candidate {
				continue
			}
			if covered, err = r.IsAncestor(candidate, common[i]); err != nil {
				return nil, err
			}
		}
		if !covered {
			bases = append(bases, candidate)
		}
	}
	return bases, nil
}
