id: home
title: Harbour Library
tagline: Books, desks and a view of the boats
logo: images/logo.svg

body: |
  Everyone who lives, works or studies in town can join for free.
  Come in, or borrow from home.
