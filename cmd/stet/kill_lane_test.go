//go:build unix

package main

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/stet-content/stet/repo"
	"github.com/stet-content/stet/workspace"
)

const killPolicy = `format: 1
users:
  admin: {admin: true}
  counsel: {}
grants:
  - {to: everyone, allow: [read]}
stages:
  - {name: legal, path: /press, reviewers: [counsel]}
`

// A lane is a workspace that alone changes the folder of its own name, so
// that what it must hold is known whatever the others do.
type lane struct {
	name   string
	folder bool
	plan   func(*lane) step
	random *rand.Rand
	edits  int

	now       standing   // as acknowledged
	maybe     []standing // what a step that was cut short may have led to
	cut       activity   // that step
	approvals int        // acknowledged
	// unanswered says that the last step that was cut short turned out to have happened.
	unanswered bool
}

// A standing is a lane at one moment.
type standing struct {
	draft, live texts
	status      workspace.Status // of every draft, if there is one
	// published is live after each of the lane's publishes.
	published []texts
}

// texts are files' contents, by path.
type texts map[string]string

func (t texts) hashes() map[string]string {
	hashes := map[string]string{}
	for name, text := range t {
		hashes[name] = repo.HashBlob([]byte(text)).String()
	}
	return hashes
}

func (s standing) edited(draft texts) standing {
	s.draft = draft
	return s.at("draft")
}

func (s standing) at(status workspace.Status) standing {
	s.status = status
	return s
}

func (s standing) publish() standing {
	return standing{draft: s.draft, live: s.draft, published: append(slices.Clip(s.published), s.draft)}
}

type activity string

// A step is one thing that a user does.
type step struct {
	what activity
	run  func(*round) error
	// leads are the standings that it passes through. The last is acknowledged.
	leads []standing
}

func newLanes(random *rand.Rand) []*lane {
	lanes := []*lane{
		{name: "desk", folder: true, plan: (*lane).atDesk},
		{name: "press", plan: (*lane).inReview},
		{name: "clone", plan: (*lane).inClone},
		{name: "timed", folder: true, plan: (*lane).onSchedule},
		{name: "bulk", folder: true, plan: (*lane).atDesk},
	}
	for _, l := range lanes {
		records := 3
		if l.name == "bulk" {
			records = 24 // so that a folder is half updated for long enough to be hit
		}
		files := texts{l.name + "/notes.yaml": recordText(l.name+"-notes", "v0")}
		for i := range records {
			id := fmt.Sprint(l.name, "-", i)
			files[l.name+"/page0/"+id+".yaml"] = recordText(id, "v0")
		}
		l.random, l.now = rand.New(rand.NewPCG(random.Uint64(), 0)), standing{draft: files, live: files}
	}
	return lanes
}

func recordText(id, title string) string { return "id: " + id + "\ntitle: " + title + "\n" }

func idOf(file string) string { return strings.TrimSuffix(path.Base(file), ".yaml") }

// word returns one that the lane has not used, so that no edit repeats another.
func (l *lane) word() string {
	l.edits++
	return fmt.Sprint("v", l.edits)
}

// records returns the files of the lane's page, which is all but its notes.
func (l *lane) records() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(l.now.draft)), func(file string) bool { return idOf(file) == "notes" })
}

func (l *lane) atDesk() step {
	switch roll := l.random.IntN(8); {
	case roll < 4 && l.now.status != "":
		return l.publish()
	case roll%4 == 0:
		return l.set()
	case roll%4 == 1:
		return l.move()
	}
	return l.editFolder()
}

func (l *lane) inReview() step {
	switch l.now.status {
	case "draft":
		return l.stet("a submit", "admin", l.now.at("in-review"), "submit")
	case "in-review":
		return l.stet("an approval", "counsel", l.now.at("ready"), "approve")
	case "ready":
		return l.publish()
	}
	return l.set()
}

func (l *lane) onSchedule() step {
	switch l.now.status {
	case "draft":
		return step{"scheduling", func(r *round) error {
			for { // the time is the next whole second, which may have passed when the request is read
				err := r.stet("admin", "schedule", "-w", l.name, "--at", "+1ms")
				if err == nil || !strings.Contains(err.Error(), "is in the past") {
					return err
				}
			}
		}, []standing{l.now.at("scheduled")}}
	case "scheduled":
		next := l.now.publish()
		return step{"a due schedule", func(r *round) error { return r.awaitDaemon("live", l, next.live) }, []standing{next}}
	}
	return l.editFolder()
}

func (l *lane) stet(what activity, user string, next standing, args ...string) step {
	return step{what, func(r *round) error { return r.stet(user, append(args, "-w", l.name)...) }, []standing{next}}
}

func (l *lane) publish() step { return l.stet("a publish", "admin", l.now.publish(), "publish") }

func (l *lane) set() step {
	draft, file, title := maps.Clone(l.now.draft), pick(l.random, l.records()), l.word()
	draft[file] = recordText(idOf(file), title)
	return l.stet("a save", "admin", l.now.edited(draft), "set", file, "title="+title)
}

func (l *lane) move() step {
	draft, from, to := maps.Clone(l.now.draft), path.Dir(l.records()[0]), l.name+"/page-"+l.word()
	for _, file := range l.records() {
		draft[to+"/"+path.Base(file)] = draft[file]
		delete(draft, file)
	}
	return l.stet("a move", "admin", l.now.edited(draft), "mv", from, to)
}

// rewritten returns the lane's files with every record changed, one gone and one new.
func (l *lane) rewritten() (draft texts, gone string) {
	draft, title := maps.Clone(l.now.draft), l.word()
	gone = pick(l.random, l.records())
	for _, file := range append(l.records(), path.Dir(gone)+"/"+l.name+"-"+title+".yaml") {
		draft[file] = recordText(idOf(file), title)
	}
	delete(draft, gone)
	return draft, gone
}

// write makes the files under dir the draft.
func (l *lane) write(s shell, dir string, draft texts, gone string) error {
	for file, text := range draft {
		if idOf(file) == "notes" {
			continue
		}
		if err := s.put(dir+"/"+file, text); err != nil {
			return err
		}
	}
	return os.Remove(filepath.Join(s.dir, dir, gone))
}

func (l *lane) editFolder() step {
	draft, gone := l.rewritten()
	next, byCommand := l.now.edited(draft), l.random.IntN(2) == 0
	return step{"a folder edit", func(r *round) error {
		l.now = next // what an editor has written is never lost, acknowledged or not
		r.site.must(r.unwatched(func() error { return l.write(r.site.shell, "site/workspaces/"+l.name, draft, gone) }))
		if byCommand || r.daemon == nil {
			return r.stet("admin", "status", "-w", l.name)
		}
		return r.awaitDaemon(l.name, l, draft)
	}, []standing{next}}
}

// editMeanwhile edits the folder as the kill left it, before Stet has run again.
func (l *lane) editMeanwhile(k *killSite) error {
	if l.name == "timed" {
		return nil // an edit would race with the schedule, and either may win
	}
	file, text := l.name+"/notes.yaml", recordText(l.name+"-notes", l.word())
	with := func(s standing) standing {
		draft := maps.Clone(s.draft)
		draft[file] = text
		return s.edited(draft)
	}
	l.now = with(l.now)
	for i, s := range l.maybe {
		l.maybe[i] = with(s)
	}
	k.tell("edit %s while nothing runs", file)
	return k.put("site/workspaces/"+l.name+"/"+file, text)
}

func (l *lane) inClone() step {
	draft, gone := l.rewritten()
	what, ref, leads := activity("a push"), "refs/heads/", []standing{l.now.edited(draft)}
	if l.random.IntN(2) == 0 {
		what, ref, leads = "a push that publishes", "refs/publish/", append(leads, leads[0].publish())
	}
	return step{what, func(r *round) error {
		s := r.site.shell
		s.exits(0, "sh", "-ec", "cd clone; git fetch -q origin clone; git reset -q --hard FETCH_HEAD")
		s.must(l.write(s, "clone", draft, gone))
		s.exits(0, "sh", "-ec", "cd clone; git add -A; git commit -qm Edit")
		return r.run(s.command("git", "-C", "clone", "push", r.origin(), "HEAD:"+ref+l.name))
	}, leads}
}
