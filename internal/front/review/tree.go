package review

import (
	"fmt"
	"slices"

	"github.com/stet-content/stet/internal/rules/status"
	"github.com/stet-content/stet/workspace"
)

// In pixels. A row is as tall as its text, so lines run to 100%.
const (
	laneWidth = 18
	dotHeight = 26
)

// A graph is one version's slice of the tree, which is drawn newest first.
type graph struct {
	Width, X, Y int
	// Passing holds the x of each line that only goes by.
	Passing []int
	// Joins are the paths that come down from the version's children.
	Joins []string
	// Continues says that a line goes on down to its parent.
	Continues bool
}

// drawTree gives each line of descent a lane. The published version's has the first.
func drawTree(versions []workspace.LogVersion) []graph {
	trunk := trunkOf(versions)
	lanes := []workspace.Version{""} // the version that each lane leads down to
	graphs := make([]graph, len(versions))
	for i, v := range versions {
		lane := laneFor(lanes, v.Version, trunk)
		if lane == len(lanes) {
			lanes = append(lanes, "")
		}
		g := graph{X: laneX(lane), Y: dotHeight, Continues: v.Parent != ""}
		for other, awaited := range lanes {
			x := laneX(other)
			if awaited == v.Version {
				// A curve from the top of that lane to this version's dot.
				g.Joins = append(g.Joins, fmt.Sprintf("M%d 0C%d %d %d %d %d %d", x, x, dotHeight*2/3, g.X, dotHeight/3, g.X, dotHeight))
				lanes[other] = ""
			} else if awaited != "" {
				g.Passing = append(g.Passing, x)
			}
		}
		lanes[lane] = v.Parent
		graphs[i] = g
	}
	for i := range graphs {
		graphs[i].Width = len(lanes) * laneWidth
	}
	return graphs
}

func laneX(lane int) int { return lane*laneWidth + laneWidth/2 }

// laneFor returns the lane that leads to v, or else a free one, or else len(lanes) for a new one.
func laneFor(lanes []workspace.Version, v workspace.Version, trunk map[workspace.Version]bool) int {
	if trunk[v] {
		return 0
	}
	if lane := slices.Index(lanes, v); lane >= 0 {
		return lane
	}
	if free := slices.Index(lanes[1:], ""); free >= 0 {
		return free + 1
	}
	return len(lanes)
}

// trunkOf returns the published version, or else the newest, and all that it descends from.
func trunkOf(versions []workspace.LogVersion) map[workspace.Version]bool {
	trunk := map[workspace.Version]bool{}
	head := max(slices.IndexFunc(versions, func(v workspace.LogVersion) bool { return v.Status == status.Published }), 0)
	for i, v := range versions {
		if i == head || trunk[v.Version] {
			trunk[v.Version], trunk[v.Parent] = true, true
		}
	}
	return trunk
}
