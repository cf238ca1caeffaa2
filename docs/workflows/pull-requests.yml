# Each week, migrates the app, proves the change in the runner's Chrome, and opens or updates a draft pull request.
name: Migrate to PKCE
on:
  schedule:
    - cron: '17 6 * * 1'
  workflow_dispatch:
permissions:
  contents: write
  pull-requests: write
concurrency: pkce-migrate
env:
  PKCE_MIGRATE: https://github.com/OWNER/pkce-migrate/releases/download/TAG/pkce-migrate.tgz
jobs:
  pull-request:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      # A step of its own, so that no install script sees the token.
      - run: npm install --global --allow-remote=root "$PKCE_MIGRATE"
      # For a bundled app, run npm ci here, and add --build 'npm run build' --serve dist below.
      # The step fails when the change breaks the app, cannot be proven, or leaves work for a person; the log says which.
      - run: pkce-migrate pr --verify
        env:
          # This token starts no other workflow and reaches one repository. For more, use a GitHub App's token.
          GITHUB_TOKEN: ${{ github.token }}
