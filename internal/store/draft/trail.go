package draft

import (
	"slices"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/repo"
)

// maxTrail bounds a trail. A longer one loses its oldest steps, but not their comments.
const maxTrail = 200

// The steps of a trail that are not actions of a save.
const (
	Edited   status.Action = "edit"
	Accepted status.Action = "accept"
	Restored status.Action = "restore"
)

// A Step is one entry in the trail of a version's review.
type Step struct {
	User   content.User  `json:"user"`
	Time   time.Time     `json:"time"`
	Action status.Action `json:"action"`
	// Stage is where an approval or a rejection was given.
	Stage content.StageName `json:"stage,omitempty"`
	// Comment is the position, from 1, of the step's comment in the version's Comments.
	Comment int `json:"comment,omitempty"`
	// SharedBy is a blob that lists, as Mentions, the records that the comment was given for, if they were several.
	SharedBy repo.Hash `json:"shared_by,omitzero"`
	// Saw is the file that was approved or rejected. It is zero for a deletion.
	Saw Placed `json:"saw,omitzero"`
}

// A Mention is one of the records that a comment was given for.
type Mention struct {
	ID   content.ID   `json:"id"`
	Lang content.Lang `json:"lang,omitempty"`
	// Place is the path whose permissions decided who may read it.
	Place content.Path `json:"place"`
}

// IsVerdict reports whether the step is an approval or a rejection.
func (s Step) IsVerdict() bool { return s.Action == status.Approve || s.Action == status.Reject }

// AddStep appends a step to the trail of d, which is a clone.
func (d *Draft) AddStep(step Step) {
	d.Trail = append(d.Trail, step)
	if len(d.Trail) <= maxTrail {
		return
	}
	// A shared comment needs its step, which says who may read it.
	oldest := slices.IndexFunc(d.Trail, func(s Step) bool { return s.SharedBy.IsZero() })
	if oldest >= 0 && oldest < len(d.Trail)-1 {
		d.Trail = slices.Delete(d.Trail, oldest, oldest+1)
	}
}

// LastVerdict returns the user's last approval or rejection of the draft.
func (d *Draft) LastVerdict(user content.User) (Step, bool) {
	for _, step := range slices.Backward(d.Trail) {
		if step.User == user && step.IsVerdict() {
			return step, true
		}
	}
	return Step{}, false
}

// PublishedTrail returns the trail as a publish records it, which is without the draft's earlier files.
func (d *Draft) PublishedTrail() []Step {
	trail := slices.Clone(d.Trail)
	for i := range trail {
		trail[i].Saw = Placed{}
	}
	return trail
}

// holdBlobs adds to the files of a state's commit the blobs that only the draft names, so that git gc keeps them.
func (d *Draft) holdBlobs(held map[content.Path]repo.File) {
	hold := func(folder content.Path, blob repo.Hash) {
		if !blob.IsZero() {
			held[folder.Join(blob.String())] = repo.File{Hash: blob, Mode: repo.Regular}
		}
	}
	if d.OwnBase {
		hold(basesFolder, d.Base.Hash)
	}
	hold(commentsFolder, d.Discussion)
	for _, step := range d.Trail {
		hold(commentsFolder, step.SharedBy)
	}
}
