# Audits the repositories in repos.txt on four machines, and merges the results into one HTML report.
name: PKCE audit of all apps
on: workflow_dispatch
permissions:
  contents: read
env:
  PKCE_MIGRATE: https://github.com/OWNER/pkce-migrate/releases/download/TAG/pkce-migrate.tgz
jobs:
  audit:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [0, 1, 2, 3] # no more shards than repositories
    steps:
      - uses: actions/checkout@v4
      - run: npm install --global --allow-remote=root "$PKCE_MIGRATE"
      - env:
          SHARD: ${{ matrix.shard }}
          SHARDS: ${{ strategy.job-total }}
          GITHUB_TOKEN: ${{ secrets.READ_REPOS_TOKEN }} # for private repositories
        run: |
          awk -v n="$SHARDS" -v i="$SHARD" 'NF && !/^#/ && count++ % n == i' repos.txt > shard.txt
          pkce-migrate audit --repos shard.txt --fail-on never --format json --output "reports/$SHARD.json"
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: shard-${{ matrix.shard }}
          path: reports/
  report:
    needs: audit
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: shard-*
          path: reports
          merge-multiple: true
      - run: npm install --global --allow-remote=root "$PKCE_MIGRATE"
      # Named one by one, so that a shard that never finished is an error.
      - run: pkce-migrate report reports/{0,1,2,3}.json --format html --output pkce-report.html
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: pkce-report
          path: pkce-report.html
