package main

import (
	"fmt"
	"os/exec"
	"regexp"
	"strconv"
)

// mostForVariant is how much more a publish may cost with kept IDs, or in another format.
const mostForVariant = 1.5

// measureVariants takes its ratios from two Go benchmarks, which publish in their own process.
func measureVariants(r *run) error {
	out, err := output(exec.CommandContext(r.ctx, "go", "test", "-run", "^$",
		"-bench", "PublishWithKeptIDs|PublishByFormat", "-benchtime", fmt.Sprint(5*r.rounds, "x"),
		"github.com/stet-content/stet/internal/engine/publish"))
	if err != nil {
		return err
	}
	for _, row := range []struct{ unit, title string }{
		{"times-plain", "with 100,000 entries in `stet.ids.yaml` against none"},
		{"json/yaml", "of JSON against YAML"},
		{"toml/yaml", "of TOML against YAML"},
		{"markdown/yaml", "of a page with YAML front matter against YAML"},
		{"toml-page/yaml", "of a page with TOML front matter against YAML"},
		{"json-page/yaml", "of a page with JSON front matter against YAML"},
	} {
		found := regexp.MustCompile(`([0-9.]+) ` + row.unit).FindStringSubmatch(out)
		if found == nil {
			return fmt.Errorf("the Go benchmarks do not report %s:\n%s", row.unit, out)
		}
		ratio, err := strconv.ParseFloat(found[1], 64)
		if err != nil {
			return err
		}
		r.table.add("A publish "+row.title, "", "", fmt.Sprintf("%.2f× the time", ratio), fmt.Sprint("≤ ", mostForVariant), ratio <= mostForVariant)
	}
	return nil
}
