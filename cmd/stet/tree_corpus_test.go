package main

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/stet-content/stet/workspace"
)

// refusedPaths runs stet, which must find content invalid, and returns the path of each problem.
func (s shell) refusedPaths(args ...string) []string {
	s.Helper()
	var result struct{ Problems []workspace.Problem }
	if err := json.Unmarshal([]byte(s.exits(5, "stet", append(args, "--json")...)), &result); err != nil {
		s.Fatal(err)
	}
	var paths []string
	for _, p := range result.Problems {
		paths = append(paths, string(p.Path))
	}
	return paths
}

// ruleReferrers reads the baselines as plain text, and returns those that list each rule.
func (s shell) ruleReferrers(source string) (referrers map[string][]string, total int) {
	referrers = map[string][]string{}
	listed := regexp.MustCompile(`(?m)^ +- (\S+)\s*$`)
	for _, name := range slices.Sorted(maps.Keys(s.hashes(filepath.Join(source, "baselines")))) {
		data, _ := os.ReadFile(filepath.Join(source, "baselines", name))
		_, profile, _ := strings.Cut(string(data), "\nprofile:")
		for _, match := range listed.FindAllStringSubmatch(profile, -1) {
			referrers[match[1]] = append(referrers[match[1]], "baselines/"+name)
			total++
		}
	}
	return referrers, total
}

func TestReferencesInRealContentSurviveAMoveAndRefuseADelete(t *testing.T) {
	t.Parallel()
	s, source := newShell(t), filepath.Join(corpusSites(t), "macos-security")
	const folder = "site/workspaces/spring"
	referrers, total := s.ruleReferrers(source)
	t.Logf("%d references to %d rules", total, len(referrers))
	s.exits(0, "stet", "init", "site", "--from", source)
	s.exits(0, "stet", "-C", "site", "workspace", "create", "spring")
	s.edit(folder+"/stet.yaml", func(text string) string {
		return text + "types:\n  baseline: {match: baselines/**, references: [profile.rules]}\n"
	})
	s.exits(0, "stet", "-C", folder, "publish")

	want := map[string]string{}
	for path, hash := range s.hashes(filepath.Join(s.dir, "site/live")) {
		want[strings.Replace(path, "rules/os/", "rules/system/os/", 1)] = hash
	}
	s.exits(0, "stet", "-C", folder, "mv", "rules/os", "rules/system/os")
	s.exits(0, "stet", "-C", folder, "publish")
	s.exits(0, "stet", "-C", "site", "check")

	path, rule := s.firstRecord(filepath.Join(source, "rules/os"), regexp.MustCompile(`(?m)^id: (os_airdrop\S+)`))
	s.exits(0, "stet", "-C", folder, "rm", "rules/system/os/"+path)
	if diff := cmp.Diff(referrers[rule], s.refusedPaths("-C", folder, "publish")); diff != "" {
		t.Errorf("the referrers of %s (-want +got):\n%s", rule, diff)
	}

	// Every reference is still followed: without the rules, each one is a problem.
	s.exits(0, "stet", "-C", folder, "rm", "-r", "rules")
	if got := len(s.refusedPaths("-C", folder, "publish")); got != total {
		t.Errorf("deleting every rule breaks %d references, want %d", got, total)
	}
	if diff := cmp.Diff(want, s.hashes(filepath.Join(s.dir, "site/live"))); diff != "" {
		t.Errorf("live should have the move and nothing else (-want +got):\n%s", diff)
	}
}
