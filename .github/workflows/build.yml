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
  CLAP_VALIDATOR_VERSION: 0.4.1
  PLUGINVAL_VERSION: v1.0.3

defaults:
  run:
    shell: bash

jobs:
  build:
    name: ${{ matrix.system }}
    runs-on: ${{ matrix.system }}
    timeout-minutes: 120
    strategy:
      fail-fast: false
      matrix:
        include:
          - system: ubuntu-24.04
            targets: x86_64-pc-windows-gnu,aarch64-unknown-linux-gnu,aarch64-apple-darwin
            package: --target x86_64-unknown-linux-gnu
            pluginval: xvfb-run --auto-servernum ./pluginval
          - system: macos-15
            targets: x86_64-apple-darwin,aarch64-apple-darwin
            package: --universal
            pluginval: pluginval.app/Contents/MacOS/pluginval
          - system: windows-2025
            targets: x86_64-pc-windows-msvc
            package: --target x86_64-pc-windows-msvc
            # This runner has no driver for OpenGL.
            pluginval: ./pluginval.exe --skip-gui-tests
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Install Rust
        run: >
          rustup toolchain install "$RUSTUP_TOOLCHAIN" --no-self-update --profile minimal
          --component clippy,rustfmt --target ${{ matrix.targets }}
      - uses: Swatinem/rust-cache@v2

      - uses: mamba-org/setup-micromamba@v2
        if: runner.os == 'Linux'
        with:
          init-shell: none
      - name: Lint and test
        if: runner.os == 'Linux'
        run: |
          .ci/run
          sudo apt-get install --yes libasound2t64 libfreetype6 libfontconfig1 libxinerama1 libxcursor1

      - name: Test
        if: runner.os == 'macOS'
        run: |
          brew install espeak-ng
          cargo xtask test

      # This runner has neither espeak-ng nor OpenGL, so the tests that need them may skip.
      - name: Test
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $env:CI = "false"
          cargo xtask test

      # The validators get what users get.
      - name: Package, and unpack
        run: |
          rm -rf target/package
          cargo xtask package ${{ matrix.package }}
          unzip -q target/package/*.zip -d target/unpacked
          mv target/unpacked/allverb-* target/validated

      - name: clap-validator
        run: |
          cargo install --locked --git https://github.com/free-audio/clap-validator --tag "$CLAP_VALIDATOR_VERSION" clap-validator
          clap-validator validate target/validated/Allverb.clap

      - name: pluginval
        working-directory: target/validated
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          gh release download "$PLUGINVAL_VERSION" --repo Tracktion/pluginval --pattern "pluginval_$RUNNER_OS.zip"
          unzip -q "pluginval_$RUNNER_OS.zip"
          ${{ matrix.pluginval }} --strictness-level 10 --validate "$PWD/Allverb.vst3"

      - name: auval
        if: runner.os == 'macOS'
        run: |
          mkdir -p ~/Library/Audio/Plug-Ins/Components
          cp -R target/validated/Allverb.component ~/Library/Audio/Plug-Ins/Components/
          # The list of components is read again only when its keeper restarts.
          killall -9 AudioComponentRegistrar || true
          auval -v aufx Avrb Allv

      - name: Package for ARM
        if: runner.os == 'Linux'
        run: cargo xtask package --target aarch64-unknown-linux-gnu

      - uses: actions/upload-artifact@v4
        with:
          name: allverb-${{ runner.os }}
          path: target/package/*.zip
          if-no-files-found: error

  release:
    if: startsWith(github.ref, 'refs/tags/')
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - name: Attach the archives and their checksums to the tag
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          # This finds no file, and fails, if the tag does not name the version that was built.
          sha256sum "allverb-${GITHUB_REF_NAME#v}"-*.zip > SHA256SUMS
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --notes ""
          gh release upload "$GITHUB_REF_NAME" --clobber allverb-*.zip SHA256SUMS
