# This workflow has not been run on GitHub yet. It only calls the make targets that run locally.
name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    name: make ${{ matrix.target }}, Python ${{ matrix.python }}
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.12", "3.13"]
        target: [test]
        include:
          - { python: "3.11", target: test-oldest }
          - { python: "3.13", target: docs }
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # tests/releases/ takes each release from the history
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
          cache: pip
      - run: make ${{ matrix.target }} PYTHON=python
