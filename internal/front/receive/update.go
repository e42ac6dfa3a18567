package receive

import (
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/store/draft"
	"github.com/stet-content/stet/repo"
	"github.com/stet-content/stet/workspace"
)

// A purpose is what a push asks for, by the start of its ref.
type purpose repo.Ref

const (
	toSave    = purpose(draft.Branches)
	toSubmit  = purpose("refs/review/")
	toPublish = purpose("refs/publish/")
)

// An update is one ref of a push.
type update struct{ repo.RefUpdate }

// parts splits the ref into what the push asks for and of which workspace. Both are "" for any other ref.
func (u update) parts() (purpose, content.Workspace) {
	for _, p := range []purpose{toSave, toSubmit, toPublish} {
		if name, ok := strings.CutPrefix(string(u.Ref), string(p)); ok {
			return p, content.Workspace(name)
		}
	}
	return "", ""
}

// check refuses an update by its ref alone.
func (u update) check() error {
	switch purpose, name := u.parts(); {
	case name == content.Live:
		return problem.New(problem.Denied, "nobody can push to live, which moves only by a publish").
			Try("to publish through a workspace, run: git push origin HEAD:refs/publish/NAME\n" +
				"to ask for a review instead: git push origin HEAD:refs/review/NAME")
	case strings.HasPrefix(string(u.Ref), "refs/stet/"):
		return problem.New(problem.Denied, "nobody can push to refs/stet/, where stet keeps its own state").
			Try("push one branch at a time, without --mirror: git push origin NAME")
	case purpose == "":
		return problem.New(problem.Usage, "a site has no place for %.200s", u.Ref).
			Try("push to a branch, to refs/review/NAME or to refs/publish/NAME")
	case purpose != toSave && u.New.IsZero():
		return problem.New(problem.Usage, "%.200s is only a way to ask, and cannot be deleted", u.Ref).
			Try("to end a review, run: %s", problem.Stet("withdraw", "-w", name))
	default:
		return draft.CheckName(name)
	}
}

// options are those of git push -o.
type options struct {
	message string
	records []workspace.Selector // to submit or publish, if not all
	force   bool
}

func parseOptions(given []string) (options, error) {
	var o options
	for _, option := range given {
		switch name, value, _ := strings.Cut(option, "="); {
		case name == "message" && value != "":
			o.message = value
		case name == "record" && value != "":
			o.records = append(o.records, workspace.Selector(value))
		case option == "force":
			o.force = true
		case strings.Contains(name, "."):
			// It is for another host, as ci.skip is. With push.pushOption, Git sends it to all.
		default:
			return o, problem.New(problem.Usage, "there is no push option %.80q", option).
				Try("a review or a publish takes -o message=TEXT and -o record=PATH, and a delete takes -o force")
		}
	}
	return o, nil
}
