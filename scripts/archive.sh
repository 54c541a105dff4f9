#!/usr/bin/env bash
# Builds the release archive for this platform, in the given folder or else the current one.
set -euo pipefail
destination=$(cd "${1:-.}" && pwd)
cd "$(dirname "$0")/.."

cargo build --release --locked --bin mote
program=${CARGO_TARGET_DIR:-target}/release/mote
name=$("$program" --version | tr ' ' -)-$(rustc --print host-tuple)

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir "$stage/$name"
cp -R "$program" LICENSE README.md docs examples "$stage/$name"
tar -czf "$destination/$name.tar.gz" -C "$stage" "$name"
echo "$destination/$name.tar.gz"
