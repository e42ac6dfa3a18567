package merge

import (
	"cmp"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/internal/store/index"
	"github.com/stet-content/stet/repo"
)

// A Step is what the merge does to one record.
type Step struct {
	// Draft is nil for a live record that is moved or deleted along with the
	// draft of its Carrier: its page, or its original.
	Draft   *draft.Draft
	Carrier *Step
	Key     content.Key
	Live    *index.Entry // nil if live has no such record
	Result  draft.Placed // zero if the record is deleted

	Kept      []Kept
	Conflicts []record.Conflict
	Clash     *Clash
	Faults    problem.List // why the draft cannot be merged at all

	pending repo.File // Result, with the draft's own values where live's were kept
	moot    bool      // live has deleted the record, and the draft only follows its page or has given way
}

// Kept is a field whose live value stays.
type Kept struct {
	Field       record.Field
	Live, Draft string
}

// Path returns where the record ends up, or else where it was.
func (s *Step) Path() content.Path {
	if s.Draft == nil {
		return cmp.Or(s.Result.Path, s.From())
	}
	return cmp.Or(s.Result.Path, s.From(), s.Draft.Path())
}

// From returns where live has the record, or "".
func (s *Step) From() content.Path {
	if s.Live == nil {
		return ""
	}
	return s.Live.Path
}

// MovedFrom returns where a moved record was, or "" for any other.
func (s *Step) MovedFrom() content.Path {
	if s.Kind() != draft.Moved {
		return ""
	}
	if s.Live == nil {
		return s.Draft.Base.Path
	}
	return s.Live.Path
}

// Before returns the live file.
func (s *Step) Before() draft.Placed {
	if s.Live == nil {
		return draft.Placed{}
	}
	return draft.Placed{Path: s.Live.Path, File: s.Live.File}
}

// Kind returns what the step does to live.
func (s *Step) Kind() draft.Kind {
	if s.Draft != nil && (s.Clash != nil || s.Draft.Work.IsZero()) {
		return s.Draft.Kind()
	}
	return (&draft.Draft{Base: s.Before(), Work: s.Result}).Kind()
}

// Blocked reports whether the step cannot be taken as it is.
func (s *Step) Blocked() bool { return s.Clash != nil || len(s.Conflicts) > 0 || len(s.Faults) > 0 }

// Idle reports whether nothing is left of the draft to publish. A version that
// was saved unchanged on purpose is still a version.
func (s *Step) Idle() bool {
	return !s.Blocked() && s.Before() == s.Result && (s.Draft == nil || !s.Draft.Empty())
}

// Swept reports whether the step deletes something that the workspace has not seen.
func (s *Step) Swept() bool {
	return s.Live != nil && s.Result.IsZero() && !s.Blocked() && (s.Draft == nil || s.Draft.Base.File != s.Live.File)
}

// Places returns the paths whose stages apply to the step.
func (s *Step) Places() []content.Path { return []content.Path{s.From(), s.Path()} }

// A ClashKind is a way in which the two sides disagree about the tree.
type ClashKind int

// The kinds of clash.
const (
	RecordDeleted ClashKind = iota + 1 // live deleted the record, or its original
	PageDeleted                        // live deleted the page at Work
	TwoMoves                           // the workspace moved it to Work, and live to Live
	Cycle                              // with live's moves, Work would be inside itself
	Occupied                           // another file is at Live
	ChangedOnLive                      // a marked record changed, and the policy says that is a conflict
	Unsweepable                        // Live came under the marked page Work, and may not just go with it
	Orphaned                           // Live would be left without the page Work
)

// A Clash is a conflict about the tree rather than a field. Steps that clash
// because of one folder share one.
type Clash struct {
	Kind       ClashKind
	Work, Live content.Path
}
