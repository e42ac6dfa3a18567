# The lead story. Keep the title short enough for the front page.
id: launch
title: Our new catalogue is open
slug: launch # printed on the posters
date: 2026-03-02
author: newsdesk
tags: [catalogue, online]

summary: Search the shelves, reserve and renew from home.

body: |
  The new catalogue lists everything that we lend, down to the last ladder.
  Sign in with the number on your library card.

  Your loans and reservations have been carried over.
