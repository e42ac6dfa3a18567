# The parser reads a number as text, a lone value as a list of one, and a null
# as an empty list or map. The types below allow for that.
$schema: http://json-schema.org/draft-07/schema#
title: server.yaml
description: The operator's settings for one Stet site.
type: &map [object, "null"]
additionalProperties: false
properties:
  listen: {description: The host and port that the daemon listens on., type: string, default: "127.0.0.1:7420"}
  url: {description: "The address that people reach the daemon at, with no path.", type: string}
  cors:
    description: The origins whose pages may read the API, or "*" for all.
    type: [array, string, "null"]
    items: {type: string}

  tls:
    description: Serve HTTPS with these PEM files, named from the site's folder.
    type: *map
    additionalProperties: false
    dependencies: {cert: [key], key: [cert]}
    properties:
      cert: {description: The certificate., type: &text [string, number]}
      key: {description: Its private key., type: *text}

  limits:
    description: Anything larger is refused. Sizes are written as 512KiB or 16MiB.
    type: *map
    additionalProperties: false
    properties:
      record: {description: The size of one record., type: *text, default: 8MiB}
      nesting: {description: Levels of lists and maps in a record., type: integer, minimum: 1, default: 100}
      aliases: {description: "The size of a record with its aliases expanded. Without this key, ten times record.", type: *text}
      asset: {description: The size of any other file., type: *text, default: 100MiB}
      push: {description: The size of one git push., type: *text, default: 2GiB}

  hook_timeout: {description: "How long the hooks pre-save, pre-merge and post-publish may run.", type: string, default: 30s}

  builds:
    description: For the hooks build and preview.
    type: *map
    additionalProperties: false
    properties:
      timeout: {description: How long one may run., type: string, default: 1h}
      origin: {description: The Git remote of their checkouts., type: string}

  oidc:
    description: An OpenID Connect provider, which signs in the user who has the same email.
    type: object
    additionalProperties: false
    required: [issuer, client_id]
    properties:
      issuer: {description: The provider's address., type: string}
      client_id: {description: The ID that the provider knows Stet by., type: *text}
      client_secret: {description: The secret that goes with it., type: *text}

  mail:
    description: Mail to reviewers and authors.
    type: object
    additionalProperties: false
    required: [url, from]
    properties:
      url: {description: "smtp://HOST:PORT with STARTTLS, or smtps://HOST:PORT.", type: string}
      from: {description: The sender's address., type: string}
      user: {description: The name to sign in to the mail server with., type: *text}
      password: {description: Its password., type: *text}
      ca: {description: A PEM file with the authority that signed the mail server's certificate., type: *text}

  webhooks:
    description: Addresses that events are posted to.
    type: [array, "null"]
    items:
      type: object
      additionalProperties: false
      required: [url]
      properties:
        url: {description: An http or https address., type: string}
        secret: {description: "What requests are signed with: whsec_ and then base64.", type: *text}
        events:
          description: The types of event. Without this key, all.
          anyOf: [&event {enum: [ALL_EVENTS]}, {type: [array, "null"], items: *event}]
        format: {description: Send one chat message for each action., enum: [slack]}

  mirrors:
    description: Git remotes that the repository is pushed to.
    type: [array, "null"]
    items:
      type: object
      additionalProperties: false
      required: [url]
      properties:
        url: {description: A URL or a path that git push accepts., type: string}
        only: {description: Push nothing but live., enum: [live]}

  upstream:
    description: The hosted branch that live follows, and that each publish is pushed to.
    type: object
    additionalProperties: false
    required: [url]
    properties:
      url: {description: A URL or a path that git fetch accepts., type: string}
      branch: {description: "Without this key, the host's default branch.", type: *text}
      every: {description: How often the daemon fetches., type: string, default: 30s}
      timeout: {description: The limit on one fetch or push., type: string, default: 30s}
      secret: {description: The secret of the host's push webhook., type: *text}
