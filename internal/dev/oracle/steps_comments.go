package oracle

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
)

// commentPattern finds the ID in what stet comment prints.
var commentPattern = regexp.MustCompile(`(?m)^  ([0-9a-f]{8})  `)

// suggest has a reviewer suggest a new value for part of a draft. Something may happen to
// the draft before its owner accepts that, and then tries to publish with the approvals it had.
func suggest(s *story, w workspace) {
	makeChange(s, w)
	if s.chance(70) {
		getApprovals(s, w)
	}
	name := pickDraft(s, w)
	text := s.now.branches[w.name][name]
	old := pick(s, markersIn(text))
	if old == "" {
		return
	}
	record := refIn(text)
	id := addSuggestion(s, w, name, record, old)
	if id == "" {
		return
	}

	s.favourite = record
	pick(s, []func(){
		func() {},
		func() { makeChange(s, w) },
		func() { s.run(w, "withdraw"); editByHand(s, w) },
		func() { asColleague(s, func() { editByHand(s, colleague) }); update(s, w) },
	})()
	if name = s.now.branches[w.name].find(record); name == "" {
		return
	}
	accepted := s.run(w, "accept", name, id)
	if m := s.ledger.suggested[id]; accepted.ok() && !s.now.values()[value{record, m}] {
		s.fail(faultf(Lost, "suggestion %s was accepted, and %s is nowhere", id, m))
	}
	publishOnce(s, w)
}

// addSuggestion suggests a new marker in place of old, and checks that this decides nothing.
// It returns the comment's ID, or "" if it was refused.
func addSuggestion(s *story, w workspace, name string, record ref, old marker) string {
	slot := s.ledger.edits[old].slot
	m := s.ledger.newMarker(edit{record: record, slot: slot, replaced: old})
	place := "--quote " + string(old)
	if hasFields(name) && slices.Contains([]string{"title", "summary", "slug", "note"}, slot) {
		place = "--field " + slot
	}
	reviewer := pick(s, append(reviewersOf(s.now.live, name), admin))

	before := reviewOf(s, w)
	r := s.run(workspace{w.name, reviewer}, "comment -m Better --suggest "+string(m)+" "+place, name)
	if after := reviewOf(s, w); after != before {
		s.fail(faultf(Unreviewed, "a comment changed the review of %s from %s to %s", w.name, before, after))
	}
	if s.now.values()[value{record, m}] {
		s.fail(faultf(Bytes, "%s is in a file, though nobody accepted the suggestion", m))
	}
	match := commentPattern.FindStringSubmatch(r.output)
	if !r.ok() || match == nil {
		return ""
	}
	s.ledger.suggested[match[1]] = m
	if listed := s.run(workspace{w.name, reviewer}, "comments", name); !strings.Contains(listed.output, string(m)) {
		s.fail(faultf(Lost, "the comments on %s lack suggestion %s", name, match[1]))
	}
	return match[1]
}

func reviewersOf(live tree, name string) []user {
	var reviewers []user
	for _, stage := range live.stagesOver(name) {
		reviewers = append(reviewers, stage.reviewer)
	}
	return reviewers
}

// reviewOf describes where each of a workspace's drafts stands.
func reviewOf(s *story, w workspace) string {
	var status struct {
		Changes []struct {
			Path, Status, Stage, Digest string
			Stages                      []struct{ Approvers []string }
		}
	}
	must(json.Unmarshal([]byte(s.site.shell(siteDir, "stet status --json -w "+w.name)), &status))
	described, err := json.Marshal(status)
	must(err)
	return string(described)
}

// noteAcceptance releases the value that the suggestion's author saw, and no other:
// one that has taken its place since was shown to nobody as about to go.
func (l *ledger) noteAcceptance(r result) {
	for _, word := range r.words() {
		if m, ok := l.suggested[word]; ok {
			l.released.add(value{l.edits[m].record, l.edits[m].replaced})
		}
	}
}
