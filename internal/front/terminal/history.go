package terminal

import (
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

// Undone returns what prints a rollback, a revert or a restore, given the words for it.
func Undone(done string) func(*Terminal, workspace.EditResult) {
	return func(t *Terminal, r workspace.EditResult) {
		kept := make([]row, len(r.Kept))
		for i, k := range r.Kept {
			kept[i] = row{{cyan, "kept"}, {text: string(k.Path)}, plain.of("%s stays %q (the old version had %q)", k.Field, k.Live, k.Draft)}
		}
		switch changes := problem.Count(len(r.Changes), "change"); {
		case !r.Commit.IsZero():
			t.Line("%s: published %s as %s", done, changes, r.Commit.Short())
		case len(r.Changes) > 0:
			t.Line("%s %s in %s", done, changes, r.Workspace)
		case r.Undo == "":
			t.Line("nothing to do")
		}
		t.table("  ", append(changeRows(r.Changes), kept...))
		t.Conflicts(r.Conflicts)
		t.keptHints(r.Kept)
		t.undoHint(r.Undo)
	}
}

// Snapshots prints the new versions.
func Snapshots(t *Terminal, r workspace.SnapshotResult) {
	if r.Skipped > 0 {
		t.Line("took %s, and skipped %d unchanged", problem.Count(len(r.Versions), "snapshot"), r.Skipped)
	} else {
		t.Line("took %s", problem.Count(len(r.Versions), "snapshot"))
	}
	rows := make([]row, len(r.Versions))
	for i, v := range r.Versions {
		rows[i] = row{{yellow, string(v.Version)}, {text: string(v.Path)}}
	}
	t.table("  ", rows)
}

// Trash prints one line for each deleted record.
func Trash(t *Terminal, r workspace.TrashResult) {
	rows := make([]row, len(r.Records))
	for i, e := range r.Records {
		rows[i] = row{{text: string(e.Path)}, {faint, string(e.ID)}, {text: localTime(e.Time)}, plain.of("deleted by %s", e.Author), {yellow, e.Commit.Short()}}
	}
	t.table("", rows)
	if r.Hidden > 0 {
		t.out.line(faint.of("%s that you may not read", problem.Count(r.Hidden, "record")))
	} else if len(rows) == 0 {
		t.Line("the trash is empty")
	}
	t.moreHint(problem.Stet("trash"), string(r.Next))
}
