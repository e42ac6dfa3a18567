# The .deb and the .rpm. scripts/dist.sh runs nfpm in the folder of an archive.
name: stet
arch: ${PACKAGE_ARCH}
version: ${PACKAGE_VERSION}
version_schema: none
section: vcs
maintainer: The Stet authors
homepage: https://github.com/stet-content/stet
license: MIT
description: |-
  Drafts, review and publishing for content files in Git
  Stet versions Markdown, YAML, JSON and TOML files. A workspace is a Git branch,
  and publishing merges it field by field, past permissions and review stages.

# The oldest Git that stet doctor accepts. Debian's versions of it have the epoch 1.
overrides:
  deb:
    depends: ["git (>= 1:2.32)"]
    recommends: [ca-certificates, ssh-client]
  rpm:
    depends: ["git-core >= 2.32"]

contents:
  - {src: stet, dst: /usr/bin/stet}
  - {src: stet.service, dst: /usr/lib/systemd/system/stet.service}
  - {src: man/man1/*.1.gz, dst: /usr/share/man/man1/}
  - {src: completions/stet.bash, dst: /usr/share/bash-completion/completions/stet}
  - {src: completions/stet.fish, dst: /usr/share/fish/vendor_completions.d/stet.fish}
  - {src: completions/_stet, dst: /usr/share/zsh/vendor-completions/_stet, packager: deb}
  - {src: completions/_stet, dst: /usr/share/zsh/site-functions/_stet, packager: rpm}
  - {src: LICENSE, dst: /usr/share/doc/stet/copyright, packager: deb}
  - {src: LICENSE, dst: /usr/share/licenses/stet/LICENSE, type: license, packager: rpm}
  - {src: README.md, dst: /usr/share/doc/stet/README.md}
  - {src: docs, dst: /usr/share/doc/stet/docs, type: tree}
  - {src: packaging, dst: /usr/share/doc/stet/packaging, type: tree}
