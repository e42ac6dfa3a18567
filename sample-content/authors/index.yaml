id: authors
title: Who writes here
