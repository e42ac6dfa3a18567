package edit

import (
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// Identical files are told apart by up to this many names at the end of their paths.
const maxSuffixNames = 4

// byIdenticalContent pairs equal files that hold no ID. Among several, those whose
// paths end alike go first. It looks only at the files that include accepts.
func (p *pairing) byIdenticalContent(include func(*index.Entry) bool) {
	sources, targets := p.unpaired(include)
	type key struct {
		hash   repo.Hash
		suffix string
	}
	empty := repo.HashBlob(nil)
	for names := maxSuffixNames; names >= 0; names-- {
		unpaired := map[key][]*source{}
		for _, s := range sources {
			// Any two empty files are identical. So one has moved only if it has left its path, and kept its name.
			isEmpty := s.entry.File.Hash == empty
			mayHaveStayed := names == 0 || p.targetAt[s.entry.Path] != nil
			provesNothing := isEmpty && mayHaveStayed
			if s.target != nil || provesNothing {
				continue
			}
			k := key{s.entry.File.Hash, pathSuffix(s.entry.Path, names)}
			unpaired[k] = append(unpaired[k], s)
		}
		for _, t := range targets {
			k := key{t.entry.File.Hash, pathSuffix(t.entry.Path, names)}
			candidates := unpaired[k]
			if t.source == nil && len(candidates) > 0 && p.mayBeMove(candidates[0], t) {
				pair(candidates[0], t)
				unpaired[k] = candidates[1:]
			}
		}
	}
}

// mayBeMove reports whether an identical file can be the record under a new name.
func (p *pairing) mayBeMove(s *source, t *target) bool {
	if s.entry.Lang != t.entry.Lang {
		return false
	}
	return s.entry.Record == t.entry.Record || p.ed.Live.Policy.Names.MayRename(s.entry.Path, t.entry.Path)
}

// pathSuffix returns the last names of a path.
func pathSuffix(path content.Path, names int) string {
	all := strings.Split(string(path), "/")
	return strings.Join(all[max(0, len(all)-names):], "/")
}

func sameKind(s *source, t *target) bool {
	return s.entry.Lang == t.entry.Lang && s.entry.Record == t.entry.Record
}
