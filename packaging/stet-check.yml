# Copy this to .github/workflows/ in the repository that holds your content.
# It fails a pull request for the faults that merging it would add. See docs/guides/pull-requests.md.
name: Stet
on: pull_request
permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # the merge base must be in the history
      - uses: actions/setup-go@v5
        with:
          go-version: "1.26"
          cache: false # the content has no go.sum to key it by
      - name: Install Stet
        # Replace latest with the version that your team runs.
        run: go install github.com/stet-content/stet/cmd/stet@latest
      - name: Check the content
        run: stet check --base "origin/$GITHUB_BASE_REF" --format github
