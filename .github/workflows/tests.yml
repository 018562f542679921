name: Tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        python: ["3.11", "3.13"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - name: Keep the line ends of the sample records
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
          cache: pip

      - name: Lint and test with make
        if: runner.os != 'Windows'
        run: make test PYTHON=python

      - name: Install without make
        if: runner.os == 'Windows'
        run: python -m pip install --editable ".[dev]"
      # Unlike PYTHONUTF8, -X utf8 does not reach the commands that the tests start, which run as a user's would.
      - name: Test without make
        if: runner.os == 'Windows'
        run: python -X utf8 -m pytest
