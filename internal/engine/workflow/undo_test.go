package workflow_test

import (
	"testing"

	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/records"
	"github.com/stet-content/stet/internal/engine/workflow"
	"github.com/stet-content/stet/internal/engine/workspaces"
)

func TestADroppedRecordComesBackBesideTheOneThatTookItsPath(t *testing.T) {
	for name, text := range map[string]string{"known by its path": "title: Sale\n", "with an ID": "id: sale\ntitle: Sale\n"} {
		t.Run(name, func(t *testing.T) {
			s := newTeam(t, testsite.Files{"a.yaml": "title: A\n"})
			s.save(mine, "update.yaml", text)
			dropped, err := records.Discard(t.Context(), s.admin, records.DiscardRequest{Scope: mine, All: true})
			testsite.Check(t, err)
			s.save(theirs, "update.yaml", "title: Recall\n")
			s.publish(theirs)
			s.must(workspaces.Update(t.Context(), s.admin, workspaces.UpdateRequest{Name: mine.Workspace}))

			s.undo(dropped.Undo)
			s.publish(mine)
			s.wantLive(testsite.Files{"update.yaml": "title: Recall\n", "update-2.yaml": text})
		})
	}
}

func TestUndoingAMoveThatWasGivenUpLeavesOtherDraftsAlone(t *testing.T) {
	s := newTeam(t, testsite.Files{"a.yaml": "x: a\n", "b.yaml": "x: old\ny: old\n"})
	s.move(mine, "a.yaml", "mine.yaml")
	s.save(mine, "b.yaml", "x: mine\ny: old\n")
	s.move(theirs, "a.yaml", "theirs.yaml")
	s.save(theirs, "b.yaml", "x: old\ny: theirs\n")
	s.publish(theirs)
	resolved, err := workflow.Resolve(t.Context(), s.admin, workflow.ResolveRequest{Scope: mine, Record: "mine.yaml", Take: workflow.TakeLive})
	testsite.Check(t, err)

	s.undo(resolved.Undo)
	s.publish(mine)
	s.wantLive(testsite.Files{"mine.yaml": "x: a\n", "theirs.yaml": "", "b.yaml": "x: mine\ny: theirs\n"})
}
