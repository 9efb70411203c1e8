# Builds the wheels and the command for each platform, and tests what it built. It publishes nothing.
name: Release builds

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    name: ${{ matrix.target }}
    runs-on: ${{ matrix.runner }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-22.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: macos-15, target: aarch64-apple-darwin }
          - { runner: windows-2022, target: x86_64-pc-windows-msvc }
    defaults:
      run:
        shell: bash
    steps:
      # The tests compare files byte by byte.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: "17"
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95

      # On Linux this builds in a manylinux container, as root, and so gets a target folder of its own.
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: "2014"
          rust-toolchain: "1.95"
          args: --release --out wheels --target-dir wheel-target
      - name: Build the command
        run: cargo build --release --locked -p hyperdense-cli

      - name: Test the crates and the command
        run: cargo test --locked
      - name: Test the wheel
        run: |
          python -m pip install "pip>=25.1"
          python -m pip install --group test wheels/*.whl
          python -m pytest tests/python

      # An artifact loses the permission to execute, which a tar file keeps.
      - name: Pack the command
        env:
          TARGET: ${{ matrix.target }}
          COMMAND: ${{ runner.os == 'Windows' && 'hyperdense.exe' || 'hyperdense' }}
        run: tar -czf "hyperdense-$TARGET.tar.gz" LICENSE -C target/release "$COMMAND"
      - uses: actions/upload-artifact@v4
        with:
          name: hyperdense-${{ matrix.target }}
          path: |
            wheels/*.whl
            hyperdense-*.tar.gz
          if-no-files-found: error

  source:
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/checkout@v4
      - uses: PyO3/maturin-action@v1
        with:
          command: sdist
          args: --out wheels
      - uses: actions/upload-artifact@v4
        with:
          name: hyperdense-source
          path: wheels/*.tar.gz
          if-no-files-found: error
