#!/usr/bin/env bash
# Builds the Linux and macOS binaries on one x64 Linux machine, with no rustup targets: conda-forge has Rust and the
# source of its standard library, and PyPI has Zig. Windows needs Microsoft's SDK, so the release workflow builds it.
# Usage: scripts/cross-build.sh [PLATFORM ...]      JSDOC_DTS_PROFILE=quick skips link-time optimization.
set -euo pipefail
cd "$(dirname "$0")/.."

tools="${JSDOC_DTS_TOOLS:-${TMPDIR:-/tmp}/jsdoc-dts-tools}"
[ -x "$tools/rust/bin/cargo" ] || micromamba create -q -y -p "$tools/rust" -c conda-forge rust=1.95 rust-src=1.95
[ -x "$tools/zig/bin/cargo-zigbuild" ] || {
  python3 -m venv "$tools/zig"
  "$tools/zig/bin/pip" install -q cargo-zigbuild==0.24.0 ziglang==0.15.2
}

node scripts/install.js
export PATH="$tools/zig/bin:$tools/rust/bin:$PATH" CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$tools/target}"
export RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_unwind

# Zig has macOS's C library but not the header of the one function in it that mimalloc seeds itself with.
mkdir -p "$tools/include/CommonCrypto"
echo 'enum { kCCSuccess };' >"$tools/include/CommonCrypto/CommonCryptoError.h"
echo 'int CCRandomGenerateBytes(void *, unsigned long);' >"$tools/include/CommonCrypto/CommonRandom.h"
export CFLAGS_aarch64_apple_darwin="-I$tools/include" CFLAGS_x86_64_apple_darwin="-I$tools/include"

[ $# -gt 0 ] || set -- linux-{x64,arm64}-{gnu,musl} darwin-{arm64,x64}
for platform; do node scripts/build.js --platform "$platform"; done
