// Package sample holds the small site that "stet init --sample" starts from.
package sample

import (
	"embed"
	"io/fs"
)

//go:embed *.yaml authors guides images news press schemas settings
var files embed.FS

// Files returns the site's content, with stet.yaml at its root.
func Files() fs.FS { return files }
