package acl_test

import (
	"fmt"

	"github.com/stet-content/stet/acl"
)

func Example() {
	pages := map[acl.Path]*acl.Access{
		"news/embargo": {Isolated: true, File: "news/embargo/index.yaml", Line: 3},
	}
	rules := acl.Rules{
		Accounts: map[acl.User]acl.Account{"editor": {Groups: []acl.Subject{"editors"}}},
		Grants: []acl.Grant{
			{To: "editors", Allow: []acl.Right{acl.Read, acl.Edit}, Path: "news", File: "stet.yaml", Line: 7},
		},
		Pages: func(page acl.Path) *acl.Access { return pages[page] },
	}

	for _, file := range []acl.Path{"news/launch.yaml", "news/embargo/merger.yaml"} {
		decision := rules.Explain("editor", acl.Edit, acl.Target{Page: file.Dir(), File: file})
		fmt.Println(decision.Allowed, decision.Reason)
	}
	// Output:
	// true the grant to editors in stet.yaml:7 allows edit on /news, scope page-and-descendants
	// false no grant gives editor the right to edit here: inherit: false on /news/embargo in news/embargo/index.yaml:3 shuts out the grants from above
}
