package workspace_test

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/stet-content/stet/internal/base/disk"
	"github.com/stet-content/stet/internal/base/disk/disktest"
	"github.com/stet-content/stet/workspace"
)

var allMishaps = flag.Bool("faults.all", false, "strike every call, and follow each fault with everything that can follow it")

// A sequel is what happens after a fault.
type sequel string

const (
	carryOn sequel = "carry-on" // as a daemon does
	restart sequel = "restart"
	reboot  sequel = "reboot"  // after a power cut
	relapse sequel = "relapse" // a restart, some use, and only then a power cut
)

type mishap struct {
	fault disktest.Fault
	then  sequel
}

func mishaps() []mishap {
	usual := []mishap{
		{disktest.IOError, reboot}, {disktest.DiskFull, carryOn},
		{disktest.PowerCut, reboot}, {disktest.ReorderedCut, reboot}, {disktest.Kill, relapse},
	}
	if !*allMishaps {
		return usual
	}
	return append(usual, mishap{disktest.Kill, restart},
		mishap{disktest.IOError, carryOn}, mishap{disktest.IOError, restart}, mishap{disktest.DiskFull, restart}, mishap{disktest.DiskFull, reboot})
}

// worthStriking passes over the calls at which the mishap would leave the same as at another.
func (m mishap) worthStriking() func(disk.Call) bool {
	if *allMishaps {
		return nil
	}
	var previous disk.Op
	onObjects := map[disk.Op]bool{}
	return func(call disk.Call) bool {
		last := previous
		previous = call.Op
		// Of the objects of one write, the first stands for all. Package repo strikes each.
		if path := filepath.ToSlash(call.Path); strings.Contains(path, "repo.git/objects") {
			if onObjects[call.Op] {
				return false
			}
			onObjects[call.Op] = true
		} else if call.Op == disk.OpRename {
			clear(onObjects)
		}
		switch m.fault {
		case disktest.PowerCut: // only a sync changes what is left
			return slices.Contains([]disk.Op{disk.OpSync, disk.OpSyncDir, disk.OpSyncAll, disk.OpCommit}, call.Op)
		case disktest.ReorderedCut, disktest.Kill:
			return slices.Contains([]disk.Op{disk.OpRename, disk.OpExchange, disk.OpLink, disk.OpRemove, disk.OpMkdir}, last)
		default:
			return true
		}
	}
}

// A trial is an operation, and the site that it runs on.
type trial struct {
	prepare func(*scene) // once
	edit    func(*scene) // in the folders, just before the operation
	operate func(*scene) error
	// kept must be there whatever happens, and made once the operation has happened.
	kept, made picture
}

// The editor may not create this, so it is only ever in the folder.
const refused = "id: notes\ntitle: Notes\n"

var trials = map[string]trial{
	"save": {
		prepare: func(*scene) {},
		edit: func(s *scene) {
			s.write("workspaces/spring/news/launch.yaml", "id: launch\ntitle: Typed\nslug: launch\n")
			s.write("workspaces/spring/news/events/fair.yaml", "title: Fair\n")
			s.write("workspaces/spring/notes.yaml", refused)
			s.must(os.Remove(s.at("workspaces/spring/news/old.yaml")))
		},
		operate: func(s *scene) error {
			_, err := retitle("report", "Saved").Run(s.t.Context(), s.site.Operator(""))
			return err
		},
		kept: picture{
			"spring:news/launch.yaml": "Typed", "workspaces/spring/news/events/fair.yaml": "Fair",
			"draft news/old.yaml": "deleted", "workspaces/spring/notes.yaml": refused,
		},
		made: picture{"spring:press/report.yaml": "Saved", "workspaces/spring/press/report.yaml": "Saved"},
	},
	"approval": {
		prepare: submitReport,
		edit:    func(s *scene) { s.write("workspaces/spring/notes.yaml", refused) },
		operate: approveReport,
		kept:    picture{"spring:press/report.yaml": "Reviewed", "workspaces/spring/notes.yaml": refused},
		made:    picture{"draft press/report.yaml": "[counsel]"},
	},
	"publish": {
		prepare: func(s *scene) {
			submitReport(s)
			s.must(approveReport(s))
			s.write("workspaces/spring/news/events/fair.yaml", "id: fair\ntitle: Fair\nslug: fair\nsee: about\n")
			s.must(os.Remove(s.at("workspaces/spring/news/old.yaml")))
			ask(s, retitle("launch", "Not yet"))
			ask(s, workspace.Set{Record: "about", Live: true, Set: []workspace.Assignment{"title=Meanwhile"}})
		},
		edit: func(s *scene) {
			s.write("workspaces/spring/notes.yaml", refused)
			s.write("live/press/report.yaml", "title: Stray\n")
		},
		operate: func(s *scene) error {
			_, err := workspace.Publish{Scope: inSpring, Records: []workspace.Selector{"report", "fair", "old"}}.Run(s.t.Context(), s.site.Operator(""))
			return err
		},
		kept: picture{"spring:news/launch.yaml": "Not yet", "workspaces/spring/notes.yaml": refused, "set aside report.yaml": "Stray"},
		made: picture{
			"live:press/report.yaml": "Reviewed", "live/news/events/fair.yaml": "Fair",
			"workspaces/spring/about.yaml": "Meanwhile", "announced": "fair",
		},
	},
}

func retitle(record workspace.Selector, title string) workspace.Set {
	return workspace.Set{Scope: inSpring, Record: record, Set: []workspace.Assignment{workspace.Assignment("title=" + title)}}
}

func submitReport(s *scene) {
	ask(s, retitle("report", "Reviewed"))
	ask(s, workspace.Review{Scope: inSpring, Step: workspace.Submit})
}

func approveReport(s *scene) error {
	_, err := workspace.Review{Scope: inSpring, Step: workspace.Approve}.Run(s.t.Context(), s.site.Operator("counsel"))
	return err
}

// Each file-system call of an operation fails in turn. The site must then be
// just as if the operation had never run, or had run with no fault.
func TestNoFaultLosesOrSplitsAnOperation(t *testing.T) {
	if testing.Short() {
		t.Skip("fault injection is slow: make test-all runs it")
	}
	t.Parallel()
	for name, tr := range trials {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			start := newScene(t)
			tr.prepare(start)
			start.must(start.close())
			before, after := tr.outcomes(start)
			for _, m := range mishaps() {
				// The last run has no fault until the operation is over.
				for n, struck := 1, true; struck; n++ {
					struck = false
					t.Run(fmt.Sprintf("%s-%s-%d", m.fault, m.then, n), func(t *testing.T) {
						s := start.copy(t)
						tr.edit(s)
						var done bool
						done, struck = s.suffer(m, n, tr.operate)
						tr.judge(s, done, before, after)
					})
				}
			}
		})
	}
}

// outcomes returns the only two states that a fault may leave.
func (tr trial) outcomes(start *scene) (before, after picture) {
	idle, busy := start.copy(start.t), start.copy(start.t)
	tr.edit(idle)
	tr.edit(busy)
	busy.must(tr.operate(busy))
	before, after = idle.pictureWithEvents(), busy.pictureWithEvents()
	for name, text := range tr.kept {
		if !strings.Contains(before[name], text) || !strings.Contains(after[name], text) {
			start.t.Fatalf("%s lacks %q:\n%q\n%q", name, text, before, after)
		}
	}
	for name, text := range tr.made {
		if strings.Contains(before[name], text) || !strings.Contains(after[name], text) {
			start.t.Fatalf("%s does not gain %q:\n%q\n%q", name, text, before, after)
		}
	}
	return before, after
}

// suffer runs an operation whose nth call meets a mishap, and leaves the site open.
func (s *scene) suffer(m mishap, n int, operate func(*scene) error) (acknowledged, struck bool) {
	d := disktest.Watch(s.t, s.dir, m.fault, n).Counting(m.worthStriking())
	err := operate(s)
	if err != nil && !d.Struck() {
		s.t.Fatal(err)
	}
	if m.then != carryOn {
		_ = s.close() // whose calls may fail too
	}
	var seen picture
	if m.then == relapse {
		d.Heal()
		s.open()
		seen = s.picture()
		s.must(s.close())
	}
	cut := m.then == reboot || m.then == relapse
	if cut {
		d.WithPowerCut()
	}
	if d.Recover(); d.Struck() {
		s.t.Logf("%v failed, and the answer was: %v", d.Calls()[n-1], err)
	}
	if cut {
		s.reboot()
	}
	if s.skipSyncs(); m.then != carryOn {
		s.open()
	}
	if seen != nil {
		if diff := cmp.Diff(seen, s.picture()); diff != "" {
			s.t.Errorf("-shown after the restart +after the power cut:\n%s", diff)
		}
	}
	return err == nil, d.Struck()
}

func (tr trial) judge(s *scene, acknowledged bool, before, after picture) {
	got := s.pictureWithEvents()
	s.requireHealth()
	if !acknowledged && maps.Equal(got, before) {
		s.must(tr.operate(s))
		got = s.pictureWithEvents()
	}
	if diff := cmp.Diff(after, got); diff != "" {
		s.t.Errorf("-with no fault +got:\n%s\n-never run +got:\n%s", diff, cmp.Diff(before, got))
	}
}

// pictureWithEvents adds which records the journal says were published. It may say so twice.
func (s *scene) pictureWithEvents() picture {
	p := s.picture()
	s.eachFile(".stet/events", func(_, text string) {
		for line := range strings.Lines(text) {
			if strings.Contains(line, `"type":"published"`) && strings.Contains(line, "news/events/fair.yaml") {
				p["announced"] = "fair"
			}
		}
	})
	return p
}

// Editors seldom sync. Were the old bytes to come back, they would read as an edit that undoes the save.
func TestASavedEditThatItsEditorDidNotSyncSurvivesAPowerCut(t *testing.T) {
	t.Parallel()
	s := newScene(t)
	const path, typed = "workspaces/spring/news/old.yaml", "id: old\ntitle: Typed\n"
	s.suffer(mishap{disktest.PowerCut, reboot}, 0, func(s *scene) error {
		s.must(disk.Perform(disk.Call{Op: disk.OpWrite, Path: s.at(path)}, func() error { return os.WriteFile(s.at(path), []byte(typed), 0o666) }))
		_, err := workspace.GetStatus{Scope: inSpring}.Run(t.Context(), s.site.Operator(""))
		return err
	})
	if p := s.picture(); p[path] != typed || p["spring:news/old.yaml"] != typed {
		t.Errorf("the edit is lost: %q", p)
	}
}
