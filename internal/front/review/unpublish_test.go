package review_test

import (
	"net/http"
	"testing"

	"github.com/stet-content/stet/workspace"
)

func (s *site) expiring() []workspace.Expiry { return do(s, "admin", workspace.GetStatus{}).Expiring }

func TestARecordIsUnpublishedFromItsHistory(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	open := func(user workspace.User, record string) page {
		return s.as(user).get("/history?record="+record).follow("Unpublish…").want(200, "Take it off the live site")
	}

	open("counsel", late).press("", "Unpublish", "into", "spring").want(403, "Nothing was done")
	open("editor", late).press("", "Unpublish", "into", "spring").want(200, "It is off the live site")
	s.wantStatus(late, "draft")

	open("editor", report).press("", "Unpublish", "into", "spring").want(200, "It is still live", "keeps it here as a draft")
}

func TestAnExpiryIsGivenShownAndWithdrawn(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.set(late, "title=For a while")
	editor := s.as("editor")

	address, form := editor.get(springPage).press(late, "Publish").form("", "Publish", "until", "2099-03-01T09:00")
	form.Set("until-offset", "+01:00") // as the script does
	editor.send(http.MethodPost, address, form).want(200, "Published 1 change")
	overview := editor.get("/").want(200, "Expiring", "1 Mar 2099, 08:00 UTC")
	overview.get("/unpublish?record="+late).want(200, "in the name of Sample Editor").press("", "Withdraw the expiry").want(200, "no longer expires")
	if left := s.expiring(); len(left) > 0 {
		t.Errorf("still expiring: %v", left)
	}
}

func TestAReviewerSeesTheExpiryThatTheyApprove(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.set(report, "title=For a while")

	s.as("editor").get(springPage).press(report, "Submit for review", "until", "2099-03-01T09:00").want(200, "Submitted")
	s.as("counsel").get(springPage).want(200, "it expires on", "1 Mar 2099, 09:00 UTC").press(report, "Approve").want(200)
	s.as("editor").get(springPage).press(report, "Publish").press("", "Publish").want(200)
	if got := s.expiring(); len(got) != 1 || got[0].Path != report {
		t.Errorf("expiring: %v", got)
	}
}
