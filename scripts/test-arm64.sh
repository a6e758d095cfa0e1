#!/usr/bin/env bash
# Tests the Linux arm64 binary of cross-build.sh on an x64 Debian machine, with Debian's arm64 Node 20 under qemu.
# Needs the packages qemu-user-static and debootstrap, and root. Nothing is installed outside the tools folder.
set -euo pipefail
cd "$(dirname "$0")/.."

system="${JSDOC_DTS_TOOLS:-${TMPDIR:-/tmp}/jsdoc-dts-tools}/debian-arm64"
if [ ! -x "$system/node" ]; then
  debootstrap --arch arm64 --variant minbase --include nodejs --download-only trixie "$system" >/dev/null
  for package in "$system"/var/cache/apt/archives/*.deb; do dpkg-deb --extract "$package" "$system"; done
  ln -sfn usr/lib "$system/lib"
  # The tests start more processes, and this machine cannot run the real path.
  echo "process.execPath = '$system/node';" >"$system/exec-path.cjs"
  printf '#!/bin/sh\nexec qemu-aarch64-static -L "%s" "%s/usr/bin/node" -r "%s/exec-path.cjs" "$@"\n' "$system"{,,} >"$system/node"
  chmod +x "$system/node"
fi
trap 'rm -f jsdoc-dts.linux-arm64-gnu.node' EXIT
JSDOC_DTS_EMULATED=1 NODE="$system/node" sh scripts/test-platform.sh linux-arm64-gnu
