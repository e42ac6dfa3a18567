package review

import (
	"cmp"
	"net/http"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/workspace"
)

// mostProblems is how many one list shows.
const mostProblems = 20

// A problemList is problems as a page shows them.
type problemList struct {
	Problems workspace.Problems
	More     int
}

var advice = map[problem.Kind]string{
	problem.Failed:   "try again, and tell the site's operator if it keeps happening",
	problem.Usage:    "check what you entered",
	problem.Denied:   "ask someone who may do this, or ask an admin for the right",
	problem.Conflict: "choose which side to keep, or ask its author",
	problem.Invalid:  "ask its author to put this right",
	problem.Stage:    "see where it stands in its review",
	problem.Hook:     "ask the site's operator if the reason is not clear",
	problem.NotFound: "check the spelling; it may also be gone, or closed to you",
}

// listOf replaces the hints that are commands, as the reader has no terminal.
func listOf(problems workspace.Problems) problemList {
	shown := problems[:min(len(problems), mostProblems)]
	list := problemList{More: len(problems) - len(shown)}
	for _, p := range shown {
		if p.Hint == "" || strings.Contains(p.Hint, "stet ") || strings.Contains(p.Hint, " --") {
			p.Hint = advice[p.Kind]
		}
		list.Problems.Add(p)
	}
	return list
}

type refusalPage struct {
	Heading string
	List    problemList
	// Comment gives back what the visitor wrote.
	Comment        string
	Back, BackText string
}

var headings = map[int]string{
	http.StatusForbidden:           "Not allowed",
	http.StatusNotFound:            "Not found",
	http.StatusInternalServerError: "Something went wrong",
}

// Refuse answers with a page that says what is wrong and what to do next.
func Refuse(v Visit, status int, err error) {
	if fault := v.refuse(status, problem.From(err)); fault != nil {
		http.Error(v.Writer, http.StatusText(status), status)
	}
}

func (v Visit) refuse(status int, refusals workspace.Problems) error {
	heading := "This cannot be shown"
	if v.Request.Method == http.MethodPost {
		heading = "Nothing was done"
	}
	page := refusalPage{
		Heading: cmp.Or(headings[status], heading), List: listOf(refusals),
		Comment: v.Request.PostForm.Get("message"), Back: "/", BackText: "Go to the overview",
	}
	unknown := status == http.StatusUnauthorized || status == http.StatusTooManyRequests
	switch {
	case unknown && v.query(api.PreviewParameter) != "":
		page = refusalPage{Heading: "This preview link no longer works", List: listOf(workspace.Problems{
			problem.New(problem.Denied, "it has expired, was revoked, or was not copied whole").Try("ask whoever sent it for a new one"),
		})}
	case unknown:
		return v.askToSignIn(status, refusals)
	case v.Preview != "":
		page.Back, page.BackText = v.linkTo(place{Workspace: v.Preview}), "Back to the preview"
	case v.Request.URL.Path == RollbackPath:
		page.Back, page.BackText = HistoryPath+"?"+v.Request.URL.RawQuery, "Back to the history"
	case v.Request.Method == http.MethodPost && strings.HasPrefix(v.Request.URL.Path, WorkspacesPath):
		page.Back, page.BackText = v.linkTo(v.place()), "Look at the changes again"
	}
	return v.render(status, "refusal", page.Heading, page)
}

// A notice says what was just done. It waits with the sign-in for the next page.
type notice struct {
	Text     string
	Details  []string
	Warnings problemList
	// about is the one change that it concerns, if any.
	about workspace.Version
}

func newNotice(text string, report workspace.Report, kept []workspace.Kept, swept []workspace.Swept) *notice {
	return &notice{Text: text, Details: append(sideEffects(kept, swept), report.Notes...), Warnings: listOf(report.Warnings)}
}

// sideEffects says what a publish does that its changes do not show.
func sideEffects(kept []workspace.Kept, swept []workspace.Swept) (lines []string) {
	for _, s := range swept {
		if s.Path == "" {
			lines = append(lines, "A delete also takes "+s.Reason+".")
			continue
		}
		lines = append(lines, "A delete takes "+string(s.Path)+": "+s.Reason+".")
	}
	for _, k := range kept {
		lines = append(lines, "In "+string(k.Path)+", "+string(k.Field)+" stays “"+k.Live+"” and does not become “"+k.Draft+"”.")
	}
	if more := len(lines) - mostProblems; more > 0 {
		lines = append(lines[:mostProblems], "And "+number(more)+" more like these.")
	}
	return lines
}

// tell sends the visitor on to a page, which shows the notice once.
func (v Visit) tell(n *notice, to string) {
	if v.Browser != nil {
		v.Browser.Flash.Store(n)
	}
	v.redirect(to)
}

func (v Visit) takeNotice() *notice {
	if v.Browser == nil {
		return nil
	}
	n, _ := v.Browser.Flash.Swap((*notice)(nil)).(*notice)
	return n
}
