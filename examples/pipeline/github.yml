# Fails a pull request on drift. Copy it to .github/workflows/drift.yml; docs/guides/pipelines.md has the repository's layout.
name: Drift
on: pull_request
permissions:
  contents: read

jobs:
  drift:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - name: Install revdsc
        run: npm install --global ./tools/revdsc.tgz
      - name: Test for drift
        run: revdsc test current --desired desired --format markdown >> "$GITHUB_STEP_SUMMARY"
