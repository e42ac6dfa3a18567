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

// An ancestor is a commit that the search has reached.
type ancestor struct {
	name     Hash
	parents  []Hash
	when     int64
	order    int // of discovery, to break ties between dates
	marks    marks
	expanded bool // its parents have been given its marks
}

// An ancestorSearch spreads marks down the history until all that is left to visit
// lies below a common commit. The order of visits affects only the cost.
type ancestorSearch struct {
	reader    Reader
	seen      map[Hash]*ancestor
	byDate    newestFirst
	byArrival []*ancestor
	pending   int // commits not yet expanded and not belowCommon
}

// commonAncestors returns every merge base of left and right, newest first,
// and perhaps some of their ancestors.
func commonAncestors(r Reader, left, right Hash) ([]Hash, error) {
	s := ancestorSearch{reader: r, seen: map[Hash]*ancestor{}}
	if err := s.mark([]Hash{left}, fromLeft); err != nil {
		return nil, err
	}
	err := s.mark([]Hash{right}, fromRight)
	for step := 1; err == nil && s.pending > 0; step++ {
		// If one commit is in the history of the other, it is the only merge base.
		for _, start := range [...]Hash{left, right} {
			if s.seen[start].marks&fromBoth == fromBoth {
				return []Hash{start}, nil
			}
		}
		err = s.expand(s.next(step))
	}
	if err != nil {
		return nil, err
	}
	return s.common(), nil
}

// next mostly takes the newest commit, as git does. Every fourth step it takes
// the one that has waited longest, so that a commit with a wrong, early date
// does not wait while the other side walks all of history.
func (s *ancestorSearch) next(step int) *ancestor {
	for {
		var a *ancestor
		if step%4 == 0 {
			a = s.byArrival[0]
			s.byArrival = s.byArrival[1:]
		} else {
			a = heap.Pop(&s.byDate).(*ancestor)
		}
		if !a.expanded { // each commit is in both queues
			return a
		}
	}
}

// expand passes a commit's marks on to its parents.
func (s *ancestorSearch) expand(a *ancestor) error {
	if a.marks&belowCommon == 0 {
		s.pending--
	}
	a.expanded = true
	return s.mark(a.parents, a.marksForParents())
}

func (a *ancestor) marksForParents() marks {
	if a.marks&fromBoth == fromBoth {
		return a.marks | belowCommon
	}
	return a.marks
}

// mark adds marks to commits. It passes straight through those that are already
// expanded, so a mark that arrives late catches up without reading anything.
func (s *ancestorSearch) mark(commits []Hash, with marks) error {
	type task struct {
		commits []Hash
		with    marks
	}
	stack := []task{{commits, with}}
	for len(stack) > 0 {
		next := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, h := range next.commits {
			a, err := s.load(h)
			if err != nil {
				return err
			}
			gained := next.with &^ a.marks
			a.marks |= gained
			if a.expanded && gained != 0 {
				stack = append(stack, task{a.parents, a.marksForParents()})
			} else if gained&belowCommon != 0 {
				s.pending--
			}
		}
	}
	return nil
}

// load returns the commit h, which it reads and queues the first time.
func (s *ancestorSearch) load(h Hash) (*ancestor, error) {
	if a := s.seen[h]; a != nil {
		return a, nil
	}
	c, err := s.reader.Commit(h)
	if err != nil {
		return nil, err
	}
	a := &ancestor{name: h, parents: c.Parents, when: c.Committer.When.Unix(), order: len(s.seen)}
	s.seen[h] = a
	s.byArrival = append(s.byArrival, a)
	heap.Push(&s.byDate, a)
	s.pending++
	return a, nil
}

func (s *ancestorSearch) common() []Hash {
	var common []Hash
	for h, a := range s.seen {
		if a.marks == fromBoth {
			common = append(common, h)
		}
	}
	slices.SortFunc(common, func(a, b Hash) int { return compareNewest(s.seen[a], s.seen[b]) })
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
