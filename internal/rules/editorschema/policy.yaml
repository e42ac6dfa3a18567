# The parser reads a number as text, a lone value as a list of one, and a null
# as an empty list or map. The types below allow for that.
$schema: http://json-schema.org/draft-07/schema#
title: stet.yaml
description: Who the users of a Stet site are, what they may do, what records must look like and what must be reviewed.
type: object
additionalProperties: false
required: [format, users]
properties:
  format:
    description: The format of this file.
    enum: [1]

  languages:
    description: The site's language codes. The first is the default.
    type: &list [array, string, number, "null"]
    items: &text {type: [string, number]}

  content:
    description: Which files are records, and where their translations are.
    type: [object, "null"]
    additionalProperties: false
    properties:
      roots: {description: "Only files in these folders, and their translations, can be records.", type: *list, items: *text}
      formats:
        description: The formats of records. Without this key, all.
        anyOf: [&format {enum: [ALL_FORMATS]}, {type: array, items: *format, minItems: 1}]
      pages: {description: "The names of a page's own record, without extension.", type: *list, items: *text, default: [index]}
      id: &id
        description: The field that holds a record's ID, or false to know records by path.
        anyOf: [*text, {enum: [false]}]
      translations:
        description: Where translations are kept, besides by suffix.
        type: [array, "null"]
        items:
          type: object
          additionalProperties: false
          required: [original, translation]
          properties:
            original: {<<: *text, description: A folder or a file in the default language.}
            translation: {<<: *text, description: "Its place in the other languages, with {lang} for the code."}
            lang: {<<: *text, description: The one language of a place that is not named by its code.}
      needs_original: {description: Whether a translation needs a record in the default language., type: boolean, default: true}

  users:
    description: The users, by name. At least one must be an admin.
    type: object
    additionalProperties:
      type: [object, "null"]
      additionalProperties: false
      properties:
        name: {<<: *text, description: The name in commits and on the review page.}
        email: {<<: *text, description: "The address for commits, mail and OpenID Connect."}
        admin: {description: An admin holds every right., type: boolean, default: false}
        groups: {description: The groups that the user is in., type: *list, items: *text}

  grants:
    description: Who may do what, and where. Nothing is allowed unless a grant allows it.
    type: [array, "null"]
    items:
      type: object
      additionalProperties: false
      required: [to, allow]
      properties:
        to: {<<: *text, description: "A user, a group, everyone or anonymous.", examples: [everyone, anonymous]}
        allow:
          description: The rights. None implies another.
          anyOf: [&right {enum: [ALL_RIGHTS]}, {type: [array, "null"], items: *right}]
        path: {<<: *text, description: "A page, or exactly one file.", default: /}
        scope: {description: "Which pages, counted from path.", enum: [ALL_SCOPES], default: page-and-descendants}
        types: {description: Only files of these types., type: *list, items: *text}
        languages: {description: Only files in these languages., type: *list, items: *text}

  types:
    description: Constraints on records, by the type's name. A record has the first type that matches its path.
    type: [object, "null"]
    additionalProperties:
      type: object
      additionalProperties: false
      required: [match]
      properties:
        match: {description: "A pattern such as news/**, or a list of them.", type: *list, items: *text}
        id: *id
        unique:
          description: Fields whose values must not repeat.
          type: *list
          items:
            type: [string, number, object]
            additionalProperties: false
            required: [field]
            properties:
              field: &field {<<: *text, description: "A field, such as slug or seo.title."}
              within: {description: Among which records., enum: [type, folder, site], default: type}
              on_publish: {description: "Whether live's value stays, or the draft's goes live.", enum: [keep, update], default: keep}
              ignore_case: {description: Whether values that differ only in case collide., type: boolean, default: false}
        references:
          description: Fields that hold the IDs or the paths of other files.
          type: *list
          items:
            type: [string, number, object]
            additionalProperties: false
            required: [field]
            properties:
              field: *field
              by: {description: What the field holds., enum: [id, path], default: id}
              root: {<<: *text, description: Where a path with a leading slash starts., default: /}
        schema: {<<: *text, description: The path of a JSON Schema in the content.}
        versioned: {description: "If false, there are no drafts, and commands write to live.", type: boolean, default: true}
        merge:
          description: Fields of which the later time wins if both sides changed them.
          type: [object, "null"]
          additionalProperties: {enum: [newest]}
        url: {<<: *text, description: "The way from a build's address to one record, such as /news/{slug}/."}

  stages:
    description: The reviews that a change must pass, in order.
    type: [array, "null"]
    items:
      type: object
      additionalProperties: false
      required: [name]
      properties:
        name: {<<: *text, description: Different for each stage.}
        path: {<<: *text, description: "A folder, or one record with its translations.", default: /}
        languages: {description: Only files in these languages., type: *list, items: *text}
        reviewers: {description: "Users and groups. Without this key, anyone who may edit.", type: *list, items: *text}
        approvals: {description: How many reviewers must approve., type: integer, minimum: 1, default: 1}
        locked: {description: Whether a submitted version is closed to edits., type: boolean, default: true}
        self_approval: {description: Whether someone who edited or submitted a version may approve it., type: boolean, default: false}

  workspaces:
    description: Who works in which workspace. A workspace follows the first rule that matches its name.
    type: [array, "null"]
    items:
      type: object
      additionalProperties: false
      required: [match]
      properties:
        match: {<<: *text, description: "A pattern for the name, such as spring-*."}
        owners: {description: "They may work in it, and publish from it without the right to publish.", type: *list, items: *text}
        members: {description: They may work in it., type: *list, items: *text}
        mounts: {description: The folders that work in it must stay within., type: *list, items: *text}

  on_delete:
    description: What happens when a workspace deletes a record that live has changed since.
    enum: [wins, conflict]
    default: wins
