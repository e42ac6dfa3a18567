package guard_test

import (
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/change/guard"
	"github.com/stet-content/stet/internal/dev/fixture"
	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/internal/store/draft"
)

const stages = `stages:
  - {name: copy, path: /news, locked: false}
  - {name: legal, path: /news/legal, reviewers: [counsel, reader], approvals: 2}
  - {name: own, path: /planned, reviewers: [editor], self_approval: true}
`

// review returns the guard of the editor, and the review of their draft at path.
// Each approval is "stage:user", with ":old" after it if it is of another change.
func review(t *testing.T, path content.Path, stored status.Status, submitted bool, approvals string) (guard.Guard, guard.Review) {
	r := fixture.New(t)
	view := r.Live(fixture.Files{"stet.yaml": policy + stages, path: "a: 1\n"})
	d := r.Sides(view, view, fixture.Change{From: path, To: path, Text: "a: 2\n"}).State.At(path)
	d.Status = stored
	if submitted {
		d.Submitters = []content.User{fixture.Author}
	}
	for _, text := range strings.Fields(approvals) {
		parts := strings.Split(text, ":")
		approval := draft.Approval{Stage: content.StageName(parts[0]), User: content.User(parts[1]), Digest: d.Digest()}
		if len(parts) > 2 {
			approval.Digest = "old"
		}
		d.Approvals = append(d.Approvals, approval)
	}
	g := guard.New(view, fixture.Author)
	return g, g.Review(d, path)
}

func TestOnlyValidApprovalsPassAStage(t *testing.T) {
	const news, legal = "news/a.yaml", "news/legal/a.yaml"
	for _, c := range []struct {
		name      string
		path      content.Path
		stored    status.Status
		submitted bool
		approvals string
		want      status.Status
		needs     string
		locked    bool
	}{
		{"no stage", "about.yaml", status.Ready, false, "", status.Ready, "", false},
		{"not submitted", legal, status.Draft, false, "", status.Draft, "stage copy needs 1 approval", false},
		{"submitted", news, status.InReview, true, "", status.InReview, "stage copy needs 1 approval", false},
		{"approved", news, status.InReview, true, "copy:owner", status.Ready, "", false},
		{"by its author", news, status.InReview, true, "copy:editor", status.InReview, "stage copy needs 1 approval", false},
		{"by its author, as the stage allows", "planned/a.yaml", status.InReview, true, "own:editor", status.Ready, "", true},
		{"by someone who may not edit", news, status.InReview, true, "copy:counsel", status.InReview, "stage copy needs 1 approval", false},
		{"of another change", news, status.Ready, true, "copy:owner:old", status.InReview, "stage copy needs 1 approval", false},
		{"at another stage", news, status.InReview, true, "legal:owner", status.InReview, "stage copy needs 1 approval", false},
		{"rejected since", legal, status.Rejected, true, "copy:owner", status.Rejected, "stage copy needs 1 approval", false},
		{"ready before the stage was made", news, status.Ready, false, "", status.Draft, "stage copy needs 1 approval", false},
		{"one reviewer twice", legal, status.InReview, true, "copy:owner legal:counsel legal:counsel", status.InReview, "stage legal needs 1 more approval", true},
		{"by an admin who is not named", legal, status.InReview, true, "copy:owner legal:admin", status.InReview, "stage legal needs 2 approvals", true},
		{"every stage", legal, status.Scheduled, true, "copy:owner legal:counsel legal:reader", status.Scheduled, "", true},
	} {
		_, r := review(t, c.path, c.stored, c.submitted, c.approvals)
		needs := messages(r.NeedApprovals("spring"))
		locked := r.NeedUnlocked("spring", c.path) != nil
		if r.Status != c.want || needs != c.needs || locked != c.locked {
			t.Errorf("%s: got %s, %q, locked %v", c.name, r.Status, needs, locked)
		}
	}
}

func TestWhoMayApproveNow(t *testing.T) {
	const legal = "news/legal/a.yaml"
	for _, c := range []struct {
		user             content.User
		stored           status.Status
		approvals        string
		refusal, hint    string
		reviews, isNamed bool
	}{
		{"owner", status.InReview, "", "", "", true, false},
		{"owner", status.Scheduled, "", "", "", true, false},
		{"owner", status.Rejected, "", "it is rejected, not in review", "ask its author to submit it", true, false},
		{"editor", status.Rejected, "", "it is rejected, not in review", "first run: stet submit " + legal, true, false},
		{"editor", status.InReview, "", "editor edited or submitted this version, and so cannot approve it", "ask another reviewer", true, false},
		{"counsel", status.InReview, "", "counsel is not a reviewer of stage copy", "ask someone else who may edit it to run: stet approve", false, true},
		{"counsel", status.InReview, "copy:owner", "", "", true, true},
		{"owner", status.InReview, "copy:owner", "owner is not a reviewer of stage legal", "ask counsel or reader to run: stet approve", false, false},
		{"counsel", status.InReview, "copy:owner legal:counsel", "counsel has approved it at stage legal already", "ask another reviewer", true, true},
		{"counsel", status.Ready, "copy:owner legal:counsel legal:reader", "it is ready, not in review", "", true, true},
		{"counsel", status.Scheduled, "copy:owner legal:counsel legal:reader", "it is scheduled, not in review", "", false, true},
	} {
		g, r := review(t, legal, c.stored, true, c.approvals)
		g = g.As(c.user)
		refusals := g.NeedToApprove(r)
		if messages(refusals) != c.refusal || g.MayApproveNow(r) != (c.refusal == "") {
			t.Errorf("%+v: got %q, awaited %v", c, messages(refusals), g.MayApproveNow(r))
		}
		if len(refusals) > 0 && !strings.HasSuffix(refusals[0].Hint, c.hint) {
			t.Errorf("%+v: got the hint %q", c, refusals[0].Hint)
		}
		if g.IsCurrentReviewer(r) != c.reviews || g.IsNamedReviewer(r) != c.isNamed {
			t.Errorf("%+v: reviews %v, named %v", c, g.IsCurrentReviewer(r), g.IsNamedReviewer(r))
		}
	}
}
