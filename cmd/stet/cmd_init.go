package main

import (
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/base/problem"
	"github.com/stet-content/stet/internal/engine/importer"
	"github.com/stet-content/stet/internal/front/terminal"
	"github.com/stet-content/stet/workspace"
)

func init() { register(groupSite, initCommand) }

func initCommand(in *invocation) *cobra.Command {
	var options workspace.InitOptions
	cmd := &cobra.Command{
		Use:   "init SITE",
		Short: "Make a site",
		Long: `Make a site in the new folder SITE: empty, from the sample, or from your content.
Files are imported byte for byte, and a Git source keeps its history. A mirror
of a site's repo.git is restored with its workspaces, stages and schedules.

A site made with Hugo, Jekyll, Eleventy, Zola, Astro, Docusaurus or MkDocs gets
a policy that knows its pages and languages, unless it has a stet.yaml.

With --track the repository stays where it is hosted: live follows its branch,
and each publish is pushed to it. Making the site writes nothing to the host.`,
		Example: `  stet init site --sample
  stet init site --from path/to/content
  stet init site --from https://example.org/content.git
  stet init site --from git@example.org:team/site.git --track`,
		Args: checkArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("from") && options.From == "" {
				return problem.New(problem.Usage, "--from is empty").Try("give a folder or a Git URL, or leave it out for an empty site")
			}
			if options.From != "" && !importer.IsURL(options.From) {
				options.From = pathFrom(in.dir, options.From)
			}
			result, err := workspace.Init(cmd.Context(), pathFrom(in.dir, args[0]), options)
			in.setResult(result, func() { terminal.Initialized(in.term, result) })
			return err
		},
	}
	cmd.Flags().StringVar(&options.From, "from", "", "import a folder or a Git repository at `DIR|GIT-URL`")
	cmd.Flags().BoolVar(&options.Sample, "sample", false, "start from a small sample site")
	cmd.Flags().BoolVar(&options.Track, "track", false, "follow the repository, and publish by pushing to it")
	cmd.Flags().StringVar(&options.Branch, "branch", "", "track the branch `NAME`, not the host's default")
	return cmd
}

// pathFrom reads name as if the command had been started in dir.
func pathFrom(dir, name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(dir, name)
}
