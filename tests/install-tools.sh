#!/bin/sh
# Installs the programs that some tests check madsrdf against. Where it cannot, those tests skip and say why.
set -eu

missing=""
need() { command -v "$1" >/dev/null 2>&1 || missing="$missing $2"; }
need rapper raptor2-utils
need yaz-marcdump yaz

if [ -n "$missing" ]; then
    if [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null 2>&1; then
        apt-get update -qq
        # shellcheck disable=SC2086
        DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing >/dev/null
    else
        echo "Some tests will be skipped. On Debian, this adds them: sudo apt-get install$missing" >&2
    fi
fi
