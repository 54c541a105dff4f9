#!/usr/bin/env bash
# Installs mote.lua as the manual says, in a home of its own, and runs test.lua in Neovim.
# MOTE_BINARY names the program to test.
set -euo pipefail
here=$(realpath "$(dirname "$0")")
mote=$(realpath -e "${MOTE_BINARY:-$here/../../target/debug/mote}")

home=$(mktemp -d)
trap 'rm -rf "$home"' EXIT
mkdir -p "$home"/{bin,config/nvim/plugin,project}
cp "$here/mote.lua" "$home/config/nvim/plugin/"
ln -s "$mote" "$home/bin/mote"

export PATH=$home/bin:$PATH XDG_CONFIG_HOME=$home/config XDG_CACHE_HOME=$home/cache
export XDG_DATA_HOME=$home/data XDG_STATE_HOME=$home/state MOTE_TEST=$here/test.lua
cd "$home/project"
timeout 600 nvim --headless -i NONE -n -c 'lua dofile(vim.env.MOTE_TEST)' -c cquit
