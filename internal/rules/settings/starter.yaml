# The operator's settings for this site. They are not content, and are not in
# the repository. Every key is optional. Restart the daemon after a change.

# Where the daemon listens. The --listen flag overrides it.
# listen: 127.0.0.1:7420

# The address that people reach the daemon at. Links in mail, chat and invitations start with it.
# url: https://stet.example.org

# The sites whose pages may read the API from a browser. They cannot write.
# cors: [https://www.example.org]

# Serve HTTPS with these PEM files, named from this folder.
# tls:
#   cert: cert.pem
#   key: key.pem

# Anything larger is refused. These are the defaults.
# limits:
#   record: 8MiB   # one YAML or Markdown file
#   nesting: 100   # levels of lists and maps in a record
#   aliases: 80MiB # a record with its aliases expanded; unless set, ten times record
#   asset: 100MiB  # any other file
#   push: 2GiB     # one git push

# How long hooks/pre-save, pre-merge and post-publish may run.
# hook_timeout: 30s

# How long hooks/build and hooks/preview may run.
# builds:
#   timeout: 1h

# An OpenID Connect provider, which signs in the user of stet.yaml who has the
# same email. Register URL/sign-in/oidc/callback with it as the redirect URI.
# oidc:
#   issuer: https://login.example.org
#   client_id: stet
#   client_secret: ...

# Mail to reviewers and authors, at their email in stet.yaml.
# mail:
#   url: smtp://mail.example.org:587 # with STARTTLS; or smtps://mail.example.org:465
#   from: stet@example.org
#   user: stet
#   password: ...

# Addresses that events are posted to, signed as Standard Webhooks specifies.
# webhooks:
#   - url: https://example.org/hook
#     secret: whsec_... # after whsec_, the output of: openssl rand -base64 32
#     events: [published] # leave out for every event
#   - url: https://chat.example.org/hooks/...
#     format: slack # one chat message for each action; needs no secret

# Git remotes that the repository is pushed to.
# mirrors:
#   - url: https://example.org/site.git

# The hosted branch that live follows, and that each publish is pushed to.
# upstream:
#   url: git@example.org:team/site.git
#   branch: main # leave out for the host's default branch
#   every: 30s   # how often the daemon fetches
#   timeout: 30s # the limit on one fetch or push
#   secret: ...  # of the host's push webhook, which goes to /upstream
