package record

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A sketch is a generated document that knows how it is written, so that a test
// can say to the byte what a merge of edits to it should give. Each edit belongs
// to a side, and shows only when that side is drawn.
type sketch struct {
	key, text      string
	kind           Kind
	flow           bool
	indent         int
	children       []*sketch
	gap, note      bool
	above          bool
	added, removed sideSet
	edited, noted  sideSet
}

type sideSet uint8

const byOurs, byTheirs sideSet = 1, 2

type sketcher struct {
	*rand.Rand
	serial int
}

func (g *sketcher) chance(n int) bool { return g.IntN(n) == 0 }

// side returns one of the allowed sides, or mostly none.
func (g *sketcher) side(allowed sideSet) sideSet { return sideSet(1<<g.IntN(10)) & allowed }

func (g *sketcher) node(depth int, inFlow bool, allowed sideSet) *sketch {
	g.serial++
	s := &sketch{key: fmt.Sprintf("k%d", 9999-g.serial), kind: String, indent: 2 + 2*g.IntN(2)}
	if !inFlow {
		s.gap, s.note, s.above, s.noted = g.chance(5), g.chance(5), g.chance(5), g.side(allowed)
	}
	if depth > 0 && (depth > 3 || g.chance(2)) {
		forms := []string{"v%d@", "'v%d@: x'", `"v%d@ # \" é"`, "|\nv%d@\n\n  # no comment\nend", ">-\nv%d@\nend", "!tag v%d@", "v%d@\nand on"}
		if inFlow {
			forms = forms[:3]
		}
		s.text, s.edited = fmt.Sprintf(forms[g.IntN(len(forms))], g.serial), g.side(allowed)
		return s
	}
	s.kind, s.flow = []Kind{Map, List}[g.IntN(2)], inFlow || g.chance(4)
	for range 1 + g.IntN(3) {
		// Changes stand between untouched entries, so that only one result is right.
		s.children = append(s.children, g.child(s, depth, allowed))
		if by := g.side(allowed); by != 0 {
			passing := g.child(s, depth, 0)
			if passing.added = by; g.chance(2) {
				passing.added, passing.removed = 0, by
			}
			s.children = append(s.children, g.child(s, depth, 0), passing, g.child(s, depth, 0))
		}
	}
	return s
}

func (g *sketcher) child(parent *sketch, depth int, allowed sideSet) *sketch {
	if parent.kind == Map {
		return g.node(depth+1, parent.flow, allowed)
	}
	item := g.node(depth+1, parent.flow, allowed)
	switch item.kind {
	case Map:
		item.children = slices.Insert(item.children, 0, &sketch{key: "id", kind: String, text: item.key})
	case List: // nothing names it, so it is left alone
		return g.node(9, parent.flow, allowed&^byOurs)
	default: // and a rewritten item is a new one, with none of the old one's comments
		item.noted &= item.edited
	}
	return item
}

func (s *sketch) shown(by sideSet) []*sketch {
	return slices.DeleteFunc(slices.Clone(s.children), func(c *sketch) bool { return c.added&^by != 0 || c.removed&by != 0 })
}

func (s *sketch) inline(by sideSet) string {
	if s.kind == String {
		return strings.Replace(s.text, "@", map[bool]string{true: "new"}[s.edited&by != 0], 1)
	}
	var parts []string
	for _, c := range s.shown(by) {
		parts = append(parts, map[Kind]string{Map: c.key + ": "}[s.kind]+c.inline(by))
	}
	return fmt.Sprintf(map[Kind]string{Map: "{%s}", List: "[%s]"}[s.kind], strings.Join(parts, ", "))
}

func (s *sketch) draw(by sideSet) string {
	if s.flow {
		return s.inline(by) + "\n"
	}
	return s.block(by, "")
}

func (s *sketch) block(by sideSet, margin string) (out string) {
	for i, c := range s.shown(by) {
		if c.gap && i > 0 {
			out += "\n"
		}
		if c.above {
			out += margin + "# above " + c.key + "\n"
		}
		head, note, deeper := map[Kind]string{Map: c.key + ":", List: "-"}[s.kind], "", margin+strings.Repeat(" ", c.indent)
		if c.note != (c.noted&by != 0) {
			note = " # on " + c.key
		}
		text := c.inline(by)
		switch first, rest, several := strings.Cut(text, "\n"); {
		case c.kind != String && !c.flow && head == "-" && !c.note && c.noted == 0:
			out += margin + "-" + c.block(by, deeper)[len(margin)+1:]
		case c.kind != String && !c.flow:
			out += margin + head + note + "\n" + c.block(by, deeper)
		case several && text[0] != 'v':
			out += margin + head + " " + first + note + "\n"
			for line := range strings.SplitSeq(rest, "\n") {
				out += strings.TrimRight(deeper+line, " ") + "\n"
			}
		default:
			out += margin + head + " " + strings.ReplaceAll(text, "\n", "\n"+deeper) + note + "\n"
		}
	}
	return out
}

// sketched returns sides with disjoint edits, and the file that has them all.
func sketched(seed uint64) (s Sides, both string) {
	g := sketcher{Rand: rand.New(rand.NewPCG(seed, 1))}
	root := g.node(0, false, byOurs|byTheirs)
	ends := []string{"\n", "\r\n"}[g.IntN(2)]
	draw := func(by sideSet) string { return strings.ReplaceAll(root.draw(by), "\n", ends) }
	return sidesOf(draw(0), draw(byOurs), draw(byTheirs)), draw(byOurs | byTheirs)
}
