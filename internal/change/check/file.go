package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/internal/store/index"
)

// files checks single files against the rest of their tree.
type files struct {
	Checker
	view    *index.View
	schemas map[content.Path]*compiled
	folded  map[content.Path]map[string][]string
}

// files returns the checker of view's files, by the schemas that another tree may hold.
func (c Checker) files(view *index.View, schemasIn index.Tree) *files {
	if c.Name == nil {
		c.Name = func(path content.Path) string { return string(path) }
	}
	return &files{Checker: c, view: view, schemas: c.Schemas.of(view.Policy, schemasIn), folded: map[content.Path]map[string][]string{}}
}

func (f *files) faults(e *index.Entry) []fault {
	if e == nil {
		return nil
	}
	faults := plain(e.Faults...)
	if !e.Record || e.Broken {
		return faults
	}
	if e.Access != nil {
		faults = append(faults, plain(f.view.Policy.CheckAccess(e.Access)...)...)
	}
	if s := f.schemas[e.Type.Schema]; s != nil && s.schema != nil {
		faults = append(faults, plain(s.schema.Check(e.Path, f.view.Fields(e), ownFields(e)...)...)...)
	}
	return slices.Concat(faults, f.idFaults(e), f.uniqueFaults(e), f.referenceFaults(e))
}

// ownFields are those that Stet reads or writes, which a schema need not allow for.
func ownFields(e *index.Entry) []string {
	if len(e.Type.ID) == 1 {
		return []string{policy.AccessField, e.Type.ID[0].Key}
	}
	return []string{policy.AccessField}
}

func (f *files) names(paths []content.Path) string {
	const most = 5
	var names []string
	for _, path := range paths[:min(len(paths), most)] {
		names = append(names, f.Name(path))
	}
	if len(paths) > most {
		names = append(names, fmt.Sprintf("%d more", len(paths)-most))
	}
	return strings.Join(names, " and ")
}

func (f *files) idFaults(e *index.Entry) []fault {
	invalid := func(format string, args ...any) problem.Problem {
		return problem.New(problem.Invalid, format, args...).At(e.Path).In(e.Type.ID.String(), e.IDLine)
	}
	if e.Lang != "" {
		if f.view.Entry(e.Original) == nil {
			return []fault{{invalid("this translation has no original at %s", e.Original).In("", 0).
				Try("add the original, or publish the two together"), "orphan", nil}}
		}
		if id := f.view.Key(e.Original).ID; e.Written && e.ID != id {
			return []fault{{invalid("a translation shares the ID of its original, which is %q and not %q", id, e.ID).
				Try("write that ID, or leave the field out"), "translation id", nil}}
		}
		return nil
	}
	var others []content.Path
	for _, claim := range f.view.Claims(e.ID) {
		// A record without an ID of its own yields to one that holds it.
		if claim.Path != e.Path && e.Written && claim.Written {
			others = append(others, claim.Path)
		}
	}
	if len(others) == 0 {
		return nil
	}
	return []fault{{DuplicateID(e, f.names(others)), "id " + string(e.ID), others}}
}

// takenID finds a new record that holds the ID another has by its path.
func (f *files) takenID(before *index.View, e *index.Entry) problem.List {
	if !e.Written || e.Lang != "" {
		return nil
	}
	owner := before.Find(content.Key{ID: e.ID})
	if other := f.view.Entry(owner); other == nil || other.Written || !other.Record {
		return nil
	}
	return problem.List{DuplicateID(e, f.Name(owner))}
}

// DuplicateID says that e holds the ID of another record.
func DuplicateID(e *index.Entry, other string) problem.Problem {
	return problem.New(problem.Invalid, "duplicate ID %q: %s has it too", e.ID, other).At(e.Path).In(e.Type.ID.String(), e.IDLine).
		Try("give %s an ID of its own or remove the field; stet cp copies a record with a new ID", e.Path)
}

func (f *files) uniqueFaults(e *index.Entry) []fault {
	var faults []fault
	for _, u := range e.Uniques {
		others := slices.DeleteFunc(f.view.Holders(u), func(p content.Path) bool { return p == e.Path })
		if len(others) > 0 {
			faults = append(faults, fault{
				problem.New(problem.Invalid, "%q must be unique, but %s has it too", u.Text, f.names(others)).
					At(e.Path).In(u.Field.String(), u.Line).Try("choose another value"),
				"unique " + withoutPositions(u.Field.String()) + " " + u.Text, others,
			})
		}
	}
	return faults
}

func resolves(view *index.View, id content.ID) bool {
	return len(view.Claims(id)) > 0 || view.Find(content.Key{ID: id}) != ""
}

func (f *files) referenceFaults(e *index.Entry) []fault {
	var faults []fault
	for _, ref := range e.References {
		if resolves(f.view, ref.ID) {
			continue
		}
		p := problem.New(problem.Invalid, "it refers to %q, but no record would have that ID", ref.ID).
			At(e.Path).In(ref.Field.String(), ref.Line).Try("correct or remove the reference; stet ls shows IDs")
		if f.Pending != nil && f.Pending(ref.ID) != "" {
			p.Message = fmt.Sprintf("it refers to %q, so %s is also needed", ref.ID, f.Name(f.Pending(ref.ID)))
			p.Hint = "publish the two together"
		}
		faults = append(faults, fault{p, "reference " + string(ref.ID), nil})
	}
	return faults
}

// lostReferences lists the untouched records that refer to old by an ID that is gone.
func (f *files) lostReferences(before *index.View, old *index.Entry, changed map[content.Path]bool) problem.List {
	var list problem.List
	for _, id := range slices.Compact([]content.ID{old.ID, content.ID(old.Path)}) {
		if old.Lang != "" || resolves(f.view, id) || !resolves(before, id) {
			continue
		}
		for _, path := range f.view.Referrers(id) {
			for _, ref := range f.view.Entry(path).References {
				if ref.ID == id && !changed[path] {
					list.Add(problem.New(problem.Invalid, "it refers to %q, so %s cannot be deleted or lose its ID", id, f.Name(old.Path)).
						At(path).In(ref.Field.String(), ref.Line).Try("remove the reference in the same publish, or keep the record"))
				}
			}
		}
	}
	return list
}
