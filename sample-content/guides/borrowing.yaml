id: borrowing
title: Borrowing

loans:
  - {id: books, days: 28, renewals: 2}
  - {id: maps, days: 14, renewals: 1}
  - {id: tools, days: 7, renewals: 0}
