name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

env:
  CARGO_INCREMENTAL: 0
  RUSTUP_TOOLCHAIN: "1.95"

jobs:
  build:
    name: ${{ matrix.system }}
    runs-on: ${{ matrix.system }}
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, macos-15, windows-2025]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Install Rust
        run: rustup toolchain install ${{ env.RUSTUP_TOOLCHAIN }} --profile minimal --component clippy --component rustfmt
      - uses: Swatinem/rust-cache@v2

      - name: Lint and test
        if: runner.os == 'Linux'
        run: .ci/run

      - name: Install the speech synthesiser and both architectures
        if: runner.os == 'macOS'
        run: |
          brew install espeak-ng
          rustup target add x86_64-apple-darwin aarch64-apple-darwin
      - name: Test
        if: runner.os == 'macOS'
        run: cargo xtask test

      # This runner has no espeak-ng, so the tests that speak may skip.
      - name: Test
        if: runner.os == 'Windows'
        run: |
          $env:CI = "false"
          cargo xtask test

      - name: Package
        run: cargo xtask package ${{ runner.os == 'macOS' && '--universal' || '' }}
      - uses: actions/upload-artifact@v4
        with:
          name: allverb-${{ runner.os }}
          path: target/package/*.zip
          if-no-files-found: error
