package review

import (
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/workspace"
)

// pictureFolders are where generators keep the files that a page names from the site's root.
var pictureFolders = []string{"", "static", "public", "assets", "content", "src"}

// pictureLink returns the address of a picture that the record at page names as source.
func (v Visit) pictureLink(name workspace.Name, page workspace.Path, source string, old bool) string {
	values := url.Values{"page": {string(page)}, "picture": {source}, "workspace": {string(name)}}
	if old && v.Preview == "" { // a preview reads nothing but its workspace
		values.Del("workspace")
	}
	return v.link(FilePath, values)
}

// picturePaths lists the files that a page may mean by a picture's source, the likeliest first.
func picturePaths(page, source string) []workspace.Path {
	var candidates []string
	switch {
	case strings.HasPrefix(source, "~/"), strings.HasPrefix(source, "@/"): // Astro's aliases
		candidates = []string{path.Join("src", source[2:])}
	case strings.HasPrefix(source, "/"):
		for _, folder := range pictureFolders {
			candidates = append(candidates, path.Join(folder, source[1:]))
		}
	default:
		// The second is from the built page, which is a folder named after the file.
		candidates = []string{path.Join(path.Dir(page), source), path.Join(strings.TrimSuffix(page, path.Ext(page)), source)}
	}
	var paths []workspace.Path
	for _, candidate := range candidates {
		isPicture := slices.Contains(pictures, strings.ToLower(path.Ext(candidate)))
		if isPicture && !strings.HasPrefix(candidate, "../") {
			paths = append(paths, workspace.Path(candidate))
		}
	}
	return paths
}

// findPicture returns the first of those files that the visitor may read.
func findPicture(v Visit, scope workspace.Scope) (workspace.ShowResult, error) {
	for _, candidate := range picturePaths(v.query("page"), v.query("picture")) {
		shown, err := ask(v, workspace.Show{Scope: scope, Record: pathSelector(candidate)})
		if problem.From(err).Kind() != problem.NotFound {
			return shown, err
		}
	}
	return workspace.ShowResult{}, problem.New(problem.NotFound, "the site has no such picture")
}
