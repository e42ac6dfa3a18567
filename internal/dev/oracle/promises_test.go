package oracle

import (
	"slices"
	"strings"
	"testing"
)

// A scene is a site with one article in the open, and one under the stage legal.
type scene struct {
	*ledger
	live         tree
	open, staged string
}

func newScene() scene {
	l := newLedger()
	s := scene{ledger: l, open: l.newFile(markdownTemplate, "\n"), staged: l.newFile(markdownTemplate, "\n")}
	s.live = tree{policyFile: togglePolicyLine(fullPolicy, "  - {name: proof"), "open/a.md": s.open, "press/b.md": s.staged}
	l.noteLive(s.live)
	return s
}

// with returns live with one file written, or removed if the text is empty.
func (s scene) with(name, text string) tree {
	files := tree{name: text}
	for other, text := range s.live {
		if other != name {
			files[other] = text
		}
	}
	if text == "" {
		delete(files, name)
	}
	return files
}

func (s scene) edit(text, slot string) string { return s.overwrite(text, markerAt(text, slot)) }

// ran notes a command that succeeded in a workspace with that branch.
func (s scene) ran(who user, line, output string, branch tree) {
	now := snapshot{live: s.live, branches: map[string]tree{"w": branch}}
	s.noteCommand(result{call: call{line: line, user: who, workspace: "w", prompt: output}, output: output}, now, now)
}

// publish returns the faults of a commit on live.
func (s scene) publish(after tree) []Fault {
	return slices.Concat(s.checkFiles("live", after), s.checkReviewed(s.live, after), s.checkStillLive(s.live, after, ""))
}

func TestEachCheckTellsRightFromWrong(t *testing.T) {
	const row = "  modified  press/b.md  title\n"
	tests := []struct {
		name string
		want Check
		play func(s scene) []Fault
	}{
		{"an edit outside the stage", "", func(s scene) []Fault {
			return s.publish(s.with("open/a.md", s.edit(s.open, "title")))
		}},
		{"an approved edit", "", func(s scene) []Fault {
			draft := s.with("press/b.md", s.edit(s.staged, "title"))
			s.ran("counsel", "stet approve", row, draft)
			return s.publish(draft)
		}},
		{"an edit that another stage approved", Unreviewed, func(s scene) []Fault {
			draft := s.with("press/b.md", s.edit(s.staged, "title"))
			s.ran("senior", "stet approve", row, draft)
			return s.publish(draft)
		}},
		{"an edit after the approval", Unreviewed, func(s scene) []Fault {
			text := s.edit(s.staged, "title")
			s.ran("counsel", "stet approve", row, s.with("press/b.md", text))
			return s.publish(s.with("press/b.md", s.edit(text, "Price")))
		}},
		{"an approval that was rejected", Unreviewed, func(s scene) []Fault {
			draft := s.with("press/b.md", s.edit(s.staged, "title"))
			s.ran("counsel", "stet approve", row, draft)
			s.ran("counsel", "stet reject", row, draft)
			return s.publish(draft)
		}},
		{"a record that goes unasked", Lost, func(s scene) []Fault {
			return s.publish(s.with("open/a.md", ""))
		}},
		{"a side that wins only the clash", "", func(s scene) []Fault {
			ours, theirs := s.conflict()
			return s.publish(s.with("open/a.md", strings.Replace(ours, string(markerAt(ours, "Opening")), string(markerAt(theirs, "Opening")), 1)))
		}},
		{"a side that wins the whole text", Lost, func(s scene) []Fault {
			_, theirs := s.conflict()
			return s.publish(s.with("open/a.md", theirs))
		}},
		{"another record's value", Misplaced, func(s scene) []Fault {
			return s.publish(s.with("open/a.md", s.open+"Price "+string(markerAt(s.staged, "Price"))+"\n"))
		}},
		{"an ID that nobody asked for", Bytes, func(s scene) []Fault {
			return s.publish(s.with("open/a.md", strings.Replace(s.open, "ref:", "id: open/a\nref:", 1)))
		}},
		{"a forgotten value", Access, func(s scene) []Fault {
			s.forgotten.add(markerAt(s.open, "title"))
			return s.publish(s.live)
		}},
		{"a closed record in an outsider's output", Access, func(s scene) []Fault {
			closed := s.with("open/index.yaml", closedLine)
			return s.checkHidden(editor, s.open, closed, closed)
		}},
		{"an unpublished save among live's ancestors", History, func(s scene) []Fault {
			return s.checkAncestor("1234567", s.with("open/a.md", s.edit(s.open, "title")))
		}},
		{"a hint to ask oneself", Hint, func(scene) []Fault {
			return checkAdvice(result{call: call{line: "stet publish", user: "counsel"}, code: 6, output: "hint: ask counsel to run: stet approve\n"})
		}},
		{"a hint to do what was refused", Hint, func(scene) []Fault {
			refused := call{line: "stet --as editor -w w submit a.md", user: editor, workspace: "w"}
			return checkAdvice(result{call: refused, code: 6, output: "hint: run: stet submit -w w a.md --as editor\n"})
		}},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			faults := test.play(newScene())
			if len(faults) == 0 && test.want != "" {
				t.Errorf("no fault, want %s", test.want)
			}
			for _, fault := range faults {
				if fault.Check != test.want {
					t.Errorf("got %s, want %q", fault, test.want)
				}
			}
		})
	}
}

// conflict has live change two paragraphs and a workspace one of them, and settles that with
// both whole texts shown. It returns live's text and the workspace's.
func (s scene) conflict() (ours, theirs string) {
	ours = s.edit(s.edit(s.open, "Opening"), "Price")
	theirs = s.edit(s.open, "Opening")
	s.live["open/a.md"] = ours
	s.ran(editor, "stet resolve open/a.md --take workspace", ours+theirs, s.with("open/a.md", theirs))
	return ours, theirs
}
