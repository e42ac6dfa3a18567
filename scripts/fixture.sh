#!/bin/sh
# Writes a small site with every kind of stored data, using the stet on PATH:
#
#	scripts/fixture.sh cmd/stet/testdata/formats/format-N.tar.gz
set -eu
unset STET_USER STET_SERVER STET_TOKEN
[ ! -e "$1" ] || { echo "$1 exists, and a fixture is never replaced" >&2; exit 1; }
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

rm -f .stet/program # it names this machine's stet
cd ..
tar --owner=0 --group=0 --numeric-owner -czf "$archive" site deleted.json token
