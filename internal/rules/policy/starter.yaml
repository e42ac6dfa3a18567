# The site's policy. Only the copy on live is in force: change it in a
# workspace and publish it as an admin.
format: 1

users:
  admin: {admin: true} # admins hold every right
  # editor: {name: Sample Editor, email: editor@example.org, groups: [editors]}
  # counsel: {groups: [legal]}

# With these, about.de.yaml is the German translation of about.yaml.
# The first is the default.
# languages: [en, de]

# Nothing is allowed unless granted. The rights are read, create, edit, move,
# delete, publish and permissions.
# grants:
#   - {to: everyone, allow: [read]}
#   - {to: editors, allow: [create, edit, move, delete, publish], path: /news}

# A record has the first type that matches its path.
# types:
#   article:
#     match: news/**
#     unique: [slug]       # publishing a draft leaves these as they are on live
#     references: [author] # fields that hold the IDs of other records

# Reviews that a change must pass, in order.
# stages:
#   - {name: legal, path: /press, reviewers: [legal]}

# A workspace that matches no rule is open to every user.
# workspaces:
#   - {match: spring-*, owners: [editor], members: [editors], mounts: [/news]}
