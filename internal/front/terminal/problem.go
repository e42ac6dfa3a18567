package terminal

import (
	"fmt"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

// Problems prints each problem as "path:line: field: message", with its hint.
func (t *Terminal) Problems(list problem.List) { t.Refusal(list, nil) }

// Refusal prints problems, and in full any conflict too long for its message.
func (t *Terminal) Refusal(list problem.List, conflicts []workspace.Conflict) {
	long := map[problem.Problem]workspace.Conflict{}
	for _, c := range conflicts {
		if c.Field != "" && (isLong(c.Base) || isLong(c.Live) || isLong(c.Workspace)) {
			long[problem.Problem{Kind: problem.Conflict, Path: c.Path, Field: string(c.Field)}] = c
		}
	}
	t.list(list, func(p problem.Problem) {
		t.message(span{}, red, p)
		if c, ok := long[problem.Problem{Kind: p.Kind, Path: p.Path, Field: p.Field}]; ok {
			printSides(t.aside, "  ", c)
		}
	})
}

// Warnings prints problems that did not stop the command.
func (t *Terminal) Warnings(list problem.List) {
	t.list(list, func(p problem.Problem) { t.message(span{yellow, "warning: "}, plain, p) })
}

// Notes prints remarks on what a command did.
func (t *Terminal) Notes(notes []string) {
	for _, note := range notes {
		t.aside(span{faint, "note: "}, span{text: t.origin.pasteable(note)})
	}
}

// list gives a hint once for a run of problems that share it.
func (t *Terminal) list(list problem.List, show func(problem.Problem)) {
	list = list.Sorted()
	for i, p := range list {
		show(p)
		if p.Hint == "" || i+1 < len(list) && list[i+1].Hint == p.Hint {
			continue
		}
		if len(p.Commands.All()) > 0 {
			for _, line := range lines(problem.HintOf(p).Completed(t.origin.complete)) {
				t.aside(span{cyan, "hint: "}, span{text: line})
			}
			continue
		}
		for _, line := range lines(p.Hint) {
			t.aside(span{cyan, "hint: "}, span{text: t.origin.pasteable(line)})
		}
	}
}

// message indents any further lines, so that none can pass for another problem.
func (t *Terminal) message(label span, s style, p problem.Problem) {
	all := lines(t.origin.shorten(p.Message))
	p.Message = all[0]
	t.aside(label, span{s, p.Error()})
	for _, line := range all[1:] {
		t.aside(span{text: "  " + line})
	}
}

// hint prints a next step that is part of a result.
func (t *Terminal) hint(format string, args ...any) {
	t.out.line(span{cyan, "hint: "}, span{text: t.origin.pasteable(fmt.Sprintf(format, args...))})
}
