package oracle

import (
	"encoding/json"
	"slices"
	"strconv"
)

// revert undoes a publish, most often a recent one.
func revert(s *story, w workspace) {
	choices := s.publishes
	if s.chance(60) {
		choices = choices[max(0, len(choices)-2):]
	}
	if p := pick(s, choices); p.hash != "" {
		revertPublish(s, w.owner, p)
	}
}

// revertPublish runs a revert. Its user asks to remove what that publish added, and no more.
func revertPublish(s *story, who user, p publish) {
	earlier := p.before.values()
	var added []value
	for v := range p.files.values() {
		if !earlier[v] {
			added = append(added, v)
		}
	}
	replace(s, added, func() result { return s.run(workspace{owner: who}, "revert", p.hash[:12]) })
}

// replace runs a command by which its user asks to put older values in place of these.
// They are released only if it succeeds.
func replace(s *story, values []value, command func() result) {
	values = slices.DeleteFunc(values, func(v value) bool { return s.ledger.released[v] })
	s.ledger.released.add(values...)
	before := s.now
	if !command().ok() {
		for _, v := range values {
			delete(s.ledger.released, v)
		}
		return
	}
	old := before.live.values()
	for v := range s.now.live.values() {
		if r := s.ledger.records[v.record]; r != nil && !old[v] {
			r.rewound = true
		}
	}
}

func rollBack(s *story, w workspace) {
	name := pickFile(s, s.now.live, anyFile)
	if name == "" {
		return
	}
	text := s.now.live[name]
	s.ledger.records[refIn(text)].rewound = true
	if s.chance(50) {
		w.name = ""
	}
	version := strconv.Itoa(1 + s.rand.IntN(2))
	replace(s, valuesIn(text), func() result { return s.run(w, "rollback --to "+version, name) })
}

// restore brings back a record that was live, by the path that it last had.
func restore(s *story, w workspace) {
	deleted := tree{}
	for _, p := range s.publishes {
		for _, name := range p.before.paths() {
			if id := refIn(p.before[name]); p.files.find(id) == "" && s.now.live.find(id) == "" {
				deleted[name] = p.before[name]
			}
		}
	}
	name := pickFile(s, deleted, anyFile)
	if name == "" {
		return
	}
	s.ledger.records[refIn(deleted[name])].rewound = true
	if r := s.run(w, "restore", name); !r.ok() {
		followHint(s, r)
	}
	if s.chance(30) {
		asColleague(s, func() { s.run(colleague, "restore", name) })
	}
}

// forget publishes a value and then another over it, has the first one's version forgotten,
// and tries the ways to get it back.
func forget(s *story, w workspace) {
	name := pickFile(s, s.now.live, hasFields)
	if name == "" {
		return
	}
	var titles []marker
	for range 2 {
		asColleague(s, func() { s.run(colleague, "set", name, assign(s, s.now.live[name], "title")) })
		titles = append(titles, markerAt(s.now.live[name], "title"))
	}
	var log struct {
		Versions []struct{ Version, Status string }
	}
	if titles[0] == titles[1] || s.ledger.edits[titles[1]].replaced != titles[0] {
		return
	}
	must(json.Unmarshal([]byte(s.site.shell(siteDir, "stet log --json -- "+name)), &log))
	i := slices.IndexFunc(log.Versions, func(v struct{ Version, Status string }) bool { return v.Status == "previously-published" })
	if i < 0 || !s.run(workspace{owner: admin}, "forget --version "+log.Versions[i].Version, name).ok() {
		return
	}
	s.ledger.forgotten.add(titles[0])
	s.run(w, "rollback --to "+log.Versions[i].Version, name)
	revertPublish(s, w.owner, s.publishes[len(s.publishes)-1])
}
