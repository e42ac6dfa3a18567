package oracle

import (
	"os"
	"path"
	"path/filepath"
)

// The hosted repository that a site may track, and a developer's clone of it.
const (
	upstreamDir  = "upstream.git"
	developerDir = "developer"
)

// initTracking makes the site from a hosted repository that has the source, and has it track that.
func initTracking(s *story) {
	s.tell("the site tracks an upstream")
	s.tracks = true
	must(os.Rename(s.site.path("source"), s.site.path(developerDir)))
	s.site.shell("", "git init -q --bare --template= -b trunk "+upstreamDir)
	s.site.shell(developerDir, "git init -q --template= -b trunk && git add -A && git commit -q -m Start && git push -q ../"+upstreamDir+" trunk")
	s.site.shell("", "stet init site --track --from "+upstreamDir)
	// The URL is relative, so that a copy of the site publishes to a copy of the upstream.
	s.site.write(siteDir+"/server.yaml", "upstream: {url: ../"+upstreamDir+", branch: trunk, every: 1h}\n")
}

// commitUpstream has a developer push to the hosted branch, past every stage. A sync or a publish then takes it in.
func commitUpstream(s *story, w workspace) {
	files := s.now.live
	name := pickFile(s, files, func(name string) bool { return isLoose(name) && !files.isClosed(name) })
	if name == "" {
		return
	}
	s.site.shell(developerDir, "git pull -q --ff-only ../"+upstreamDir+" trunk")
	remove := func() { must(os.Remove(s.site.path(filepath.Join(developerDir, name)))) }
	text := files[name]
	to := name
	switch {
	case s.chance(15):
		s.tell("a developer deletes %s on the upstream", name)
		s.ledger.remove(text)
		remove()
		to = ""
	case s.chance(40):
		to = newPath(s, files, path.Ext(name))
		s.ledger.noteRename(text, name, to)
		s.tell("a developer moves %s to %s on the upstream", name, to)
		remove()
	default:
		text = rewrite(s, text)
		s.tell("a developer writes %s on the upstream: %s %v", name, refIn(text), markersIn(text))
	}
	if to != "" {
		s.site.write(developerDir+"/"+to, text)
		s.ledger.exempt(text, files.stagesOver(to))
	}
	s.site.shell(developerDir, "git add -A && git commit -q --allow-empty -m Develop && git push -q ../"+upstreamDir+" trunk")
	s.report.Counts["upstream commit"]++

	s.ahead = true
	if s.chance(50) {
		s.run(w, "publish")
	}
	s.ahead = false
	s.run(workspace{owner: w.owner}, "sync")
}

// exempt notes that the values in a text may go live under stages that have not seen them.
func (l *ledger) exempt(text string, stages []stage) {
	for _, stage := range stages {
		for _, v := range valuesIn(text) {
			l.passed.add(review{stage.name, v})
		}
	}
}

// checkUpstream checks that live is the hosted branch, and that the host has no other ref.
func checkUpstream(s *story, before snapshot) []Fault {
	if !s.tracks || s.ahead || s.now.tip == before.tip {
		return nil
	}
	refs := s.site.shell(upstreamDir, "git for-each-ref --format='%(objectname)'")
	if refs != s.now.tip {
		return []Fault{faultf(Upstream, "live is at %.7s, and the upstream's refs are at: %s", s.now.tip, refs)}
	}
	return nil
}
