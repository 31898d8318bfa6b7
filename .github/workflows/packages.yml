# Builds every package, tries each on its own system, and attaches them to a tag. docs/systems.md describes the jobs.
name: Packages

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

env:
  SC_VERSION: 3.14.1
  PD_VERSION: 0.55-2

defaults:
  run:
    shell: bash

jobs:
  tests:
    runs-on: ubuntu-24.04
    container:
      image: debian:12
      options: --shm-size 1g # for JACK
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates
      - uses: actions/checkout@v5
      - run: git config --global --add safe.directory "$PWD"
      - run: scripts/test

  build:
    strategy:
      fail-fast: false
      matrix:
        system: [linux, macos, raspberry, windows]
    runs-on: ubuntu-24.04
    container:
      image: debian:12
      options: --shm-size 1g
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates
      - uses: actions/checkout@v5
      - run: git config --global --add safe.directory "$PWD"
      - uses: mamba-org/setup-micromamba@v2
        if: matrix.system == 'macos'
        with:
          init-shell: none
      - run: scripts/release ${{ matrix.system }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          path: build/release/packages
          if-no-files-found: error

  try:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: macos-15, system: macos, processor: arm64 }
          - { runner: macos-15-intel, system: macos, processor: amd64 }
          - { runner: windows-2025, system: windows, processor: amd64 }
          - { runner: ubuntu-24.04, system: linux, processor: amd64 }
          - { runner: ubuntu-24.04-arm, system: raspberry, processor: arm64 }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: actions/download-artifact@v5
        with:
          name: ${{ matrix.system }}
          path: packages
      - run: .github/install-hosts
      - run: python -m tools.try_packages packages/*${{ matrix.processor }}*.{zip,dek}
      - name: Ask macOS about the signatures
        if: runner.os == 'macOS'
        run: |
          ditto -x -k packages/*.zip sc
          ditto -x -k packages/*.dek deken
          codesign --verify --verbose sc/Wellenwerk/{*.scx,bin/*} deken/wellenwerk/{*.pd_darwin,bin/*}

  source-on-macos:
    runs-on: macos-15
    steps:
      - uses: actions/checkout@v5
      - run: .github/install-hosts
      - run: brew install fftw libsndfile mpg123 boost cli11 nlohmann-json xxhash fast_float
      - run: git clone --depth 1 --branch "Version-$SC_VERSION" https://github.com/supercollider/supercollider "$RUNNER_TEMP/sc"
      - run: scripts/install -DWELLENWERK_SC_INCLUDE="$RUNNER_TEMP/sc/include"
      - run: ~/.local/bin/wellenwerk check

  source-on-windows:
    runs-on: windows-2025
    steps:
      - uses: actions/checkout@v5
      - run: .github/install-hosts
      - run: git clone --depth 1 --branch "Version-$SC_VERSION" https://github.com/supercollider/supercollider "$RUNNER_TEMP/sc"
      - uses: msys2/setup-msys2@v2
        with:
          msystem: ucrt64
          pacboy: gcc:p cmake:p ninja:p fftw:p libsndfile:p mpg123:p boost:p cli11:p nlohmann-json:p xxhash:p
      - shell: msys2 {0}
        run: |
          cmake -S . -B build -DWELLENWERK_SC_INCLUDE="$(cygpath --mixed "$RUNNER_TEMP")/sc/include" \
            -DWELLENWERK_PD_INCLUDE="${PD%/bin/*}/src"
          cmake --build build
          build/stage/bin/wellenwerk check

  attach:
    if: github.ref_type == 'tag'
    needs: [tests, try]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v5
        with:
          path: packages
          merge-multiple: true
      - name: Attach the packages to the tag's release, or to a new draft
        run: |
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes
          # gh takes each name as a pattern, and deken's have brackets.
          gh release upload --clobber "$GITHUB_REF_NAME" 'packages/*'
