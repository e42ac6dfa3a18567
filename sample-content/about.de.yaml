id: about
title: Über die Bibliothek

body: |
  Die Bibliothek ist seit 1974 im alten Zollhaus untergebracht.
  Sie verleiht Bücher, Karten und Werkzeug und verwahrt das Stadtarchiv.
