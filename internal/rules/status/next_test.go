package status

import (
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/problem"
)

// tables spell out every valid save; any other must be refused. A cell is the
// next status, with "new" for a new version, A if the current one is archived,
// and P if publishing's rights are needed.
const tables = `
| From | default | check-out | request-approval | reject | check-in | schedule --at, check-in --at | publish |
|---|---|---|---|---|---|---|---|
| none | new draft | new draft | new in-review | new rejected | new ready | new scheduled P | new published P |
| draft | draft | draft | in-review | rejected | ready | scheduled P | published P |
| in-review | in-review | draft | in-review | rejected | ready | scheduled P | published P |
| rejected | rejected | draft | in-review | rejected | ready | scheduled P | published P |
| ready | ready | draft | in-review | rejected | ready | scheduled P | published P |
| scheduled | scheduled P | draft P | in-review P | rejected P | ready P | scheduled P | published P |
| published, previously-published, archived | new draft | new draft | new in-review | new rejected | new ready | new scheduled P | new published P |

| With --force-new | default | check-out | request-approval | reject | check-in | schedule --at, check-in --at | publish |
|---|---|---|---|---|---|---|---|
| draft, in-review, rejected, ready | new draft A | new draft A | new in-review A | new rejected A | new ready A | new scheduled A P | new published A P |
| scheduled | new draft A P | new draft A P | new in-review A P | new rejected A P | new ready A P | new scheduled A P | new published A P |
| published, previously-published, archived | new draft | new draft | new in-review | new rejected | new ready | new scheduled P | new published P |

| With --force-current | default | check-out | request-approval | reject | check-in | schedule --at, check-in --at | publish |
|---|---|---|---|---|---|---|---|
| draft | draft | draft | in-review | rejected | ready | scheduled P | published P |
| in-review | in-review | draft | in-review | rejected | ready | scheduled P | published P |
| rejected | rejected | draft | in-review | rejected | ready | scheduled P | published P |
| ready | ready | draft | in-review | rejected | ready | scheduled P | published P |
| scheduled | scheduled P | draft P | in-review P | rejected P | ready P | scheduled P | published P |
| published | published P | - | - | - | - | - | published P |
| previously-published | previously-published | - | - | - | - | - | - |
| archived | archived | - | - | - | - | - | - |

| Unversioned | default | publish | default --force-current | publish --force-current |
|---|---|---|---|---|
| none | new published P | new published P | - | - |
| draft, in-review, rejected, ready, scheduled, published | published P | published P | published P | published P |
| previously-published | new published P | new published P | previously-published P | - |
| archived | new published P | new published P | archived P | - |
`

var wantEvents = map[Status][2]Event{
	"draft":     {"checking-out", "checked-out"},
	"in-review": {"requesting-approval", "requested-approval"},
	"rejected":  {"rejecting", "rejected"},
	"ready":     {"checking-in", "checked-in"},
	"scheduled": {"scheduling", "scheduled"},
	"published": {"publishing", "published"},
}

func cells(row string) []string { return strings.Split(strings.Trim(row, "| "), " | ") }

func readTables() map[Save]string {
	valid := map[Save]string{}
	for table := range strings.SplitSeq(strings.TrimSpace(tables), "\n\n") {
		rows := strings.Split(table, "\n")
		head := cells(rows[0])
		for _, row := range rows[2:] {
			for column, cell := range cells(row) {
				if column == 0 || cell == "-" {
					continue
				}
				for from := range strings.SplitSeq(cells(row)[0], ", ") {
					for call := range strings.SplitSeq(head[column], ", ") {
						has := func(word string) bool { return strings.Contains(head[0]+call, word) }
						valid[Save{
							From: Status(strings.TrimPrefix(from, "none")), Action: Action(strings.Fields(call)[0]),
							ForceNew: has("--force-new"), ForceCurrent: has("--force-current"),
							At: has("--at"), Unversioned: has("Unversioned"),
						}] = cell
					}
				}
			}
		}
	}
	return valid
}

func transition(s Save, cell string) Transition {
	words := strings.Fields(strings.TrimPrefix(cell, "new "))
	want := Transition{
		From: s.From, To: Status(words[0]), NewVersion: strings.HasPrefix(cell, "new "), Archives: slices.Contains(words, "A"),
		Rights: []acl.Right{"edit"}, Before: []Event{"saving"}, After: []Event{"saved"},
	}
	if s.From == None {
		want.Rights, want.Before, want.After = []acl.Right{"create"}, []Event{"creating", "saving"}, []Event{"created", "saved"}
		if s.Translation {
			want.Before[0], want.After[0] = "creating-language", "created-language"
		}
	}
	if slices.Contains(words, "P") {
		want.Rights = append(want.Rights, "publish")
	}
	if pair, ok := wantEvents[want.To]; ok {
		want.Before, want.After = append(want.Before, pair[0]), append(want.After, pair[1])
	}
	return want
}

func TestEveryCombination(t *testing.T) {
	valid, reached := readTables(), 0
	for _, from := range statuses {
		for _, action := range actions {
			for flags := range 1 << 5 {
				s := Save{from, action, flags&1 != 0, flags&2 != 0, flags&4 != 0, flags&8 != 0, flags&16 != 0}
				got, err := Next(s)
				row := s
				row.Translation = false
				cell, ok := valid[row]
				if !ok {
					if faults := problem.From(err); faults.Kind() != problem.Usage || faults[0].Hint == "" {
						t.Errorf("%+v: got %+v, %v; want a usage problem with a hint", s, got, err)
					}
					continue
				}
				reached++
				if diff := cmp.Diff(transition(s, cell), got); err != nil || diff != "" {
					t.Errorf("%+v: %v\n%s", s, err, diff)
				}
			}
		}
	}
	if reached != 2*len(valid) {
		t.Errorf("tried %d of the tables' %d saves", reached, 2*len(valid))
	}
}

func TestDocsShowTheSameTables(t *testing.T) {
	data, err := os.ReadFile("../../../docs/reference/statuses.md")
	if err != nil {
		t.Fatal(err)
	}
	page := strings.ReplaceAll(string(data), "\r\n", "\n")
	for table := range strings.SplitSeq(strings.TrimSpace(tables), "\n\n") {
		if !strings.Contains(page, "\n\n"+table+"\n\n") {
			t.Errorf("the page lacks this table:\n%s", table)
		}
	}
	for status, pair := range wantEvents {
		if row := "| " + string(status) + " | `" + string(pair[0]) + "` | `" + string(pair[1]) + "` |"; !strings.Contains(page, row) {
			t.Errorf("the page lacks the row %s", row)
		}
	}
}

func TestRefusalListsEveryFaultAndWhatIsValid(t *testing.T) {
	_, err := Next(Save{From: Published, Action: Reject, ForceCurrent: true, At: true})
	for _, want := range []string{"only with the actions default and publish", "only with the actions schedule and check-in"} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestUnknownStatusOrActionIsRefused(t *testing.T) {
	for _, s := range []Save{{From: "pending"}, {From: Draft, Action: "approve"}} {
		if _, err := Next(s); problem.From(err).Kind() != problem.Usage {
			t.Errorf("%+v: got %v", s, err)
		}
	}
}

func TestActionsGoByTheirCommandsNamesToo(t *testing.T) {
	for text, want := range map[string]Action{
		"": Default, "check-in": CheckIn, "ready": CheckIn, "submit": RequestApproval, "withdraw": CheckOut, "publish": Publish,
	} {
		if got, err := ParseAction(text); got != want || err != nil {
			t.Errorf("%q: got %q, %v", text, got, err)
		}
	}
	_, err := ParseAction("pubish")
	p, _ := errors.AsType[problem.Problem](err)
	for _, action := range actions {
		if !strings.Contains(p.Hint, string(action)) {
			t.Errorf("the hint %q does not name %s", p.Hint, action)
		}
	}
}
