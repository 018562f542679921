#!/bin/sh
# Installs the programs that some tests check madsrdf against. Where it cannot, those tests skip and say why.
set -eu
PATH="$PATH:/usr/sbin"

missing=""
need() { command -v "$1" >/dev/null 2>&1 || missing="$missing $2"; }
need rapper raptor2-utils
need yaz-marcdump yaz
need chromium chromium
need nginx nginx-light
need virtuoso-t virtuoso-opensource-7-bin
[ -f .venv/node_modules/axe-core/axe.min.js ] || need npm npm

if [ -n "$missing" ]; then
    if [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null 2>&1; then
        apt-get update -qq
        # shellcheck disable=SC2086
        DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing >/dev/null
    else
        echo "Some tests will be skipped. On Debian, this adds them: sudo apt-get install$missing" >&2
    fi
fi

if [ ! -f .venv/node_modules/axe-core/axe.min.js ] && command -v npm >/dev/null 2>&1; then
    npm install --silent --no-audit --no-fund --no-save --prefix .venv axe-core@4
fi
