# shellcheck shell=sh
# What the tests in this folder start with. Their first argument is the source tree; each works in a folder of its own.
set -eu
# shellcheck disable=SC2034 # for the scripts that include this one
source=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset MAKEFLAGS MAKELEVEL MFLAGS

fail() {
    echo "FAILED: $*"
    exit 1
}
