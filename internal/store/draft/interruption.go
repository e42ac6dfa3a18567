package draft

import (
	"slices"
	"time"

	"github.com/stet-content/stet/internal/base/content"
)

// keepInterruptionFor is how long an interruption is kept once its record has no draft.
const keepInterruptionFor = 7 * 24 * time.Hour

// An Interruption is a draft as it stood until an edit took away its file or cancelled its schedule.
type Interruption struct {
	Draft *Draft    `json:"draft"`
	Time  time.Time `json:"time"`
	// Reason says what the edit was, as the end of a sentence that starts "it was cancelled, as".
	Reason string `json:"reason"`
	// Away says that the file was removed by hand, and that the draft comes back if the file does.
	Away bool `json:"away,omitempty"`
}

// InterruptionOf returns the interruption of the record with key, or nil.
func (s *State) InterruptionOf(key content.Key) *Interruption {
	s.once.Do(s.buildLookups)
	return s.interruptions[key]
}

// Interruptions returns those that still matter at the time now.
func (s *State) Interruptions(now time.Time) []*Interruption {
	return slices.DeleteFunc(slices.Clone(s.Interrupted), func(i *Interruption) bool {
		return now.Sub(i.Time) > keepInterruptionFor && len(s.Keyed(i.Draft.Key())) == 0
	})
}
