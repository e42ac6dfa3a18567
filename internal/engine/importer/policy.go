package importer

import (
	"context"

	"github.com/stet-content/stet/internal/base/content"
	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/detect"
	"github.com/stet-content/stet/internal/rules/policy"
	"github.com/stet-content/stet/repo"
)

// addPolicy gives content that has none the starting policy, which for a
// generator's site also says where its records and translations are.
func (im *Importer) addPolicy(ctx context.Context) error {
	file, err := im.proposePolicy(ctx)
	if err != nil {
		return err
	}
	im.tree, err = im.batch.EditTree(im.tree, map[content.Path]repo.File{content.PolicyPath: file})
	im.Notes = append(im.Notes, "added stet.yaml, the policy, with the one user admin")
	return err
}

func (im *Importer) proposePolicy(ctx context.Context) (repo.File, error) {
	proposal, err := detect.Generator(ctx, im.batch, im.tree, im.limits)
	if err != nil {
		return repo.File{}, err
	}
	data := policy.Starter()
	if proposal != nil {
		data = proposal.Policy()
		im.Generator = proposal.Generator
	}
	return repo.File{Hash: im.batch.AddBlob(data), Mode: repo.Regular}, nil
}

// warnOfDeeperPolicies warns of each stet.yaml below the root, whose users and stages are not in force.
func (im *Importer) warnOfDeeperPolicies() error {
	return im.batch.Walk(im.tree, "", func(path content.Path, _ repo.File) error {
		if path != content.PolicyPath && path.Name() == content.PolicyPath.Name() {
			im.Warnings.Add(problem.New(problem.Invalid, "this is not the site's policy: only a stet.yaml at the root is in force").At(path).
				Try("to use it, import the folder %s instead, or copy its rules into the stet.yaml at the root", path.Dir()))
		}
		return nil
	})
}
