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

	// afterUpdate is the workspace's file once live is merged in: Result, but
	// with the draft's own values in the kept fields.
	afterUpdate repo.File
	// obsolete says that live has deleted the record, and that the draft has
	// nothing to lose by it: it only follows its page, or its move was given up.
	obsolete bool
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
	if s.Draft != nil {
		// Without a result to compare with live, the draft says what was meant.
		if s.Clash != nil || s.Draft.Work.IsZero() {
			return s.Draft.Kind()
		}
	}
	return (&draft.Draft{Base: s.Before(), Work: s.Result}).Kind()
}

// Blocked reports whether the step cannot be published as it is.
func (s *Step) Blocked() bool { return s.Clash != nil || len(s.Conflicts) > 0 || len(s.Faults) > 0 }

// Idle reports whether nothing is left of the draft to publish. A version that
// was saved unchanged on purpose is still a version.
func (s *Step) Idle() bool {
	if s.Blocked() || s.Before() != s.Result {
		return false
	}
	return s.Draft == nil || !s.Draft.Empty()
}

// Swept reports whether the step deletes something that the workspace has not seen.
func (s *Step) Swept() bool {
	deletes := s.Live != nil && s.Result.IsZero() && !s.Blocked()
	if !deletes {
		return false
	}
	return s.Draft == nil || s.Draft.Base.File != s.Live.File
}

// isPlaced reports whether the record has a path to go to, and no clash.
func (s *Step) isPlaced() bool { return s.Clash == nil && s.Result.Path != "" }

// Places returns the paths whose stages apply to the step.
func (s *Step) Places() []content.Path { return []content.Path{s.From(), s.Path()} }
