id: late-opening
title: Open late on Thursdays
slug: late-opening
date: 2026-02-16
author: front-desk
tags:
  - hours
  - study

summary: The reading room stays open until nine during the exam season.

body: |
  From April to June the reading room closes at 21:00 on Thursdays.
  After six, please use the door on the quay.
