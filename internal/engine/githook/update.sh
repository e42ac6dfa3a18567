#!/bin/sh
# Written by stet, which undoes any edit. Git runs this only for a ref that it
# is about to move itself, unchecked, which it must never do.
echo "this push would bypass stet's checks" >&2
echo "hint: the site needs Git 2.32 or later; if it has that, run any stet command there to repair its settings" >&2
exit 1
