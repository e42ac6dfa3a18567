package main

import (
	"strings"
	"testing"
)

// Examples are run in a workspace of the sample site, spring, which has these drafts.
const exampleSite = `stet init site --sample && stet -C site workspace create spring && cd site/workspaces/spring
stet set launch title=First && stet publish
stet set launch title=Second && stet --as editor set annual-report title=Second`

// exampleHooks adds a build and a preview hook, and gives articles an address.
const exampleHooks = `printf '#!/bin/sh\necho http://127.0.0.1/\n' | tee ../../hooks/build >../../hooks/preview
chmod +x ../../hooks/build ../../hooks/preview
stet set --live stet.yaml 'types.article.url=/news/{slug}/'`

// exampleScenes give some commands what else they need before each example.
var exampleScenes = map[string]string{
	"stet":                  "cd ../../.. && rm -rf site",
	"stet init":             "cd ../../.. && mkdir -p path/to && mv site/live path/to/content && rm -rf site",
	"stet workspace":        "cd ../.. && stet workspace delete spring --force",
	"stet workspace create": "cd ../.. && stet workspace delete spring --force",
	"stet workspace delete": "stet discard --all",
	"stet token revoke":     "TOKEN=$(stet token create editor)",
	"stet approve":          "stet ready launch && stet publish launch && stet submit && DIGEST=$(stet diff | grep -oE '[0-9a-f]{32}' | tail -n 1)",
	"stet accept":           "COMMENT=$(stet comment launch --field title --suggest Third | grep -oE '[0-9a-f]{8}')",
	"stet reject":           "stet submit",
	"stet withdraw":         "stet submit",
	"stet schedule":         "stet discard press",
	"stet publish":          "stet discard press",
	"stet resolve":          "stet set --live launch title=Third && cp news/launch.yaml ~/merged.yaml",
	"stet save":             "cp news/launch.yaml ~",
	"stet merge-file":       "cd ~ && echo 'a: 1' | tee mine.yaml base.yaml theirs.yaml",
	"stet build":            exampleHooks + " && stet build",
	"stet preview":          exampleHooks,
	"stet sync":             "cd ~ && git clone -q --bare site/repo.git host.git && stet init tracking --from host.git --track && cd tracking",
	"stet doctor":           "cd ../../..",
	"stet forget":           "stet publish launch",
	"stet log":              "COMMIT=$(git -C ../../repo.git rev-parse live)",
	"stet revert":           "COMMIT=$(git -C ../../repo.git rev-parse live)",
	"stet rollback":         "stet snapshot launch -m 'before the rewrite' && stet set launch title=Third",
	"stet restore":          "stet discard --all && stet rm launch && stet publish && stet set about title=New && COMMIT=$(stet discard about | grep -oE '[0-9a-f]{12}$')",
}

// What differs from site to site comes from the scene.
var examplePlaceholders = strings.NewReplacer("3f2a9c1d08e4", "$COMMIT", "3f2a9c1", "$COMMIT", "5d41402abc4b", "$DIGEST", "9c1f04ab", "$TOKEN",
	"3f9a1c07", "$COMMENT")

// Examples with one of these need a network, another shell or a daemon that stays.
var examplesNotRun = []string{"example.org", "origin/main", " serve", "completion "}

func TestEveryExampleInTheHelpRuns(t *testing.T) {
	t.Parallel()
	template := newShell(t)
	template.exits(0, "sh", "-ec", exampleSite)
	for _, cmd := range commandsUnder(newRoot()) {
		examples := strings.Split(cmd.Example, "\n")
		if !cmd.HasParent() {
			examples = []string{cmd.Example} // one story
		}
		for _, example := range examples {
			if cmd.Hidden || containsAny(example, examplesNotRun) {
				continue
			}
			t.Run(cmd.Name(), func(t *testing.T) {
				t.Parallel()
				newShell(t).exits(0, "sh", "-ec", "cp -Rp \"$0\"/site .\ncd site/workspaces/spring\n"+
					exampleScenes[cmd.CommandPath()]+"\n"+examplePlaceholders.Replace(example), template.dir)
			})
		}
	}
}

func containsAny(text string, parts []string) bool {
	for _, part := range parts {
		if strings.Contains(text, part) {
			return true
		}
	}
	return false
}
