id: guides
title: Guides
summary: How to join, borrow and book a desk.

# This page's own grants, on top of those in stet.yaml.
_access:
  grants:
    - {to: editors, allow: [create, edit, publish], scope: page-and-children}
