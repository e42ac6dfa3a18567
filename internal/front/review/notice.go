package review

import "github.com/stet-content/stet/workspace"

// A notice says what was just done. It is kept with the browser's sign-in until the next page shows it.
type notice struct {
	Text     string
	Details  []string
	Warnings problemList
	// about is the one change that it concerns, if any.
	about workspace.Version
}

func newNotice(text string, report workspace.Report, kept []workspace.Kept, swept []workspace.Swept) *notice {
	return &notice{Text: text, Details: append(sideEffects(kept, swept), report.Notes...), Warnings: newProblemList(report.Warnings)}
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
	if more := len(lines) - maxProblems; more > 0 {
		lines = append(lines[:maxProblems], "And "+number(more)+" more like these.")
	}
	return lines
}

// redirectWithNotice sends the visitor on to a page, which shows the notice once.
func (v Visit) redirectWithNotice(n *notice, to string) {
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
