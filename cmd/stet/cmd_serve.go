package main

import (
	"log/slog"
	"os"

	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/layout"
	"github.com/stet-content/stet/internal/problem"
	"github.com/stet-content/stet/internal/progress"
	"github.com/stet-content/stet/internal/server"
)

func init() { register(groupSite, serveCommand) }

func serveCommand(in *invocation) *cobra.Command {
	var (
		options server.Options
		follow  string
	)
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Run the daemon",
		Long: `Run the daemon until it is interrupted. It saves edits in workspace folders as
they are made, publishes what is scheduled, and serves HTTP. Its URL is printed
on stdout when it is ready, and its log on stderr.`,
		Example: `  stet -C site serve
  stet -C site serve --listen 127.0.0.1:0`,
		Args:              arguments,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if follow != "" {
				return problem.New(problem.Usage, "this build cannot follow another server").Try("leave out --follow")
			}
			if err := in.checkDir(); err != nil {
				return err
			}
			here, found := layout.Find(in.startDir())
			if !found {
				return problem.New(problem.Usage, "there is no site in this folder or above it").
					Try("name one with: stet -C SITE serve\nor make one with: stet init site --sample")
			}
			options.Site = here.Site
			options.Log = slog.New(slog.NewTextHandler(os.Stderr, nil))
			options.Ready = in.announce
			// A progress bar would tear the log's lines.
			return server.Run(progress.With(cmd.Context(), nil), options)
		},
	}
	cmd.Flags().StringVar(&options.Listen, "listen", "", "listen on `ADDR` (default: server.yaml's, or 127.0.0.1:7420)")
	cmd.Flags().StringVar(&follow, "follow", "", "be a read-only replica of the site at `URL`")
	return cmd
}

// announce tells whoever started the daemon that it is ready. The sign-in link
// is a secret, so it is shown to a person and never written to a log.
func (in *invocation) announce(url, signInURL string) {
	if in.json {
		in.result = struct {
			URL string `json:"url"`
		}{url}
		_ = in.printJSON(nil) // it reports its own failure, which is no reason to stop serving
	} else {
		in.term.Line("%s", url)
	}
	_ = in.term.Flush() // reported when the daemon stops
	if signInURL != "" {
		in.term.Private("sign in to the review page: %s", signInURL)
	}
}
