id: news
title: News
summary: What is new at the library, latest first.
