package oracle

import (
	"regexp"
	"slices"
	"strings"
)

const policyFile = "stet.yaml"

// A user is a name in the policy.
type user string

const (
	admin  user = "admin"
	editor user = "editor"
	writer user = "writer"
	temp   user = "temp" // only reads, and comes and goes
)

// outsiders are the users whom closedLine shuts out.
var outsiders = []user{editor, writer, temp}

// fullPolicy is the policy with all of optionalLines in it. Each stage has a reviewer of
// its own, so that who approved says which stage did.
const fullPolicy = `format: 1
languages: [en, de]
on_delete: conflict
users:
  admin: {admin: true}
  editor: {groups: [staff]}
  writer: {groups: [staff]}
  counsel: {groups: [reviewers]}
  senior: {groups: [reviewers]}
  proofer: {groups: [reviewers]}
  linguist: {groups: [reviewers]}
  temp: {groups: [guests]}
grants:
  - {to: everyone, allow: [read]}
  - {to: staff, allow: [create, edit, move, delete, publish]}
types:
  guide: {match: "guide/**"}
  article: {match: ["**/*.md", "**/*.yaml"], unique: [slug]}
stages:
  - {name: legal, path: /press, reviewers: [counsel]}
  - {name: desk, path: /news, reviewers: [senior], locked: false}
  - {name: proof, path: /press, reviewers: [proofer]}
  - {name: german, languages: [de], reviewers: [linguist]}
`

// optionalLines are how the lines start that a story adds to the policy and takes out.
var optionalLines = []string{"on_delete:", "  temp:", "  guide:", "  - {name: desk", "  - {name: proof", "  - {name: german"}

// togglePolicyLine adds the optional line that starts so, or takes it out.
func togglePolicyLine(policy, start string) string {
	var toggled strings.Builder
	for line := range strings.Lines(fullPolicy) {
		present := strings.Contains(policy, line)
		if present != strings.HasPrefix(line, start) {
			toggled.WriteString(line)
		}
	}
	return toggled.String()
}

// A stage is a review that the policy asks for.
type stage struct {
	name string
	// It covers a folder, or else a language.
	folder, language string
	reviewer         user
}

var stagePattern = regexp.MustCompile(`name: (\w+), (?:path: /(\w+)|languages: \[(\w+)\]), reviewers: \[(\w+)\]`)

// stages lists the stages of the tree's policy, in order.
func (t tree) stages() []stage {
	var stages []stage
	for _, match := range stagePattern.FindAllStringSubmatch(t[policyFile], -1) {
		stages = append(stages, stage{name: match[1], folder: match[2], language: match[3], reviewer: user(match[4])})
	}
	return stages
}

// stagesOver lists the stages that a path is under.
func (t tree) stagesOver(name string) []stage {
	return slices.DeleteFunc(t.stages(), func(s stage) bool { return !isUnder(name, s.folder) && languageOf(name) != s.language })
}
