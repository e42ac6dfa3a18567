package review

import (
	"cmp"
	"html/template"
	"strings"
	"sync"

	"github.com/stet-content/stet/workspace"
)

// A recordName is a record as people know it.
type recordName struct {
	// Title is "" if it has none. The path then stands in.
	Title string
	Path  workspace.Path
}

func (n recordName) String() string { return cmp.Or(n.Title, string(n.Path)) }

// recordNames names some drafts of a workspace or, without one, records of live and the trash.
func (v Visit) recordNames(name workspace.Name, changes ...workspace.Change) ([]recordName, error) {
	labels, err := ask(v, workspace.Labels{Scope: workspace.Scope{Workspace: name}, Changes: changes})
	if err != nil {
		return nil, err
	}
	names := make([]recordName, len(changes))
	for i, c := range changes {
		names[i] = recordName{labels.Titles[i], c.Path}
	}
	return names, nil
}

func changesOf(offers []workspace.Offer) []workspace.Change {
	changes := make([]workspace.Change, len(offers))
	for i, o := range offers {
		changes[i] = o.Change
	}
	return changes
}

// userFuncs are the templates' functions that write users by their names in the policy.
func userFuncs(v Visit) template.FuncMap {
	names := sync.OnceValue(func() map[workspace.User]string {
		// If the policy cannot be read, the page that says so has the users' plain names.
		labels, _ := ask(v, workspace.Labels{})
		return labels.Names
	})
	name := func(user workspace.User) string { return visible(cmp.Or(names()[user], string(user))) }
	joinUsers := func(users []workspace.User) string {
		words := make([]string, len(users))
		for i, user := range users {
			words[i] = name(user)
		}
		return strings.Join(words, ", ")
	}
	return template.FuncMap{"name": name, "joinUsers": joinUsers}
}
