id: about
title: About the library

body: |
  The library has been in the old customs house since 1974.
  It lends books, maps and tools, and keeps the town's archive.
