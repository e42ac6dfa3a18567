package oracle

import (
	"maps"
	"os"
	"path"
	"slices"
)

// push commits a change in a clone, and pushes it to be saved, reviewed or published.
// Someone may change the workspace or live between the fetch and the push.
func push(s *story, w workspace) {
	if _, err := os.Stat(s.site.path(cloneDir)); err != nil {
		// The URL is relative, so that a copy of the clone pushes to the copy of the site.
		s.site.shell("", "git init -q --template= clone && git -C clone remote add origin ../site/repo.git")
	}
	s.site.shell(cloneDir, "git fetch -q origin && git checkout -q -f -B "+w.name+" origin/"+w.name)
	files := s.now.branches[w.name]
	name := pickFile(s, files, isLoose)
	if name == "" {
		return
	}
	if s.chance(30) {
		to := newPath(s, files, path.Ext(name))
		s.tell("%s moves %s to %s in a clone", w.owner, name, to)
		s.ledger.noteRename(files[name], name, to)
		s.site.write(cloneDir+"/"+to, files[name])
		must(os.Remove(s.site.path(cloneDir + "/" + name)))
	} else {
		text := rewrite(s, files[name])
		s.tell("%s writes %s in a clone: %s %v", w.owner, name, refIn(text), markersIn(text))
		s.site.write(cloneDir+"/"+name, text)
		for _, m := range markersIn(text) {
			if !slices.Contains(markersIn(files[name]), m) {
				s.ledger.pushed.add(m)
			}
		}
	}
	s.site.shell(cloneDir, "git add -A && git commit -q --allow-empty -m Edit")
	if s.chance(25) {
		setField(s, w)
	}

	// Only someone who may read everything can push.
	who := w.owner
	if slices.ContainsFunc(s.now.live.paths(), s.now.live.isClosed) {
		who = admin
		s.guests.add(w.name)
	}
	target := pick(s, []string{"refs/heads/", "refs/heads/", "refs/review/", "refs/publish/"}) + w.name
	if s.call(call{line: "git push origin HEAD:" + target, dir: cloneDir, user: who, workspace: w.name}).ok() {
		s.report.Counts["push"]++
	}
}

// addMirror gives the site a mirror, on a host whose own main is the commit that the site began from.
func addMirror(s *story) {
	s.tell("the site has a mirror")
	s.site.shell("", "git init -q --bare --template= "+hostDir)
	s.site.write(siteDir+"/server.yaml", "mirrors: [{url: ../"+hostDir+"}]\n")
	s.site.shell(hostDir, "git fetch -q ../site/repo.git live:main")
	s.host = map[string]string{"main": s.now.tip}
}

// commitOnHost has someone else add a commit to the host's branch of a workspace's name.
func commitOnHost(s *story, w workspace) {
	if s.host == nil {
		return
	}
	wasRunning := s.site.daemon != nil
	stopDaemon(s)
	branch := "refs/heads/" + w.name
	s.tell("someone commits to %s on the mirror's host", w.name)
	s.host[w.name] = s.site.shell(hostDir, `parent=$(git for-each-ref --format='-p %(objectname)' `+branch+`) &&
		commit=$(git commit-tree -m Theirs $parent $(git mktree </dev/null)) &&
		git update-ref `+branch+` $commit && echo $commit`)
	if wasRunning {
		startDaemon(s)
	}
}

// checkHost checks that the host's own commits are still the tips of their branches.
func checkHost(s *story) {
	for _, branch := range slices.Sorted(maps.Keys(s.host)) {
		tip := s.site.shell(hostDir, "git for-each-ref --format='%(objectname)' refs/heads/"+branch)
		if tip != s.host[branch] {
			s.fail(faultf(Mirror, "the host's own commit %.7s is no longer the tip of its branch %s", s.host[branch], branch))
		}
	}
}

func toggleDaemon(s *story, _ workspace) {
	if s.site.daemon == nil {
		startDaemon(s)
	} else {
		stopDaemon(s)
	}
}

func startDaemon(s *story) {
	if s.site.daemon == nil {
		s.tell("the daemon starts")
		s.site.startDaemon()
	}
}

// stopDaemon stops the daemon if it runs, which makes it bring the mirror up to date.
func stopDaemon(s *story) {
	if s.site.daemon == nil {
		return
	}
	s.tell("the daemon stops")
	if err := s.site.stopDaemon(); err != nil {
		s.fail(faultf(Failed, "the daemon ended with: %v", err))
	}
	s.judge(result{})
	checkHost(s)
}
