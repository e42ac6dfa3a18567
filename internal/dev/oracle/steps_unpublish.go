package oracle

import (
	"encoding/json"
	"regexp"
	"strings"
	"time"
)

// unpublish takes a record or a folder off live, often one that the workspace has changed.
// Under a stage, something may happen while its delete waits for review.
func unpublish(s *story, w workspace) {
	if s.chance(60) {
		makeChange(s, w)
	}
	name := pickFile(s, s.now.live, isLoose)
	if s.chance(20) {
		name = pickFolder(s, s.now.live)
	}
	if name == "" {
		return
	}
	if s.chance(30) {
		asColleague(s, func() { editByHand(s, colleague) })
	}
	// The name may stand for another record in the workspace than on live.
	for _, files := range []tree{s.now.live, s.now.branches[w.name]} {
		for path, text := range files {
			if id := refIn(text); id != "" && strings.HasPrefix(path+"/", name+"/") {
				s.ledger.records[id].unpublished = true
			}
		}
	}
	if r := s.run(w, "unpublish -r", name); r.code != exitStage {
		return
	}
	pick(s, []func(){
		func() {},
		func() { discard(s, w) },
		func() { update(s, w) },
		func() { asColleague(s, func() { makeChange(s, colleague) }) },
	})()
	getApprovals(s, w)
	s.run(w, "unpublish -r", name)
}

// expire publishes a record with an expiry, lets something happen before that is due, and has
// the daemon carry it out. The daemon is stopped meanwhile, as it is for a schedule.
func expire(s *story, w workspace) {
	stopDaemon(s)
	makeChange(s, w)
	name := pickFile(s, s.now.branches[w.name], isLoose)
	if name == "" {
		return
	}
	id := refIn(s.now.branches[w.name][name])
	s.favourite = id
	s.run(w, "submit --until +5s", name)
	getApprovals(s, w)
	if !s.run(w, "publish", name).ok() || len(expiring(s)) == 0 {
		s.run(w, "withdraw") // or the expiry would come during some later step
		withdrawExpiries(s)
		return
	}
	s.ledger.records[id].unpublished = true
	pick(s, []func(){
		func() {},
		func() { makeChange(s, w) },
		func() { changePolicy(s, w) },
		func() { asColleague(s, func() { makeChange(s, colleague) }) },
	})()

	s.tell("the daemon starts, and the time comes")
	s.site.startDaemon()
	if !waitFor(patience, func() bool { return !awaitsExpiry(s) }) {
		s.fail(faultf(Stuck, "%s was neither unpublished nor refused", id))
	}
	// Nobody reads an expiry's output, so status is where its user is told.
	s.judge(result{output: s.site.shell(siteDir, "stet status -w "+w.name+" 2>&1")})
	if s.now.live.find(id) == "" {
		s.report.Counts["expiry by the daemon"]++
	}
	withdrawExpiries(s)
}

type expiry struct {
	Path    string
	Until   time.Time
	Refusal string
}

func expiring(s *story) []expiry {
	var status struct{ Expiring []expiry }
	must(json.Unmarshal([]byte(s.site.shell(siteDir, "stet status --json")), &status))
	return status.Expiring
}

// awaitsExpiry reports whether status lists an expiry that the daemon has yet to act on.
func awaitsExpiry(s *story) bool {
	for _, e := range expiring(s) {
		if e.Refusal == "" {
			time.Sleep(time.Until(e.Until))
			return true
		}
	}
	return false
}

func withdrawExpiries(s *story) {
	for _, e := range expiring(s) {
		s.run(workspace{owner: admin}, "withdraw", "/"+e.Path)
	}
}

// heldEditPattern finds, in a workspace's state, the file of an edit that a drafted unpublish holds.
var heldEditPattern = regexp.MustCompile(`(?m)^ {8}work:\n.*\n +blob: "?(\w+)`)

// addHeldEdits adds those files to a tree, since they are in no branch.
func addHeldEdits(o *objects, workspace string, to tree) {
	_, state := o.read("refs/stet/workspaces/" + workspace + ":workspace.yaml")
	drafts, _, _ := strings.Cut(string(state), "\ninterrupted:")
	for _, match := range heldEditPattern.FindAllStringSubmatch(drafts, -1) {
		_, text := o.read(match[1])
		to["held/"+match[1]] = string(text)
	}
}

// noteClashes releases the values of live that an unpublish said had clashed with the workspace's edit.
func (l *ledger) noteClashes(told string, before, after snapshot) {
	for name, text := range before.live {
		id := refIn(text)
		if id == "" || after.live.find(id) != "" || !hasLineWith(told, name, "clashed") {
			continue
		}
		for _, branch := range after.branches {
			if kept, found := branch[branch.find(id)]; found {
				l.releaseClashes(text, kept, text)
			}
		}
	}
}
