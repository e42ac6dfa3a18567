package journal

import (
	"bytes"
	"errors"
	"io/fs"
	"os"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/disk"
)

// Erase takes out the events about a workspace's drafts, which have their paths
// and comments. Those of its publishes stay. Each leaves a line with its ID, so
// that no reader finds a gap. Nothing may be reading the journal meanwhile.
func (j *Journal) Erase(name content.Workspace) error {
	j.mu.Lock()
	defer j.mu.Unlock()
	for _, segment := range j.segments {
		text, err := os.ReadFile(j.path(segment))
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil {
			return err
		}
		if kept := withoutDraftEvents(text, name); !bytes.Equal(kept, text) {
			if err := disk.WriteFile(j.path(segment), kept, 0o666); err != nil {
				return err
			}
		}
	}
	return j.rotateIfDamaged() // the open file may have been replaced
}

func withoutDraftEvents(text []byte, name content.Workspace) []byte {
	var kept []byte
	for encoded := range bytes.Lines(text) {
		l, ok := decode(encoded)
		if ok && l.Data.Workspace == name && l.Data.Commit.IsZero() && len(l.Data.Records) > 0 {
			encoded = encode(line{ID: l.ID, Live: l.Live})
		}
		kept = append(kept, encoded...)
	}
	return kept
}
