name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: envs/requirements.lock
      # The runner has no real data, so this runs all the rest and says what it left out.
      - run: .ci/run
      - name: Keep the comparison with the reference
        if: failure()
        uses: actions/upload-artifact@v7
        with:
          name: check
          path: results/check/check.*
          if-no-files-found: ignore
