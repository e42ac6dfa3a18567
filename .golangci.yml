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
    # Imports point one way:
    #   cmd -> server -> workspace -> hooks -> acl, policy, record, index -> repo
    # A test may reach upwards to set its scene.
    depguard:
      rules:
        go-git:
          files: ["$all", "!${config-path}/repo/**"]
          deny:
            - {pkg: github.com/go-git/, desc: only repo knows go-git}
        yaml:
          files: ["$all", "!${config-path}/internal/record/**"]
          deny:
            - {pkg: gopkg.in/yaml.v3, desc: only internal/record parses YAML}
        below-cmd:
          files: ["$all", "!$test", "!${config-path}/cmd/**"]
          deny:
            - {pkg: github.com/stet-content/stet/cmd, desc: nothing imports the commands}
            - {pkg: github.com/spf13/cobra, desc: flags are parsed in cmd}
        below-server:
          files:
            - "!$test"
            - ${config-path}/workspace/**
            - ${config-path}/internal/folder/**
          deny:
            - {pkg: github.com/stet-content/stet/internal/server, desc: the server is a higher layer}
            - {pkg: github.com/stet-content/stet/internal/client, desc: the client is a higher layer}
        below-workspace:
          files: ["!$test", "${config-path}/hooks/**"]
          deny:
            - {pkg: github.com/stet-content/stet/internal/server, desc: the server is a higher layer}
            - {pkg: github.com/stet-content/stet/internal/client, desc: the client is a higher layer}
            - {pkg: github.com/stet-content/stet/workspace, desc: the engine is a higher layer}
        below-hooks:
          files:
            - "!$test"
            - ${config-path}/internal/{content,index,policy,problem,progress,record,schema,settings,status,strict}/**
          deny:
            - {pkg: github.com/stet-content/stet/internal/server, desc: the server is a higher layer}
            - {pkg: github.com/stet-content/stet/internal/client, desc: the client is a higher layer}
            - {pkg: github.com/stet-content/stet/workspace, desc: the engine is a higher layer}
            - {pkg: github.com/stet-content/stet/hooks, desc: hooks is a higher layer}
        repo:
          files: ["!$test", "${config-path}/repo/**"]
          list-mode: lax
          allow:
            - github.com/stet-content/stet/repo
            - github.com/stet-content/stet/internal/content
            - github.com/stet-content/stet/internal/disk
            - github.com/stet-content/stet/internal/gitcmd
            - github.com/stet-content/stet/internal/problem
            - github.com/stet-content/stet/internal/progress
          deny:
            - {pkg: github.com/stet-content/stet, desc: repo is the lowest layer}
        acl-does-no-io:
          files: ["!$test", "${config-path}/acl/**"]
          list-mode: strict
          allow: [cmp$, errors$, fmt$, maps$, slices$, strconv$, strings$, github.com/stet-content/stet/internal/content$]
  exclusions:
    rules:
      # Where a failed Close could lose data, the code checks it or syncs first.
      - linters: [errcheck]
        text: 'Error return value of `.*\.Close` is not checked'

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
