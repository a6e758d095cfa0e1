#!/usr/bin/env bash
# Tests the MinGW x64 binary of cross-build.sh on Linux, with conda-forge's Windows Node 20 under Wine.
# Needs Debian's packages wine and wine64. Nothing is installed outside the tools folder.
set -euo pipefail
cd "$(dirname "$0")/.."

tools="${JSDOC_DTS_TOOLS:-${TMPDIR:-/tmp}/jsdoc-dts-tools}"
export WINEPREFIX="$tools/wine" WINEDEBUG=-all NODE_SKIP_PLATFORM_CHECK=1
[ -f "$tools/node-win/node.exe" ] || micromamba create -q -y -p "$tools/node-win" --platform win-64 -c conda-forge nodejs=20
if [ ! -x "$WINEPREFIX/node" ]; then
  wineboot --init
  # Wine 8 lacks the function that Rust's standard library seeds its hash maps with.
  echo 'char SystemFunction036(void *, unsigned);
    __declspec(dllexport) int ProcessPrng(void *to, unsigned long long size) { return SystemFunction036(to, size); }' >"$WINEPREFIX/prng.c"
  "$tools/zig/bin/python" -m ziglang cc -target x86_64-windows-gnu -shared "$WINEPREFIX/prng.c" -ladvapi32 \
    -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll"
  # Under Wine, Node can write to a file but not to a pipe of Linux's.
  cat >"$WINEPREFIX/node" <<END
#!/bin/sh
wine "$tools/node-win/node.exe" "\$@" </dev/null >"$WINEPREFIX/output" 2>&1
status=\$?
cat "$WINEPREFIX/output"
exit \$status
END
  chmod +x "$WINEPREFIX/node"
fi
trap 'rm -f jsdoc-dts.win32-x64-msvc.node; wineserver --kill || true' EXIT
JSDOC_DTS_EMULATED=1 NODE="$WINEPREFIX/node" BINARIES="$tools/mingw" sh scripts/test-platform.sh win32-x64-msvc
