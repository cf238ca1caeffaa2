# A job for .gitlab-ci.yml. The findings show in the merge request's Code Quality panel.
pkce-migrate:
  image: node:22
  variables:
    PKCE_MIGRATE: https://github.com/OWNER/pkce-migrate/releases/download/TAG/pkce-migrate.tgz
  script:
    - npm install --global --allow-remote=root "$PKCE_MIGRATE"
    - pkce-migrate audit --also gitlab=code-quality.json
  artifacts:
    when: always
    reports:
      codequality: code-quality.json
