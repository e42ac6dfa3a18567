version: "2"

run:
  tests: true
  build-tags: [manual]

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - gocheckcompilerdirectives
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
    - wastedassign
  settings:
    errcheck:
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    nolintlint:
      require-explanation: true
      require-specific: true
    revive:
      rules:
        - name: blank-imports
        - name: context-as-argument
          arguments: [{allowTypesBefore: "*testing.T,*testing.B,testing.TB"}]
        - name: context-keys-type
        - name: dot-imports
        - name: error-naming
        - name: error-return
        - name: error-strings
        - name: errorf
        - name: exported
          arguments: [disableStutteringCheck]
        - name: increment-decrement
        - name: indent-error-flow
        - name: package-comments
        - name: range
        - name: receiver-naming
        - name: superfluous-else
        - name: time-naming
        - name: unexported-return
        - name: unreachable-code
        - name: var-declaration
        - name: var-naming
    # Imports point down the layers that docs/internals/design.md draws. Each layer's rule lists those above it.
    # A test may reach upwards to set its scene.
    depguard:
      rules:
        layer-dev:
          files: ["$all", "!$test", "!${config-path}/internal/dev/**"]
          deny:
            - {pkg: github.com/stet-content/stet/internal/dev, desc: dev is linked into no binary}
        layer-front:
          files: ["!$test", "${config-path}/internal/front/**"]
          deny:
            - {pkg: github.com/stet-content/stet/cmd, desc: a higher layer}
        layer-workspace:
          files: ["!$test", "${config-path}/workspace/**"]
          deny:
            - {pkg: github.com/stet-content/stet/cmd, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/front, desc: a higher layer}
        layer-engine:
          files: ["!$test", "${config-path}/internal/engine/**"]
          deny:
            - {pkg: github.com/stet-content/stet/cmd, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/front, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/workspace, desc: a higher layer}
        layer-outbound:
          files: ["!$test", "${config-path}/internal/outbound/**"]
          deny:
            - {pkg: github.com/stet-content/stet/cmd, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/front, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/workspace, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/engine, desc: a higher layer}
        layer-hooks:
          files: ["!$test", "${config-path}/hooks/**"]
          deny:
            - {pkg: github.com/stet-content/stet/cmd, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/front, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/workspace, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/engine, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/outbound, desc: a higher layer}
        layer-change:
          files: ["!$test", "${config-path}/internal/change/**"]
          deny:
            - {pkg: github.com/stet-content/stet/cmd, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/front, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/workspace, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/engine, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/outbound, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/hooks, desc: a higher layer}
        layer-store:
          files: ["!$test", "${config-path}/internal/store/**"]
          deny:
            - {pkg: github.com/stet-content/stet/cmd, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/front, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/workspace, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/engine, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/outbound, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/hooks, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/change, desc: a higher layer}
        layer-rules:
          files: ["!$test", "${config-path}/internal/rules/**"]
          deny:
            - {pkg: github.com/stet-content/stet/cmd, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/front, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/workspace, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/engine, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/outbound, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/hooks, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/change, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/store, desc: a higher layer}
        layer-format:
          files: ["!$test", "${config-path}/internal/format/**"]
          deny:
            - {pkg: github.com/stet-content/stet/cmd, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/front, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/workspace, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/engine, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/outbound, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/hooks, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/change, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/store, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/rules, desc: a higher layer}
        layer-repo-and-acl:
          files: ["!$test", "${config-path}/repo/**", "${config-path}/acl/**"]
          deny:
            - {pkg: github.com/stet-content/stet/cmd, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/front, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/workspace, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/engine, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/outbound, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/hooks, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/change, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/store, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/rules, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/format, desc: a higher layer}
        layer-base:
          files: ["!$test", "${config-path}/internal/base/**"]
          deny:
            - {pkg: github.com/stet-content/stet/cmd, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/front, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/workspace, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/engine, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/outbound, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/hooks, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/change, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/store, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/rules, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/internal/format, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/repo, desc: a higher layer}
            - {pkg: github.com/stet-content/stet/acl, desc: a higher layer}
        go-git:
          files: ["$all", "!${config-path}/repo/**"]
          deny:
            - {pkg: github.com/go-git/, desc: only repo knows go-git}
        yaml:
          files: ["$all", "!${config-path}/internal/format/yaml/**"]
          deny:
            - {pkg: gopkg.in/yaml.v3, desc: only internal/format/yaml parses YAML}
        cobra:
          files: ["$all", "!$test", "!${config-path}/cmd/**"]
          deny:
            - {pkg: github.com/spf13/cobra, desc: flags are parsed in cmd}
        acl-does-no-io:
          files: ["!$test", "${config-path}/acl/**"]
          list-mode: strict
          allow: [cmp$, errors$, fmt$, maps$, slices$, strconv$, strings$, github.com/stet-content/stet/internal/base/content$]
  exclusions:
    rules:
      # Where a failed Close could lose data, the code checks it or syncs first.
      - linters: [errcheck]
        text: 'Error return value of `.*\.Close` is not checked'
      # Released names that are deprecated for other programs, and that Stet itself still calls.
      - linters: [staticcheck]
        text: 'SA1019: .*only Stet needs this'

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
