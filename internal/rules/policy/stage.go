package policy

import (
	"slices"
	"strings"
	"unicode"

	"github.com/stet-content/stet/acl"
	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/rules/strict"
)

// A Stage is one step of review.
type Stage struct {
	Name         content.StageName
	Path         content.Path   // a folder, or one file with its translations
	Languages    []content.Lang // none: all
	Reviewers    []acl.Subject  // none: anyone who may edit
	Approvals    int
	Locked       bool
	SelfApproval bool
	Line         int // in stet.yaml
}

// StagesFor returns the stages that cover any of paths, in the policy's order.
// An empty path stands for no place, and nothing covers it.
func (p *Policy) StagesFor(paths ...content.Path) []Stage {
	var stages []Stage
	for _, stage := range p.Stages {
		covered := func(path content.Path) bool { return p.stageCovers(stage, path) }
		if slices.ContainsFunc(paths, covered) {
			stages = append(stages, stage)
		}
	}
	return stages
}

func (p *Policy) stageCovers(stage Stage, path content.Path) bool {
	if path == "" || !p.Names.Within(path, stage.Path) {
		return false
	}
	return len(stage.Languages) == 0 || slices.Contains(stage.Languages, p.Names.LanguageOf(path))
}

// Covers reports whether the stage with this name covers any of paths.
func (p *Policy) Covers(stage content.StageName, paths ...content.Path) bool {
	return slices.ContainsFunc(p.StagesFor(paths...), func(s Stage) bool { return s.Name == stage })
}

func (p *Policy) readStages(n strict.Node) []Stage {
	var stages []Stage
	for _, item := range n.Items() {
		if !item.Only("name", "path", "languages", "reviewers", "approvals", "locked", "self_approval") {
			continue
		}
		stage := p.readStage(item)
		if stage.Name != "" && slices.ContainsFunc(stages, func(s Stage) bool { return s.Name == stage.Name }) {
			item.Get("name").Fault("give each stage its own name", "there are two stages named %q", stage.Name)
		}
		stages = append(stages, stage)
	}
	return stages
}

func (p *Policy) readStage(n strict.Node) Stage {
	name, ok := n.Get("name").Required("legal").Text()
	if ok {
		checkLabel(n.Get("name"), "stage", name)
	}
	faultsBefore := len(n.Faults())
	stage := Stage{Name: content.StageName(name), Line: n.Line(), Reviewers: p.readPeople(n.Get("reviewers"))}
	reviewersKnown := len(n.Faults()) == faultsBefore
	stage.Path = readPath(n.Get("path"))
	stage.Languages = p.readLanguageLimit(n.Get("languages"))
	stage.Approvals = n.Get("approvals").Count(1)
	stage.Locked = n.Get("locked").Bool(true)
	stage.SelfApproval = n.Get("self_approval").Bool(false)
	// A misspelt reviewer has been reported already, and would make the count too low.
	most := p.countReviewers(stage)
	if reviewersKnown && most > 0 && stage.Approvals > most {
		n.Get("approvals").Fault("add reviewers, or ask for fewer approvals",
			"the stage can never pass: it needs %d approvals, and only %d could be given", stage.Approvals, most)
	}
	return stage
}

// countReviewers returns how many users could ever approve at stage.
func (p *Policy) countReviewers(stage Stage) int {
	rules := p.Rules(nil)
	count := 0
	for _, user := range p.order {
		if len(stage.Reviewers) == 0 || rules.Is(user, stage.Reviewers) {
			count++
		}
	}
	return count
}

// checkLabel checks the name of a stage or a type, which is shown on one line.
func checkLabel(n strict.Node, what, name string) {
	if name == "" || name != strings.TrimSpace(name) || strings.ContainsFunc(name, unicode.IsControl) {
		n.Fault("use a word or two on one line, with no space around them", "%q cannot be the name of a %s", name, what)
	}
}
