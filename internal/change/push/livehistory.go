package push

import "github.com/stet-content/stet/repo"

// A boundary is the two neighbouring commits between which a condition changes.
// oldestFalse is zero if the condition holds at the tip, and newestTrue if it holds nowhere.
type boundary struct{ oldestFalse, newestTrue repo.Hash }

// searchBack searches live's history for a condition that, once it holds for a
// commit, holds for all older ones. It follows only first parents: a second parent is a
// workspace, and was never itself live. Its steps double, so a recent answer is cheap.
func searchBack(objects repo.Reader, tip repo.Hash, holds func(repo.Hash) (bool, error)) (boundary, error) {
	// Newest first. Zero stands before the tip, where the condition counts as
	// false, and past the first commit, where it counts as true.
	history := []repo.Hash{{}, tip}
	holdsAt := func(i int) (bool, error) {
		if history[i].IsZero() {
			return true, nil
		}
		return holds(history[i])
	}

	low, high := 0, 0 // false at low, and true at high once that is set
	for high == 0 || high-low > 1 {
		probe := (low + high) / 2
		if high == 0 {
			var err error
			history, err = extendHistory(objects, history, 2*low+2)
			if err != nil {
				return boundary{}, err
			}
			probe = len(history) - 1
		}
		found, err := holdsAt(probe)
		if err != nil {
			return boundary{}, err
		}
		if found {
			high = probe
		} else {
			low = probe
		}
	}
	return boundary{oldestFalse: history[low], newestTrue: history[high]}, nil
}

// extendHistory appends first parents until history is length long, or ends in zero.
func extendHistory(objects repo.Reader, history []repo.Hash, length int) ([]repo.Hash, error) {
	for len(history) < length && !history[len(history)-1].IsZero() {
		commit, err := objects.Commit(history[len(history)-1])
		if err != nil {
			return nil, err
		}
		var parent repo.Hash
		if len(commit.Parents) > 0 {
			parent = commit.Parents[0]
		}
		history = append(history, parent)
	}
	return history, nil
}
