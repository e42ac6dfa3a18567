package push

import (
	"slices"

	"github.com/stet-content/stet/repo"
)

// newestLive returns the newest commit that live has been at for which holds is true, or zero.
func (p *Push) newestLive(holds func(repo.Hash) (bool, error)) (repo.Hash, error) {
	line, err := p.liveLine(holds)
	return line.first, err
}

// A boundary is where on live's line a condition starts to hold.
type boundary struct{ before, first repo.Hash }

// liveLine searches back from live's tip for a condition that, once true, stays
// so. It follows first parents only: a second one is a workspace, never itself live.
// Its strides double, so the cost follows how far back the answer is.
func (p *Push) liveLine(holds func(repo.Hash) (bool, error)) (boundary, error) {
	line := []repo.Hash{{}, p.Editor.Live.Commit} // it begins, and may end, with zero
	reach := func(i int) error {
		for len(line) <= i && !line[len(line)-1].IsZero() {
			commit, err := p.Repo.Commit(line[len(line)-1])
			if err != nil {
				return err
			}
			line = append(line, append(slices.Clip(commit.Parents), repo.Hash{})[0])
		}
		return nil
	}
	low, high := 0, 0 // it fails at low, and holds at high once that is set
	for high == 0 || high-low > 1 {
		at := (low + high) / 2
		if high == 0 {
			if err := reach(2*low + 1); err != nil {
				return boundary{}, err
			}
			at = len(line) - 1
		}
		found, err := true, error(nil)
		if !line[at].IsZero() {
			found, err = holds(line[at])
		}
		switch {
		case err != nil:
			return boundary{}, err
		case found:
			high = at
		default:
			low = at
		}
	}
	return boundary{line[low], line[high]}, nil
}
