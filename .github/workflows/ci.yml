name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # .ci/run installs Debian's packages.
    container: node:20-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          path: beamfence
      # Some tests read other people's schemas and files, which are not ours to distribute. See CONTRIBUTING.md.
      - name: Fetch the test data
        env:
          TEST_DATA_URL: ${{ secrets.TEST_DATA_URL }}
        if: env.TEST_DATA_URL != ''
        run: mkdir -p shared && curl -fsSL "$TEST_DATA_URL" | tar -xz -C shared
      - name: Run everything
        working-directory: beamfence
        run: bash .ci/run
