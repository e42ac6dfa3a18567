package repo

import (
	"cmp"
	"container/heap"
	"slices"
)

// marks say which of the two starting commits reach a commit.
type marks uint8

const (
	fromLeft marks = 1 << iota
	fromRight
	belowCommon // a descendant is already common to both
	fromBoth    = fromLeft | fromRight
)

type ancestor struct {
	name     Hash
	parents  []Hash
	when     int64
	order    int
	marks    marks
	expanded bool // its parents have been given its marks
}

// A painter spreads marks down the history until all that is left to visit
// lies below a common commit. The order of visits affects only the cost.
type painter struct {
	reader Reader
	seen   map[Hash]*ancestor
	byDate newestFirst
	byTurn []*ancestor
	open   int // commits not yet expanded and not belowCommon
}

// commonAncestors returns every merge base of left and right, newest first,
// and perhaps some of their ancestors.
func commonAncestors(r Reader, left, right Hash) ([]Hash, error) {
	p := painter{reader: r, seen: map[Hash]*ancestor{}}
	if err := p.paint([]Hash{left}, fromLeft); err != nil {
		return nil, err
	}
	err := p.paint([]Hash{right}, fromRight)
	for step := 1; err == nil && p.open > 0; step++ {
		for _, start := range [...]Hash{left, right} {
			if p.seen[start].marks&fromBoth == fromBoth {
				return []Hash{start}, nil
			}
		}
		err = p.expand(p.next(step))
	}
	if err != nil {
		return nil, err
	}
	return p.common(), nil
}

// next mostly takes the newest commit, as git does. Every fourth step it takes
// the one that has waited longest, so that a commit with a wrong, early date
// does not wait while the other side walks all of history.
func (p *painter) next(step int) *ancestor {
	for {
		var a *ancestor
		if step%4 == 0 {
			a, p.byTurn = p.byTurn[0], p.byTurn[1:]
		} else {
			a = heap.Pop(&p.byDate).(*ancestor)
		}
		if !a.expanded {
			return a
		}
	}
}

func (p *painter) expand(a *ancestor) error {
	if a.marks&belowCommon == 0 {
		p.open--
	}
	a.expanded = true
	return p.paint(a.parents, a.inherited())
}

func (a *ancestor) inherited() marks {
	if a.marks&fromBoth == fromBoth {
		return a.marks | belowCommon
	}
	return a.marks
}

// paint passes straight through commits that are already expanded, so a mark
// that arrives late catches up without reading anything.
func (p *painter) paint(commits []Hash, with marks) error {
	type stroke struct {
		commits []Hash
		with    marks
	}
	for pending := []stroke{{commits, with}}; len(pending) > 0; {
		s := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for _, h := range s.commits {
			a, err := p.load(h)
			if err != nil {
				return err
			}
			gained := s.with &^ a.marks
			a.marks |= gained
			if a.expanded && gained != 0 {
				pending = append(pending, stroke{a.parents, a.inherited()})
			} else if gained&belowCommon != 0 {
				p.open--
			}
		}
	}
	return nil
}

func (p *painter) load(h Hash) (*ancestor, error) {
	if a := p.seen[h]; a != nil {
		return a, nil
	}
	c, err := p.reader.Commit(h)
	if err != nil {
		return nil, err
	}
	a := &ancestor{name: h, parents: c.Parents, when: c.Committer.When.Unix(), order: len(p.seen)}
	p.seen[h] = a
	p.byTurn = append(p.byTurn, a)
	heap.Push(&p.byDate, a)
	p.open++
	return a, nil
}

func (p *painter) common() []Hash {
	var common []Hash
	for h, a := range p.seen {
		if a.marks == fromBoth {
			common = append(common, h)
		}
	}
	slices.SortFunc(common, func(a, b Hash) int { return compareNewest(p.seen[a], p.seen[b]) })
	return common
}

func compareNewest(a, b *ancestor) int {
	return cmp.Or(cmp.Compare(b.when, a.when), cmp.Compare(a.order, b.order))
}

// newestFirst implements heap.Interface.
type newestFirst []*ancestor

func (q *newestFirst) Len() int           { return len(*q) }
func (q *newestFirst) Less(i, j int) bool { return compareNewest((*q)[i], (*q)[j]) < 0 }
func (q *newestFirst) Swap(i, j int)      { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }
func (q *newestFirst) Push(a any)         { *q = append(*q, a.(*ancestor)) }

func (q *newestFirst) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
