package checkout

import (
	"context"
	"os"
	"path/filepath"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
)

// contentRoot looks for stet.yaml upwards, as far as a checkout's top, and then
// among the files that Git tracks. A checkout without one is all content.
func contentRoot(ctx context.Context, dir string) (string, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	for at := dir; ; at = filepath.Dir(at) {
		switch {
		case exists(at, string(content.PolicyPath)):
			return at, nil
		case exists(at, ".git"):
			return rootBelow(ctx, at)
		case at == filepath.Dir(at):
			return "", problem.New(problem.NotFound, "the folder is not in a site or a Git checkout, and has no stet.yaml").
				Try("run this where your content is, or name a site with -C SITE")
		}
	}
}

func exists(dir, name string) bool {
	_, err := os.Lstat(filepath.Join(dir, name))
	return err == nil
}

// rootBelow returns the folder of a checkout's only stet.yaml, or its top if it has none.
func rootBelow(ctx context.Context, top string) (string, error) {
	policies := tracked(ctx, top, ":(glob)**/"+string(content.PolicyPath))
	switch len(policies) {
	case 0:
		return top, nil
	case 1:
		return filepath.Join(top, filepath.FromSlash(string(policies[0].Dir()))), nil
	}
	return "", problem.New(problem.Usage, "this checkout has more than one policy: %q", policies).
		Try("name the content to check, as in: %s", problem.Stet("-C", policies[0].Dir(), "check"))
}

// tracked returns the files under dir that Git knows. Outside a checkout there are none.
func tracked(ctx context.Context, dir string, patterns ...string) []content.Path {
	out, _ := git(ctx, dir, append([]string{"ls-files", "-z", "--"}, patterns...)...)
	return splitPaths(out)
}

// Prefix returns where the content that dir is in lies in its Git checkout.
func Prefix(ctx context.Context, dir string) content.Path {
	root, err := contentRoot(ctx, dir)
	if err != nil {
		return ""
	}
	c, err := findClone(ctx, root)
	if err != nil {
		return ""
	}
	return c.root
}
