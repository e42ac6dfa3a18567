#!/bin/sh
# Tells Stet's story on the sample site, in a temporary folder, with the stet on
# PATH. It stops at the first command that does not exit as it should.
set -eu
unset STET_USER STET_SERVER STET_TOKEN

scripts=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
daemon=

clean_up() {
	if [ -n "$daemon" ]; then
		kill "$daemon" 2>/dev/null || true
		wait "$daemon" || true
	fi
	rm -rf "$work"
}
trap clean_up EXIT
trap 'exit 1' HUP INT TERM

say() { printf '\n# %s\n' "$1"; }

# run COMMAND [CODE] prints a command line, runs it, and checks its exit code.
run() {
	printf '$ %s\n' "$1"
	code=0
	eval "$1" 2>&1 || code=$?
	[ "$code" = 0 ] || echo "(exit $code)"
	if [ "$code" != "${2:-0}" ]; then
		echo "demo: that should have exited with ${2:-0}" >&2
		exit 1
	fi
}

# edit FILE SCRIPT stands in for a text editor.
edit() { sed "$2" "$1" >"$1~" && mv "$1~" "$1"; }

cd "$work"

say 'Make a site from the sample, and start the daemon.'
run 'stet init site --sample'
echo '$ stet -C site serve --listen 127.0.0.1:0 &'
mkfifo ready
stet -C site serve --listen 127.0.0.1:0 >ready 2>daemon.log &
daemon=$!
read -r url <ready || { cat daemon.log >&2; exit 1; }
echo "$url"

say 'A workspace is a branch, and a folder of plain files. Here are two.'
run 'stet -C site --as editor workspace create spring'
run 'stet -C site --as editor workspace create report'
run 'export STET_USER=editor'

say 'Edit a file by hand. There is no add and no commit.'
run 'cd site/workspaces/spring'
run "edit news/launch.yaml 's/^title: .*/title: The catalogue is open/; s/^slug: launch/slug: big-launch/'"
run 'stet diff'

say 'The title goes live. The slug is a unique field, so it is kept and links still work.'
run 'stet publish'

say 'The other workspace changes the same record, and a press release.'
run 'cd ../report'
run "stet set news/launch.yaml 'tags:=[catalogue, online, loans]'"
run "stet set press/annual-report.yaml title='Loans are up by a tenth'"

say 'Everything under /press needs legal review, so this is refused and live stays as it is.'
run 'stet publish' 6

say 'Counsel approves that exact change.'
run "stet submit press -m 'A plainer headline'"
run 'stet --as counsel -C ../.. status'
run 'stet --as counsel approve press'
run 'stet publish'

say "Live has both workspaces' fields, and every comment."
run 'cd ../..'
run 'head -n 7 live/news/launch.yaml'
run 'git -C repo.git --no-pager log --first-parent --oneline live'

say 'The status endpoint needs no token.'
if command -v curl >/dev/null; then
	run "curl -sS --fail --noproxy '*' ${url%/}/status"
else
	run "(cd '$scripts' && go run ./get ${url%/}/status)"
fi

say 'Most content shares a hosted repository with code. A bare repository stands in for the host.'
run 'cd ..'
run 'unset STET_USER'
# The reader's own Git settings may sign commits, or have no name in them.
export GIT_CONFIG_GLOBAL=/dev/null GIT_AUTHOR_NAME=developer GIT_COMMITTER_NAME=developer
export GIT_AUTHOR_EMAIL=developer@example.org GIT_COMMITTER_EMAIL=developer@example.org
run 'git init -q --bare -b main host.git'
run 'git init -q -b main clone && cp -R site/live/. clone && cd clone'
run "git add . && git commit -q -m 'Start the site' && git remote add origin ../host.git && git push -q -u origin main"

say 'A site that tracks it has the same commits on live. A hook builds them.'
run 'cd ..'
run 'stet init tracking --from host.git --track'
run "printf '#!/bin/sh\\ngit log -1 --format=\"built %%h: %%s\"\\n' >tracking/hooks/build && chmod +x tracking/hooks/build"

say 'An editor drafts a change, while a developer pushes another to the same file.'
run 'stet -C tracking --as editor workspace create summer'
run "stet -C tracking --as editor set -w summer news/launch.yaml title='Open all summer'"
run "edit clone/news/launch.yaml 's/^tags: .*/tags: [catalogue]/'"
run "git -C clone commit -q -a -m 'Trim the tags' && git -C clone push -q"
run 'stet -C tracking sync'

say 'The publish merges the two, and pushes one commit. The developer pulls it like any other.'
run "stet -C tracking --as editor publish -w summer -m 'Announce the summer hours'"
run 'git -C clone pull -q --ff-only'
run "git -C clone --no-pager log --format='%h %an: %s'"
run "grep -E '^(title|tags):' clone/news/launch.yaml"

say 'The daemon would have built that in the background. This site has none running.'
run 'stet -C tracking build'
run 'stet -C tracking build --log'
