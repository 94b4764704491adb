name: Push

on: [push, pull_request]

permissions:
  contents: read

jobs:
  oldest-rust:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup default "$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)"
      - run: cargo check --locked --all-features

  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: rustup update stable && rustup default stable && rustup component add clippy rustfmt
      # With it, scripts/prove installs Lean.
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: .ci/run
      - run: scripts/ship
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: fuzz-finds
          path: fuzz/artifacts
