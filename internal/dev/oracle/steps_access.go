package oracle

import "strings"

func changePolicy(s *story, _ workspace) { publishPolicy(s, pick(s, optionalLines)) }

// publishPolicy adds the optional line that starts so to live's policy, or takes it out.
func publishPolicy(s *story, start string) {
	asColleague(s, func() {
		s.tell("admin toggles the policy's line %q", start)
		s.site.write(colleague.dir()+"/"+policyFile, togglePolicyLine(s.now.live[policyFile], start))
	})
}

// toggleClosed returns a page's record with closedLine, or without it if it had it.
func toggleClosed(s *story, text string) string {
	id := refIn(text)
	s.ledger.allow(id, closedLine)
	line := strings.ReplaceAll(closedLine, "\n", s.ledger.records[id].lineEnd)
	if strings.Contains(text, line) {
		return strings.Replace(text, line, "", 1)
	}
	return text + line
}

func changeAccess(s *story, _ workspace) {
	asColleague(s, func() {
		h := byHand(s, colleague)
		if name := pickFile(s, h.files, isPageRecord); name != "" {
			s.tell("admin toggles _access in %s", name)
			h.write(name, toggleClosed(s, h.files[name]))
		}
	})
}

// pry has an outsider ask for a closed record in each way there is. The story checks every output.
func pry(s *story, w workspace) {
	name := pickFile(s, s.now.live, s.now.live.isClosed)
	if name == "" {
		return
	}
	outsider := workspace{w.name, pick(s, []user{editor, writer})}
	s.run(outsider, "show", name)
	s.run(outsider, "show --version 1", name)
	s.run(outsider, "diff")
	// A workspace that is behind may have the record where it was before.
	if old := s.now.branches[w.name].find(refIn(s.now.live[name])); old != "" && old != name {
		s.run(outsider, "show", old)
	}

	// A folder follows its opener's rights by their next command, but keeps an unsaved edit.
	s.run(w, "status")
	folder := byHand(s, w).files
	for _, name := range folder.paths() {
		s.fail(s.ledger.checkHidden(w.owner, folder[name], s.now.live, s.now.live)...)
	}
}

// endToken ends a token, by revoking it or by its user's leaving, and checks that it stays
// ended, along with a token that was made with it.
func endToken(s *story, _ workspace) {
	const tempLine = "  temp:"
	startDaemon(s)
	if !strings.Contains(s.now.live[policyFile], tempLine) {
		publishPolicy(s, tempLine)
	}
	with := func(token, command string) result {
		return s.call(call{line: "STET_TOKEN=" + token + " stet --server " + s.site.url + " " + command, dir: siteDir, user: temp})
	}
	first := s.run(workspace{owner: admin}, "token create", string(temp))
	token := strings.TrimSpace(first.output)
	if !first.ok() {
		return
	}
	tokens := []string{token}
	if second := with(token, "token create temp"); second.ok() {
		tokens = append(tokens, strings.TrimSpace(second.output))
	}

	if s.chance(50) {
		s.run(workspace{owner: admin}, "token revoke", strings.Split(token, "_")[1])
	} else {
		if s.chance(50) {
			stopDaemon(s)
		}
		publishPolicy(s, tempLine)
		publishPolicy(s, tempLine)
		startDaemon(s)
	}
	for _, token := range tokens {
		if with(token, "ls").ok() {
			s.fail(faultf(Access, "a token works after it, or the one that made it, was ended"))
		}
	}
}
