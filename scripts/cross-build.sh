#!/usr/bin/env bash
# Builds every platform's binary on one x64 Linux machine, with no rustup targets: conda-forge has Rust and the source of
# its standard library, and PyPI has Zig.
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

# The published Windows binaries need Microsoft's SDK. These are the same code on MinGW, for tests, and stay out of npm/.
# They need an optimized profile: Zig exports every symbol, and a DLL holds 65,535.
build_with_mingw() {
  local target="$2-pc-windows-gnullvm" profile="${JSDOC_DTS_PROFILE:-release}"
  # napi insists on a libnode for MinGW, though it finds Node's functions at run time.
  mkdir -p "$tools/libnode" "$tools/mingw"
  : >"$tools/libnode/libnode.dll"
  echo '!<arch>' >"$tools/libnode/libnode.a"
  LIBNODE_PATH="$tools/libnode" TARGET_CFLAGS=-Wno-error=date-time cargo zigbuild --lib --profile "$profile" --target "$target"
  cp "$CARGO_TARGET_DIR/$target/$profile/jsdoc_dts.dll" "$tools/mingw/jsdoc-dts.$1.node"
}

[ $# -gt 0 ] || set -- linux-{x64,arm64}-{gnu,musl} darwin-{arm64,x64} win32-{x64,arm64}-msvc
for platform; do
  case "$platform" in
    win32-x64-msvc) build_with_mingw "$platform" x86_64 ;;
    win32-arm64-msvc) build_with_mingw "$platform" aarch64 ;;
    *) node scripts/build.js --profile "${JSDOC_DTS_PROFILE:-release}" --platform "$platform" ;;
  esac
done
