package guard

import (
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
)

// automation has the names, in the repository's root and in lower case, from which hosts take what to run and who must review.
var automation = []string{
	".github", ".gitlab", ".gitlab-ci.yml", ".gitea", ".forgejo", "bitbucket-pipelines.yml", "azure-pipelines.yml", ".azure-pipelines",
	".build.yml", ".builds", ".circleci", ".travis.yml", ".drone.yml", ".woodpecker", ".woodpecker.yml", ".woodpecker.yaml",
	".buildkite", ".cirrus.yml", ".semaphore", ".teamcity", ".tekton", "appveyor.yml", ".appveyor.yml", "jenkinsfile",
	"cloudbuild.yaml", "buildspec.yml", "amplify.yml", "netlify.toml", "vercel.json", ".readthedocs.yaml", ".readthedocs.yml",
	"codeowners", ".gitmodules",
}

// NeedAdminForCode refuses anyone but an admin a change to what is not content, on a site that tracks
// an upstream. Stet's credential passes the host's review, and must carry no editor's code past it.
func NeedAdminForCode(g Guard, paths ...content.Path) problem.List {
	if !g.live.Tracks() {
		return nil
	}
	for _, path := range paths {
		top, _, _ := strings.Cut(strings.ToLower(string(path)), "/")
		switch {
		case path == "" || path == content.PolicyPath: // which has a rule of its own
		case slices.Contains(automation, top):
			return g.NeedAdmin(path, "change the settings of the upstream's CI")
		case !g.live.Policy.Names.InRoots(path):
			return g.NeedAdmin(path, "change a file of the upstream outside content.roots")
		}
	}
	return nil
}
