#!/bin/sh
# Writes two small sites with every kind of stored data, using the stet on PATH:
#
#	scripts/fixture.sh cmd/stet/testdata/formats/format-N.tar.gz
set -eu
unset STET_USER STET_SERVER STET_TOKEN
[ ! -e "$1" ] || { echo "$1 exists, and a fixture is never replaced" >&2; exit 1; }
export TZ=UTC GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
export GIT_AUTHOR_NAME=developer GIT_AUTHOR_EMAIL=developer@example.org
export GIT_COMMITTER_NAME=developer GIT_COMMITTER_EMAIL=developer@example.org
folder=$(cd "$(dirname "$1")" && pwd)
archive=$folder/$(basename "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
stet init site --sample
cd site

# as USER ARGS... runs stet as that user.
as() {
	user=$1
	shift
	stet --as "$user" "$@"
}

# first_comment prints the first comment's ID in the JSON on stdin.
first_comment() {
	sed 's/^.*"discussion":\[{"id":"\([^"]*\)".*/\1/'
}

# History: two publishes of one record with a move between, a snapshot, and a delete.
as editor workspace create spring
as editor set -w spring launch title='First headline' slug=launch
as editor new -w spring news/fair.yaml id=fair title='Book fair' slug=fair author=newsdesk
as editor publish -w spring -m 'Announce the fair'
as editor snapshot launch -m 'Before the move'
as editor mv -w spring launch news/opening.yaml
as editor set -w spring launch title='Second headline'
as editor rm -w spring fair
as editor publish -w spring

# Drafts: one edited, over an archived version, and one edit that is not saved yet.
as editor set -w spring launch title='Archived headline'
as editor save -w spring launch --force-new
as editor set -w spring launch title='Draft headline'
echo '# not saved yet' >>workspaces/spring/news/opening.yaml

# A review that is approved, one that waits, and a schedule.
for name in approved waiting; do
	as editor workspace create "$name" --no-folder
	as editor new -w "$name" "press/$name.yaml" id="$name" title="A release, $name" slug="$name" date=2027-01-04
	as editor submit -w "$name" -m 'Please read this'
done
as counsel approve -w approved -m 'No objection'
as editor workspace create later --no-folder
as editor new -w later news/later.yaml id=later title='Much later' slug=later author=newsdesk
as editor schedule -w later --at 2199-01-01T09:00:00Z

# A deleted workspace and a token. The test needs what was printed for them.
as editor workspace create dropped --no-folder
as editor new -w dropped news/dropped.yaml id=dropped title='Dropped' slug=dropped author=newsdesk
as editor workspace delete dropped --force --json >../deleted.json
stet token create editor >../token

# A comment with a reply, and a suggestion that is still open.
as counsel comment -w waiting waiting --field title --suggest 'A shorter title' -m 'Too long'
as editor comment -w waiting waiting --reply "$(stet comments -w waiting --json | first_comment)" -m 'Let me think'

# An expiry, and a record that was unpublished and is kept as a draft.
as editor workspace create offers --no-folder
as editor new -w offers news/offer.yaml id=offer title='An offer' slug=offer author=newsdesk
as editor new -w offers news/gone.yaml id=gone title='Taken down' slug=gone author=newsdesk
as editor publish -w offers offer --until 2199-06-01T09:00:00Z
as editor publish -w offers
as editor unpublish -w offers gone
cd ..

# A generator's site that tracks a host, so its policy has the key content.
git init -q --template= -b main clone
mkdir clone/content
echo 'title = "Harbour Library"' >clone/hugo.toml
printf '%s\n' --- 'title: Hours' --- 'Closed on Sundays.' >clone/content/hours.md
git -C clone add .
git -C clone commit -qm 'Start the site'
git clone -q --template= --bare clone host.git
git -C host.git remote remove origin
stet init tracking --from host.git --track
sed -i.bak 's|^\( *url:\) .*host.git.*|\1 ../host.git|' tracking/server.yaml
rm tracking/server.yaml.bak
stet -C tracking publish -w setup

# A record without an id field moves, which stet.ids.yaml notes. Then a commit comes from the host, under a draft.
stet -C tracking workspace create summer --no-folder
stet -C tracking mv -w summer content/hours.md content/visit.md
stet -C tracking publish -w summer -m 'Move the hours'
stet -C tracking set -w summer content/visit.md title='Summer hours'
git -C clone pull -q --ff-only ../host.git main
printf '\nOpen late on Fridays.\n' >>clone/content/visit.md
git -C clone commit -qam 'Add Fridays'
git -C clone push -q ../host.git main
stet -C tracking sync

rm -f site/.stet/program tracking/.stet/program # they name this machine's stet
if grep -rlF "$work" site tracking host.git >&2; then
	echo 'these files name a path of this machine' >&2
	exit 1
fi
tar --owner=0 --group=0 --numeric-owner -czf "$archive" site deleted.json token tracking host.git
