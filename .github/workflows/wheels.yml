name: Wheels

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  wheel:
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-latest, ubuntu-24.04-arm, macos-15-intel, macos-latest, windows-latest]
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.10"
      - run: sed -n 's/^maturin==/MATURIN=v/p' .ci/tools.txt >>"$GITHUB_ENV"
        shell: bash
      - uses: PyO3/maturin-action@v1
        with:
          maturin-version: ${{ env.MATURIN }}
          args: --release --out dist
          manylinux: auto
      - run: pip install -c .ci/tools.txt "$(echo dist/*.whl)[test]" && pytest python/tests/test_networks.py python/tests/test_docs.py python/tests/test_third_party.py
        shell: bash
      - uses: actions/upload-artifact@v4
        with:
          name: wheel-${{ matrix.runner }}
          path: dist

  sdist:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: scripts/ship-python
      - run: sed -n 's/^maturin==/MATURIN=v/p' .ci/tools.txt >>"$GITHUB_ENV"
        shell: bash
      - uses: PyO3/maturin-action@v1
        with:
          maturin-version: ${{ env.MATURIN }}
          command: sdist
          args: --out dist
      - uses: actions/upload-artifact@v4
        with:
          name: sdist
          path: dist
