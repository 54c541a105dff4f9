#!/usr/bin/env bash
# Installs code-server, which is VS Code's own workbench and extension host, served to a browser.
# Its install script downloads prebuilt programs, so the parts that the test needs are built here.
# Needs a C++ compiler, make, Python and ripgrep.
set -euo pipefail
cd "$(dirname "$0")"

stamp=$PWD/node_modules/.installed
wanted=$(cat package-lock.json install.sh | cksum; node --version)
[[ -f $stamp && $(<"$stamp") == "$wanted" ]] && exit

export npm_config_audit=false npm_config_fund=false npm_config_loglevel=error JOBS=max
# Node's own headers, which spares node-gyp a download.
npm_config_nodedir=$(node -p 'path.resolve(process.execPath, "../..")')
export npm_config_nodedir

npm ci --ignore-scripts
npm_config_build_from_source=true npm rebuild argon2

cd node_modules/code-server/lib/vscode
npm install --omit=dev --ignore-scripts
(cd extensions && npm install --omit=dev --ignore-scripts)
npm rebuild @vscode/spdlog native-watchdog
# The terminal. Not by `npm rebuild`, whose last step wants to fetch a second node-gyp.
npm explore node-pty -- node-gyp rebuild --silent
mkdir -p node_modules/@vscode/ripgrep/bin
ln -sf "$(command -v rg)" node_modules/@vscode/ripgrep/bin/rg

echo "$wanted" >"$stamp"
