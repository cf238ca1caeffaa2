# Audits each push and pull request, and shows the findings as code scanning alerts.
name: PKCE audit
on: [push, pull_request]
permissions:
  actions: read # the upload needs this in a private repository
  contents: read
  security-events: write
jobs:
  audit:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: OWNER/pkce-migrate@TAG
        with:
          fail-within: 90
      - uses: github/codeql-action/upload-sarif@v4
        if: ${{ !cancelled() }}
        with:
          sarif_file: pkce-migrate.sarif
