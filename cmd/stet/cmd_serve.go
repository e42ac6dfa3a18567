package main

import (
	"context"
	"log/slog"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/stet-content/stet/internal/base/progress"
	"github.com/stet-content/stet/internal/front/client"
	"github.com/stet-content/stet/internal/front/replica"
	"github.com/stet-content/stet/internal/front/server"
	"github.com/stet-content/stet/internal/store/layout"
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
they are made, publishes what is scheduled, delivers webhooks, pushes to mirrors
and serves HTTP. Its URL is printed on stdout when it is ready, and its log on
stderr.

With --follow it is a read-only replica of another server, and makes the site if
the folder is new. STET_TOKEN must hold the token of an admin there.`,
		Example: `  stet -C site serve
  stet -C site serve --listen 127.0.0.1:0
  STET_TOKEN=... stet -C copy serve --follow https://stet.example.org`,
		Args:              checkArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return runServe(cmd.Context(), in, options, follow)
		},
	}
	cmd.Flags().StringVar(&options.Listen, "listen", "", "listen on `ADDR` (default: server.yaml's, or 127.0.0.1:7420)")
	cmd.Flags().StringVar(&follow, "follow", "", "be a read-only replica of the server at `URL`")
	return cmd
}

func runServe(ctx context.Context, in *invocation, options server.Options, follow string) error {
	site, err := in.siteToServe(follow != "")
	if err != nil {
		return err
	}
	options.Site = site
	options.Log = slog.New(slog.NewTextHandler(os.Stderr, nil))
	options.Ready = in.announce
	ctx = progress.With(ctx, nil) // a progress bar would tear the log's lines

	// A site that is a replica already has a follower even without --follow.
	follower, err := replica.Open(ctx, replica.Options{Site: site, URL: follow, Token: os.Getenv("STET_TOKEN"), Log: options.Log})
	if err != nil {
		return err
	}
	if follower != nil { // a nil pointer would make an interface that is not nil
		options.Follower = follower
	}
	return server.Run(ctx, options)
}

// siteToServe finds the site. A replica's is the very folder that was named, which need not exist yet.
func (in *invocation) siteToServe(follows bool) (layout.Site, error) {
	here, found := layout.Find(in.startDir())
	standsInSite := found && in.dir == ""
	if follows && !standsInSite {
		dir, err := filepath.Abs(in.startDir())
		return layout.Site(dir), err
	}
	if err := in.checkDir(); err != nil {
		return "", err
	}
	if !found {
		return "", client.NoSite(in.startDir())
	}
	in.term.SetOrigin(in.origin())
	return here.Site, nil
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
