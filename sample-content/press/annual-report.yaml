id: annual-report
title: Loans rose by a tenth last year
slug: annual-report
date: 2026-02-02
contact: newsdesk

body: |
  The library made 88,000 loans last year, up from 80,000.
  The tool collection, in its first full year, accounts for half of the rise.
