# Builds the addon for every platform and tests each on its own. On a version tag, publishes them all.
name: Release

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - uses: mamba-org/setup-micromamba@v2
      - run: rustup toolchain install 1.95 --component clippy,rustfmt && rustup default 1.95
      - run: .ci/run
        shell: bash -el {0}

  build:
    name: ${{ matrix.platform }}
    runs-on: ${{ matrix.runner }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: darwin-arm64, target: aarch64-apple-darwin, runner: macos-15 }
          - { platform: darwin-x64, target: x86_64-apple-darwin, runner: macos-15-intel }
          - { platform: linux-arm64-gnu, target: aarch64-unknown-linux-gnu, runner: ubuntu-24.04-arm, image: "node:20-bullseye" }
          - { platform: linux-arm64-musl, target: aarch64-unknown-linux-musl, runner: ubuntu-24.04-arm, image: "node:20-alpine" }
          - { platform: linux-x64-gnu, target: x86_64-unknown-linux-gnu, runner: ubuntu-24.04, image: "node:20-bullseye" }
          - { platform: linux-x64-musl, target: x86_64-unknown-linux-musl, runner: ubuntu-24.04, image: "node:20-alpine" }
          - { platform: win32-arm64-msvc, target: aarch64-pc-windows-msvc, runner: windows-11-arm }
          - { platform: win32-x64-msvc, target: x86_64-pc-windows-msvc, runner: windows-2025 }
    defaults:
      run:
        shell: bash
    env:
      PLATFORM: ${{ matrix.platform }}
      TARGET: ${{ matrix.target }}
      IMAGE: ${{ matrix.image }}
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - run: rustup toolchain install 1.95 --profile minimal --target "$TARGET" && rustup default 1.95
      - name: Install Zig, which links against musl and an old glibc
        if: runner.os == 'Linux'
        run: |
          python3 -m venv "$RUNNER_TEMP/zig"
          "$RUNNER_TEMP/zig/bin/pip" install cargo-zigbuild==0.24.0 ziglang==0.15.2
          echo "$RUNNER_TEMP/zig/bin" >> "$GITHUB_PATH"
      - run: node scripts/install.js
      # Training runs the addon, and no runner loads a musl one.
      - name: Build from a training run
        id: trained
        if: startsWith(github.ref, 'refs/tags/v') && !endsWith(matrix.platform, 'musl')
        continue-on-error: true
        run: |
          rustup component add llvm-tools
          npm run build:release -- --platform "$PLATFORM"
      - name: Build without training, which is slower but gives the same results
        if: steps.trained.outcome != 'success'
        run: node scripts/build.js --profile release --platform "$PLATFORM"
      - name: Test the binary
        if: runner.os != 'Linux'
        run: sh scripts/test-platform.sh "$PLATFORM"
      - name: Test the binary, with its own C library
        if: runner.os == 'Linux'
        run: docker run --rm --volume "$PWD:/repo" --workdir /repo "$IMAGE" sh scripts/test-platform.sh "$PLATFORM"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: npm/${{ matrix.platform }}/*.node
          if-no-files-found: error

  publish:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: [check, build]
    runs-on: ubuntu-24.04
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          # Trusted publishing needs npm 11.5.1, which Node has from 24.5.
          node-version: ^24.5
      - name: Check that the tag is the version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - uses: actions/download-artifact@v5
        with:
          path: npm
      # npm trades the job's identity for a token of its own, so there is no secret.
      - name: Publish
        run: node scripts/release.js -- --provenance
