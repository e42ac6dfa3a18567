package mail_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/dev/mailbox"
	"github.com/stet-content/stet/workspace"
)

func TestARefusedExpiryIsMailedOnceAndActsWhenItCan(t *testing.T) {
	t.Parallel()
	box := mailbox.Start(t)
	s := newSite(t, box, box.Settings())
	setPolicy := func(text string) {
		do(s, "admin", workspace.Save{Record: "stet.yaml", Content: new([]byte(text)), ForceCurrent: true})
	}
	withDelete := strings.Replace(policy, "edit, publish]", "edit, delete, publish]", 1)
	setPolicy(withDelete)
	do(s, "editor", workspace.Publish{Scope: spring, Records: []workspace.Selector{plain}, Until: "+2s"})
	setPolicy(policy)

	s.start()
	s.expect("editor", `The expiry of "Plain" failed, so nothing was taken off the site`, `lacks the right "delete"`)
	if refused := do(s, "admin", workspace.Health{}).Scheduler.Refused; refused != 1 {
		t.Errorf("health counts %d refusals", refused)
	}

	setPolicy(withDelete)
	for deadline := time.Now().Add(time.Minute); len(do(s, "editor", workspace.GetStatus{Scope: spring}).Changes) == 0; {
		if time.Now().After(deadline) {
			t.Fatal("the record was never unpublished")
		}
		time.Sleep(20 * time.Millisecond)
	}
	s.await(idle)
	if box.Unread() > 0 {
		t.Errorf("another mail came: %q", box.Next().Subject)
	}
}
