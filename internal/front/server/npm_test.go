package server_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stet-content/stet/internal/dev/npmtools"
	"github.com/stet-content/stet/internal/front/api"
	"github.com/stet-content/stet/internal/front/server/servertest"
)

// npmProject returns a project with the API's description and the files of testdata.
func npmProject(t *testing.T, packages ...string) npmtools.Project {
	t.Helper()
	p := npmtools.NewProject(t, packages...)
	description, err := api.Describe()
	if err == nil {
		err = os.CopyFS(p.Dir, os.DirFS("testdata"))
	}
	if err != nil {
		t.Fatal(err)
	}
	servertest.Write(t, filepath.Join(p.Dir, "openapi.yaml"), string(description), 0o644)
	return p
}

func runIn(t *testing.T, p npmtools.Project, program string, args ...string) string {
	t.Helper()
	output, err := p.Command(program, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, output)
	}
	return strings.TrimSpace(string(output))
}

func TestTheDescriptionPassesRedoclysLint(t *testing.T) {
	t.Parallel()
	// The strict rules make errors of the recommended rules' warnings.
	runIn(t, npmProject(t, "@redocly/cli"), "redocly", "lint", "--extends=recommended-strict", "--format=stylish", "openapi.yaml")
}

func TestAGeneratedClientCompilesAndWorks(t *testing.T) {
	p := npmProject(t, "openapi-typescript", "openapi-fetch", "typescript")
	s := newScene(t)
	runIn(t, p, "openapi-typescript", "openapi.yaml", "--output", "stet.d.ts")
	runIn(t, p, "tsc", "--strict", "--module", "nodenext", "--target", "es2022", "--skipDefaultLibCheck", "client.mts")
	const script = `import {edit} from "./client.mjs"; console.log(String(await edit(...process.argv.slice(1))))`
	if got := runIn(t, p, "node", "--input-type=module", "--eval", script, s.URL, s.editor); got != "modified,in-review,Typed" {
		t.Error(got)
	}
}

func TestEventSourceResumesFromTheFirstFrame(t *testing.T) {
	p := npmProject(t, "eventsource")
	s := newScene(t)
	if got := runIn(t, p, "node", "resume.mjs", s.URL, s.editor); got != "news/launch.yaml" {
		t.Errorf("got %q, and not the event from while it was away", got)
	}
}
