package merge

import "github.com/stet-content/stet/internal/base/content"

// A ClashKind is a way in which the two sides disagree about the tree.
type ClashKind int

// The kinds of clash. Work and Live are the paths in the Clash.
const (
	RecordDeleted ClashKind = iota + 1 // live deleted the record, or its original
	PageDeleted                        // live deleted the page at Work
	TwoMoves                           // the workspace moved it to Work, and live to Live
	Cycle                              // with live's moves, Work would be inside itself
	Occupied                           // another file is at Live
	ChangedOnLive                      // a marked record changed, and the policy says that is a conflict
	Unsweepable                        // Live came under the marked page Work, and may not be deleted unasked
	Orphaned                           // Live would be left without the page Work
)

// A Clash is a conflict about the tree rather than a field. Records that clash
// because of one folder share one.
type Clash struct {
	Kind       ClashKind
	Work, Live content.Path
}
