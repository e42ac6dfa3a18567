package txn_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/request"
	"github.com/stet-content/stet/internal/engine/txn"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
)

var files = testsite.Files{"news/a.yaml": "id: a\ntitle: Old\n", "staff/b.yaml": "id: b\n"}

func TestWriteRunsAgainOnlyWhileARefMovesUnderIt(t *testing.T) {
	t.Parallel()
	s := testsite.New(t, files)
	for _, c := range []struct {
		name     string
		failure  error
		failures int
		wantRuns int
	}{
		{"a ref moved twice", repo.ErrMoved, 2, 3},
		{"a ref that keeps moving", repo.ErrMoved, 100, 5},
		{"another error", errors.New("disk full"), 100, 1},
	} {
		runs := 0
		result, err := txn.Write(t.Context(), testsite.Admin(s), func(tx *txn.Tx) (txn.Report, error) {
			runs++
			tx.Note("ran")
			if runs <= c.failures {
				return txn.Report{}, c.failure
			}
			return txn.Report{}, nil
		})
		if runs != c.wantRuns || (err != nil) != (runs <= c.failures) || len(result.Notes) != 1 {
			t.Errorf("%s: ran %d times, with the notes %q and the error %v", c.name, runs, result.Notes, err)
		}
	}
}

func TestWriteRefusesThoseWhoMayNotWrite(t *testing.T) {
	t.Parallel()
	s := testsite.New(t, files)
	for name, session := range map[string]txn.Session{
		"a visitor":       txn.Remote(s, ""),
		"a preview":       {Site: s, User: "admin", Remote: true, Preview: testsite.Workspace},
		"an unknown user": txn.Remote(s, "former"),
	} {
		_, err := txn.Write(t.Context(), session, func(*txn.Tx) (txn.Report, error) { return txn.Report{}, nil })
		if problem.From(err).Kind() != problem.Denied {
			t.Errorf("%s got %v, want a denial", name, err)
		}
	}
}

func TestProblemsOfUnreadableRecordsKeepOnlyTheirKind(t *testing.T) {
	t.Parallel()
	s := testsite.New(t, files)
	secret := problem.New(problem.Conflict, "a secret").At("staff/b.yaml")
	for user, want := range map[content.User]string{"admin": "a secret", "editor": "there is a conflict in " + txn.HiddenRecord} {
		result, err := txn.Read(t.Context(), txn.Remote(s, user), func(tx *txn.Tx) (txn.Report, error) {
			tx.Warn(secret)
			return txn.Report{}, secret
		})
		for _, got := range []problem.Problem{result.Warnings[0], problem.From(err)[0]} {
			if got.Message != want || got.Kind != problem.Conflict || (got.Path != "") != (user == "admin") {
				t.Errorf("%s was told %+v", user, got)
			}
		}
	}
}

func TestRecoveryFinishesAPublishWhoseWorkspaceDidNotFollow(t *testing.T) {
	t.Parallel()
	s := testsite.New(t, files)
	testsite.Save(t, s, "news/a.yaml", "id: a\ntitle: New\n")
	testsite.Save(t, s, "staff/b.yaml", "id: b\ntitle: Later\n")
	before, err := s.States.Load(testsite.Workspace)
	testsite.Check(t, err)
	_, err = publish.Run(t.Context(), testsite.Admin(s), publish.Request{Scope: testsite.Scope, Records: []request.Selector{"a"}})
	testsite.Check(t, err)

	// Put the workspace's refs where a crash just after the commit point leaves them.
	after, err := s.States.Load(testsite.Workspace)
	testsite.Check(t, err)
	_, err = s.Repo.Batch().Apply(
		repo.RefUpdate{Ref: draft.StateRef(testsite.Workspace), Old: after.Commit, New: before.Commit},
		repo.RefUpdate{Ref: draft.Branch(testsite.Workspace), Old: after.Tip, New: before.Tip},
	)
	testsite.Check(t, err)
	s.NeedRecovery()

	testsite.Check(t, txn.Refresh(t.Context(), s))
	if got := testsite.Drafts(t, s); !slices.Equal(got, []content.Path{"staff/b.yaml"}) {
		t.Errorf("the workspace has the drafts %v, want only the one that was not published", got)
	}
}
