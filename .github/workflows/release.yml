# A tag such as v1.2.0 makes a release with the built package attached.
name: Release
on:
  push:
    tags: ['v*']
permissions:
  contents: write
jobs:
  release:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Check that the tag is the package's version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - run: npm ci
      - run: npm test
      # A name with no version keeps the address of the latest release fixed.
      - name: Pack
        run: |
          npm pack
          mv pkce-migrate-*.tgz pkce-migrate.tgz
      - name: Publish
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" pkce-migrate.tgz --verify-tag --generate-notes
