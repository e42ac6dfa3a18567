package draft

import (
	"slices"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/status"
)

// An Until asks that a record be unpublished at a time, once the draft that has it is live.
type Until struct {
	At time.Time `json:"at"`
	// User asked for it, and needs the right to delete the record.
	User content.User `json:"user"`
}

// An Unpublish marks a delete after which the record stays in the workspace, as a
// new draft. To live it is a delete like any other, so it is no part of the digest.
type Unpublish struct {
	// Edit is the draft that the delete took the place of, if there was one.
	Edit *Draft `json:"edit,omitempty"`
}

// ExpiresAt reports whether the draft asks for an expiry at exactly that time.
func (d *Draft) ExpiresAt(at time.Time) bool { return d.Until != nil && d.Until.At.Equal(at) }

// HeldEdit returns the draft that an unpublish is keeping for later, or nil.
func (d *Draft) HeldEdit() *Draft {
	if d.Unpublish == nil {
		return nil
	}
	return d.Unpublish.Edit
}

// Unpublished returns what d becomes once its record is off live: a new draft with the
// same key, file and discussion, and no approvals. It was last live as d's base.
func (d *Draft) Unpublished(now time.Time) *Draft {
	return &Draft{
		ID:         d.ID,
		Lang:       d.Lang,
		Work:       d.Work,
		LastLive:   d.Base.File,
		Version:    NewVersion(),
		Status:     status.Draft,
		Time:       now,
		Authors:    slices.Clone(d.Authors),
		AccessBy:   slices.Clone(d.AccessBy),
		Discussion: d.Discussion,
	}
}
