package inhook

import (
	"os"
	"slices"
	"strings"
)

// withheldVariables are not passed on from Stet's environment, as they would point
// a hook's own stet or git at another user, site or repository.
var withheldVariables = []string{
	"STET_USER", "STET_SERVER", "STET_TOKEN", "STET_COMMIT",
	"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_NAMESPACE", "GIT_COMMON_DIR",
	"GIT_OBJECT_DIRECTORY", "GIT_ALTERNATE_OBJECT_DIRECTORIES", "GIT_QUARANTINE_PATH",
}

// Environment returns the part of Stet's environment that a hook gets.
func Environment() []string {
	return slices.DeleteFunc(os.Environ(), func(entry string) bool {
		name, _, _ := strings.Cut(entry, "=")
		return slices.Contains(withheldVariables, name)
	})
}
