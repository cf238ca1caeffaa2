name: pkce-migrate
description: Finds the OAuth implicit grant and weak PKCE, as annotations, a job summary and a SARIF file.
branding:
  icon: shield
  color: blue

inputs:
  path:
    description: The folder to audit, from the top of the checkout.
    default: .
  fail-on:
    description: The lowest severity that fails the step (error, warning or never).
    default: error
  fail-within:
    description: Deadline findings fail the step only within this many days of their date.
  deadline:
    description: The date (YYYY-MM-DD) to use for Genesys Cloud.
  since:
    description: Report only what the work since this git ref touches. The SARIF file stays whole. Check out with fetch-depth 0.
  baseline:
    description: A file of known findings to leave out.
  config:
    description: The config file, if it is not the nearest pkce-migrate.config.json.
  sarif-file:
    description: Where to write the SARIF file. Empty for none.
    default: pkce-migrate.sarif

runs:
  using: composite
  steps:
    - name: Build pkce-migrate
      shell: bash
      working-directory: ${{ github.action_path }}
      run: |
        npm ci --include=dev --ignore-scripts --no-audit --no-fund
        node scripts/build.js

    - name: Audit
      shell: bash
      # Inputs such as a branch name can hold shell syntax, so they reach the script only as variables.
      env:
        AUDIT_PATH: ${{ inputs.path }}
        FAIL_ON: ${{ inputs.fail-on }}
        FAIL_WITHIN: ${{ inputs.fail-within }}
        DEADLINE: ${{ inputs.deadline }}
        SINCE: ${{ inputs.since }}
        BASELINE: ${{ inputs.baseline }}
        CONFIG: ${{ inputs.config }}
        SARIF_FILE: ${{ inputs.sarif-file }}
      run: |
        if [[ "$AUDIT_PATH" == -* ]]; then AUDIT_PATH="./$AUDIT_PATH"; fi
        node "$GITHUB_ACTION_PATH/dist/cli.js" audit "${AUDIT_PATH:-.}" --format=github \
          "--also=markdown=$GITHUB_STEP_SUMMARY" ${SARIF_FILE:+"--also=sarif=$SARIF_FILE"} \
          "--fail-on=${FAIL_ON:-error}" ${FAIL_WITHIN:+"--fail-within=$FAIL_WITHIN"} \
          ${DEADLINE:+"--deadline=$DEADLINE"} ${SINCE:+"--since=$SINCE"} \
          ${BASELINE:+"--baseline=$BASELINE"} ${CONFIG:+"--config=$CONFIG"}
