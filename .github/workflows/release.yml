# Builds the wheels and the command for each platform, and tests what it built. It publishes nothing.
name: Release builds

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    name: ${{ matrix.target }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 120
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: macos-15, target: aarch64-apple-darwin }
          - { runner: windows-2025, target: x86_64-pc-windows-msvc }
    env:
      TARGET: ${{ matrix.target }}
      COMMAND: ${{ contains(matrix.target, 'windows') && 'hyperdense.exe' || 'hyperdense' }}
      # Without this, the bundled C libraries are compiled for the runner's own version of macOS.
      MACOSX_DEPLOYMENT_TARGET: "11.0"
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: "17"
      - name: Install Rust
        run: |
          rustup toolchain install 1.95 --profile minimal --no-self-update
          rustup default 1.95
      - name: Check that the licence notices are current
        run: python packaging/notices.py --check

      # On Linux this step runs in a manylinux2014 container. It builds the command there too, so that the command
      # runs with the same old glibc as the wheel.
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: "2014"
          rust-toolchain: "1.95"
          args: --release --out wheels
          before-script-linux: cargo build --release --locked --package hyperdense-cli --target ${{ matrix.target }}
      # maturin makes the same check of the wheel.
      - name: Check the glibc that the command needs
        if: runner.os == 'Linux'
        run: packaging/check-glibc 2.17 "target/$TARGET/release/$COMMAND"
      - name: Build the command
        if: runner.os != 'Linux'
        env:
          # With a static C runtime, the command needs no Visual C++ Redistributable.
          CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
        run: cargo build --release --locked --package hyperdense-cli --target "$TARGET"

      # An artifact loses the permission to execute, which a tar file keeps.
      - name: Pack the command
        run: tar -czf "hyperdense-$TARGET.tar.gz" LICENSE THIRD-PARTY-LICENSES.txt -C "target/$TARGET/release" "$COMMAND"
      - name: Solve an example with the packed command
        run: |
          mkdir unpacked
          tar -xzf "hyperdense-$TARGET.tar.gz" -C unpacked
          "unpacked/$COMMAND" densest examples/recipes.csv -k 6 --quiet | tee unpacked/answer.txt
          grep -q "proved optimal" unpacked/answer.txt

      - name: Test the crates and the command
        run: cargo test --locked --no-fail-fast
      - name: Test the wheel
        env:
          # The manual's examples and the frozen compatibility tests may open files in Python's default encoding.
          PYTHONUTF8: "1"
        run: |
          python -m pip install "pip>=25.1"
          python -m pip install --group test wheels/*.whl
          python -m zipfile --list wheels/*.whl | grep licenses/THIRD-PARTY-LICENSES.txt
          python -m pytest tests/python

      - uses: actions/upload-artifact@v7
        with:
          name: hyperdense-${{ matrix.target }}
          path: |
            wheels/*.whl
            hyperdense-*.tar.gz
          if-no-files-found: error

  source:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - name: Install Rust
        run: |
          rustup toolchain install 1.95 --profile minimal --no-self-update
          rustup default 1.95
      - name: Pack the source
        run: |
          python -m pip install "maturin>=1.9.4,<2"
          maturin sdist --out wheels
      - name: Install from the packed source and solve an example
        run: |
          python -m pip install wheels/*.tar.gz
          hyperdense densest examples/recipes.csv -k 6
      - uses: actions/upload-artifact@v7
        with:
          name: hyperdense-source
          path: wheels/*.tar.gz
          if-no-files-found: error
