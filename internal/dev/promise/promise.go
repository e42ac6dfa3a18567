// Package promise lets tests hold Stet to what it has released. Each .txt file
// here lists one part of the interface, a line for each thing a program may rely on.
package promise

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// Keep fails if a line of the named list is not among today's, or the reverse.
// With STET_RECORD set it adds today's new lines to the list. It never removes one.
func Keep(t *testing.T, name string, today []string) {
	t.Helper()
	file := filepath.Join(ModuleRoot(t), "internal", "dev", "promise", name)
	data, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	recorded := strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' })
	for _, line := range missing(recorded, today) {
		t.Errorf("removed or changed, which breaks programs: %s", line)
	}
	added := missing(today, recorded)
	if os.Getenv("STET_RECORD") == "" {
		for _, line := range added {
			t.Errorf("new; if it is to stay for good, run `make promises`: %s", line)
		}
		return
	}
	all := slices.Sorted(slices.Values(append(recorded, added...)))
	if err := os.WriteFile(file, []byte(strings.Join(all, "\n")+"\n"), 0o666); err != nil {
		t.Fatal(err)
	}
}

// missing returns those of lines that others lacks, in order and each once.
func missing(lines, others []string) []string {
	others = slices.Sorted(slices.Values(others))
	return slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(lines))), func(line string) bool {
		_, found := slices.BinarySearch(others, line)
		return found
	})
}

// ModuleRoot returns the folder that holds go.mod.
func ModuleRoot(t *testing.T) string {
	t.Helper()
	dir, err := os.Getwd()
	for err == nil && dir != filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		dir = filepath.Dir(dir)
	}
	t.Fatalf("the test is not running in the module: %v", err)
	return ""
}
