package publish_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/records"
	"github.com/stet-content/stet/internal/engine/request"
)

// BenchmarkPublishByFormat times a publish that has to merge, since live changed
// another field. It takes the formats in turn, and reports each as a multiple of YAML.
func BenchmarkPublishByFormat(b *testing.B) {
	fields := func(line string) string {
		var text strings.Builder
		for i := range 40 {
			fmt.Fprintf(&text, line, i, "Some words, as long as a title or a summary")
		}
		return text.String()
	}
	inYAML, inTOML, inJSON := fields("f%d: %q\n"), fields("f%d = %q\n"), "{\n"+fields("  \"f%d\": %q,\n")+"  \"last\": 1\n}\n"
	body := strings.Repeat("A paragraph of the page's text.\n\n", 20)
	files := testsite.Files{
		"stet.yaml":      "format: 1\nusers: {admin: {admin: true}}\ncontent: {}\n",
		"yaml.yaml":      inYAML,
		"json.json":      inJSON,
		"toml.toml":      inTOML,
		"markdown.md":    "---\n" + inYAML + "---\n" + body,
		"toml-page.mdx":  "+++\n" + inTOML + "+++\n" + body,
		"json-page.html": inJSON + body,
	}
	admin := testsite.Admin(testsite.New(b, files))
	delete(files, content.PolicyPath)

	spent := map[content.Path]time.Duration{}
	for round := 0; b.Loop(); round++ {
		for path := range files {
			for _, r := range []records.SetRequest{
				{Scope: testsite.Scope, Set: []request.Assignment{request.Assignment(fmt.Sprint("f3=", round))}},
				{Live: true, Set: []request.Assignment{request.Assignment(fmt.Sprint("f30=", round))}},
			} {
				r.Record = request.Selector(path)
				_, err := records.Set(b.Context(), admin, r)
				testsite.Check(b, err)
			}
			start := time.Now()
			_, err := publish.Run(b.Context(), admin, publish.Request{Scope: testsite.Scope})
			spent[path] += time.Since(start)
			testsite.Check(b, err)
		}
	}
	for path, took := range spent {
		b.ReportMetric(float64(took)/float64(spent["yaml.yaml"]), strings.TrimSuffix(string(path), path.Ext())+"/yaml")
	}
}
