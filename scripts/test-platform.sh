#!/bin/sh
# Runs the tests that need no bundler and no registry against a binary in npm/. NODE names the Node to run them with,
# and BINARIES another folder that has the binary.
# Usage: sh scripts/test-platform.sh PLATFORM
set -eu
cd "$(dirname "$0")/.."

cp "${BINARIES:-npm/$1}/jsdoc-dts.$1.node" .
for name in api options transform cases loader cli watch project-config project-modules project-writing; do
  "${NODE:-node}" "__test__/$name.test.js"
done
