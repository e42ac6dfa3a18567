#!/bin/sh
# Written by stet, which undoes any edit. Your own hooks go in the site's hooks/.

# Over HTTP the daemon started this git, knows who is pushing, and is listening:
# the updates go to it on 3, and its answers and messages come back on 4 and 5.
if [ "$STET_RELAY" = 345 ]; then
	cat <&4 &
	# Only that cat keeps git's end, so git stops waiting if the daemon dies.
	exec >&3
	cat <&5 >&2 &
	cat
	wait
	exit
fi

# Over a file path, use the stet that last opened the site, or else the PATH's.
program=
[ -r ../.stet/program ] && IFS= read -r program <../.stet/program
[ -x "$program" ] || program=$(command -v stet) || {
	echo "cannot find the stet program, which checks every push" >&2
	echo "hint: put it on your PATH, or run any stet command in the site, then push again" >&2
	exit 1
}
unset STET_SERVER $(git rev-parse --local-env-vars)
exec "$program" -C .. proc-receive
