name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.14"]
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
          cache: pip
          cache-dependency-path: requirements/*.txt
      - run: make test
      - run: make test-compat
      - name: Reproducing changes nothing
        run: |
          make reproduce
          git status --short
          test -z "$(git status --porcelain)"
      - run: make site
      - uses: actions/upload-artifact@v6
        with:
          name: site-${{ matrix.python }}
          path: build/site
          include-hidden-files: true

  formal:
    runs-on: ubuntu-latest
    container: debian:12 # for Coq 8.16.1, on which the proofs were run
    timeout-minutes: 30
    steps:
      - run: apt-get update
      - run: apt-get install --yes --no-install-recommends ca-certificates coq libcoq-coquelicot make python3-venv
      - uses: actions/checkout@v5
      - run: make formal
