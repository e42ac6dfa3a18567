package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var (
	consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")
	anyHash      = regexp.MustCompile(`\b[0-9a-f]{7,}\b`)
	markdownLink = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	heading      = regexp.MustCompile(`(?m)^#+ (.*)$`)
	punctuation  = regexp.MustCompile(`[^\pL\pN _-]`)
)

func readPage(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// manualPages lists the Markdown files in docs and its sub-folders.
func manualPages(t *testing.T) []string {
	t.Helper()
	var pages []string
	err := filepath.WalkDir("../../docs", func(name string, _ fs.DirEntry, err error) error {
		if filepath.Ext(name) == ".md" {
			pages = append(pages, name)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return pages
}

func TestTheDocsShowWhatTheirCommandsPrint(t *testing.T) {
	t.Parallel()
	for _, page := range []string{"README.md", "docs/guides/getting-started.md", "docs/guides/existing-content.md"} {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			var shown, script strings.Builder
			for _, block := range consoleBlock.FindAllStringSubmatch(readPage(t, "../../"+page), -1) {
				shown.WriteString(block[1])
			}
			for line := range strings.Lines(shown.String()) {
				if command, ok := strings.CutPrefix(line, "$ "); ok {
					script.WriteString("cat <<'LINE'\n" + line + "LINE\n" + command)
				}
			}
			if script.Len() == 0 {
				t.Fatal("the page shows no commands")
			}
			printed := newShell(t).exits(0, "sh", "-ec", "exec 2>&1\n"+script.String())
			if diff := cmp.Diff(anyHash.ReplaceAllString(shown.String(), "HASH"), anyHash.ReplaceAllString(printed, "HASH")); diff != "" {
				t.Errorf("-shown +printed:\n%s", diff)
			}
		})
	}
}

func TestLinksInTheDocsLeadSomewhere(t *testing.T) {
	top, _ := filepath.Glob("../../*.md")
	pages := manualPages(t)
	readme := readPage(t, "../../README.md")
	for _, page := range pages {
		if !strings.Contains(readme, "("+strings.TrimPrefix(filepath.ToSlash(page), "../../")+")") {
			t.Errorf("the README does not list %s", page)
		}
	}
	for _, page := range append(top, pages...) {
		for _, link := range markdownLink.FindAllStringSubmatch(readPage(t, page), -1) {
			target := page
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(page), link[1])
			}
			if _, err := os.Stat(target); err != nil || link[2] != "" && !hasAnchor(readPage(t, target), link[2]) {
				t.Errorf("%s: %s leads nowhere", page, link[0][1:])
			}
		}
	}
}

func hasAnchor(page, anchor string) bool {
	for _, title := range heading.FindAllStringSubmatch(page, -1) {
		if strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(title[1]), ""), " ", "-") == anchor {
			return true
		}
	}
	return false
}
