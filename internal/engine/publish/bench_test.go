package publish_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/dev/testsite"
	"github.com/stet-content/stet/internal/engine/publish"
	"github.com/stet-content/stet/internal/engine/site"
	"github.com/stet-content/stet/internal/store/keptids"
)

// BenchmarkPublishWithKeptIDs reports how many times as long the publish of one
// edit takes with 100,000 entries in stet.ids.yaml as with no such file.
func BenchmarkPublishWithKeptIDs(b *testing.B) {
	kept := keptids.Changes{"news/a.yaml": "old/a"}
	for i := range 100_000 {
		kept[content.Path(fmt.Sprintf("archive/%d/record-%d.yaml", i/100, i))] = content.ID(fmt.Sprint("news/record-", i))
	}
	plain := testsite.New(b, testsite.Files{"news/a.yaml": "n: 0\n"})
	moved := testsite.New(b, testsite.Files{"news/a.yaml": "n: 0\n", content.IDsPath: string(keptids.Table{}.With(kept).Bytes())})

	took := map[*site.Site]time.Duration{}
	for n := 1; b.Loop(); n++ {
		for _, s := range []*site.Site{plain, moved} {
			testsite.Save(b, s, "news/a.yaml", fmt.Sprintf("n: %d\n", n))
			start := time.Now()
			_, err := publish.Run(b.Context(), testsite.Admin(s), publish.Request{Scope: testsite.Scope})
			took[s] += time.Since(start)
			testsite.Check(b, err)
		}
	}
	b.ReportMetric(float64(took[moved])/float64(took[plain]), "times-plain")
}
