package merge

import (
	"fmt"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/format/record"
)

// A Namer names a path in a message, or says only that there is a record if
// the reader may not read it.
type Namer func(content.Path) string

// Problems lists what keeps the plan from being carried out.
func (p *Plan) Problems(name Namer) problem.List {
	var list problem.List
	// A clash over a folder is reported once, on the page's own record if that has a part in it.
	reporter := map[*Clash]*Step{}
	for _, step := range p.Steps {
		if c := step.Clash; c != nil && (reporter[c] == nil || step.Draft != nil && p.isPage(step.Draft.Work) && step.Draft.Work.Path.Dir() == c.Work) {
			reporter[c] = step
		}
	}
	for _, step := range p.Steps {
		list.Add(step.Faults...)
		for _, c := range step.Conflicts {
			list.Add(p.conflict(step, c))
		}
		if reporter[step.Clash] == step {
			list.Add(p.clash(step, name))
		}
	}
	needed := map[content.Path]bool{}
	for _, need := range p.Needed {
		if path := need.Draft.Path(); !needed[path] {
			needed[path] = true
			list.Add(problem.New(problem.Invalid, "this %s record is also needed, to publish %s", need.Draft.Kind(), name(need.For)).
				At(path).Try("add %s to the records that you publish", problem.Shell(path)))
		}
	}
	return list
}

const eitherSide = "to keep live's, run: %s live\nto keep the workspace's, run: %[1]s workspace"

func (p *Plan) conflict(step *Step, c record.Conflict) problem.Problem {
	path := step.Draft.Path()
	args, message := problem.Shell(path), "both live and the workspace changed this file"
	switch {
	case c.Field != "":
		args += " " + problem.Shell(c.Field)
		message = fmt.Sprintf("both sides changed it: base %s, live %s, workspace %s", c.Base.Brief(), c.Theirs.Brief(), c.Ours.Brief())
	case step.Draft.Base.IsZero():
		message = "both live and the workspace added this file"
	}
	return problem.New(problem.Conflict, "%s", message).At(path).In(c.Field, c.Line).
		Try(eitherSide, "stet resolve -w "+string(p.State.Name)+" "+args+" --take")
}

func (p *Plan) clash(step *Step, name Namer) problem.Problem {
	c, path := step.Clash, step.Path()
	if step.Draft != nil {
		path = step.Draft.Path()
	}
	resolve := fmt.Sprintf("stet resolve -w %s %s --take", p.State.Name, problem.Shell(path))
	conflict := func(format string, args ...any) problem.Problem {
		return problem.New(problem.Conflict, format, args...).At(path)
	}
	switch c.Kind {
	case RecordDeleted:
		return conflict("live has deleted %s since this draft began", name(c.Work)).
			Try("to drop the draft, run: %s live\nto bring the record back, run: %[1]s workspace", resolve)
	case PageDeleted:
		return conflict("live has deleted the page %s that this goes under", c.Work).
			Try("move it with stet mv, or bring the page back: %s workspace", resolve)
	case TwoMoves:
		return conflict("the workspace moved it to %s, but live moved it to %s", c.Work, name(c.Live)).
			Try(eitherSide, resolve)
	case Cycle:
		return conflict("with the moves made on live, %s would be inside itself", c.Work).
			Try("to undo the workspace's move, run: %s live", resolve)
	case Occupied:
		return conflict("it would go to %s, but another record is in the way: %s", c.Work, name(c.Live)).
			Try("move one of them with stet mv, or give way: %s live", resolve)
	case ChangedOnLive:
		return conflict("it is marked for deletion, but live has changed it since").
			Try("to keep it, run: %s live\nto delete it anyway, run: %[1]s workspace", resolve)
	case Unsweepable:
		return conflict("it came under %s on live after that was marked for deletion", c.Work).
			Try("to keep both, run: %s live\nto delete it too, run: %[1]s workspace", resolve)
	default:
		return conflict("%s would be left without its page %s", name(c.Live), c.Work).
			Try("move or delete that too, or keep the page: %s live", resolve)
	}
}

// Sealed carries a Plan through a public signature without making its fields a promise.
type Sealed struct{ plan *Plan }

// Seal wraps a plan.
func Seal(p *Plan) Sealed { return Sealed{p} }

// Unseal returns the plan that Seal wrapped.
func Unseal(s Sealed) *Plan { return s.plan }
